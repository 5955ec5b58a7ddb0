"""What several commands do alike: fill a folder, and print a table."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rich import box
from rich.cells import cell_len
from rich.table import Table

from sectord.cli.options import check_output, console
from sectord.files import make_folder

_GAP = 2


def make_output_folder(
    folder: Path, names: Iterable[str], inputs: Sequence[Path | None], flag: str = "--out"
) -> None:
    """Refuse, before the long work, a folder in which these files could not be written."""
    make_folder(folder, flag)
    for name in names:
        check_output(flag, folder / name, inputs)


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Columns that do not fit the terminal go on in another table, which repeats the first."""
    out = console()
    first, *rest = zip(columns, *rows, strict=True)
    groups = [[first]]
    for column in rest:
        width = sum(max(map(cell_len, cells)) + _GAP for cells in (*groups[-1], column)) - _GAP
        if width > out.width and len(groups[-1]) > 1:
            groups.append([first])
        groups[-1].append(column)
    for group in groups:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
        titles, *lines = zip(*group, strict=True)
        for place, title in enumerate(titles):
            table.add_column(title, justify="right" if place else "left", overflow="fold")
        for line in lines:
            table.add_row(*line)
        out.print("", table, soft_wrap=False)
