"""Cells of text: how a line is split into them, and how a spreadsheet is kept from running one."""

import csv
import io
import re
from collections.abc import Iterator

from sectord.formats.text import plain_text
from sectord.formats.unpack import Content

# Text that already starts with apostrophes gets one more, so that the escape can be undone exactly.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def split_line(line: str, separator: str, *, padded: bool = False) -> list[str]:
    try:
        return next(csv.reader(io.StringIO(line), delimiter=separator, skipinitialspace=padded), [])
    except csv.Error:
        return [line]


def read_cells(text: Content) -> Iterator[tuple[str, list[str]]]:
    """The place and the cells of each line of a small table, but for comments and empty cells at its end.

    NEST puts semicolons between them. A spreadsheet may have saved the file with tabs or commas.
    """
    lines = text.data.decode().split("\n")
    separator = max(";\t,", key=lambda each: sum(each in line for line in lines))
    for number, line in enumerate(lines, 1):
        cells = [unescape_cell(plain_text(cell)) for cell in split_line(line, separator, padded=True)]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith("#"):
            yield f"{text.name}, {text.counted_in} {number}", cells


def escape_cell(text: str) -> str:
    """Put an apostrophe before text that could be a formula. Quoting is left to the CSV writer."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_cell(cell: str) -> str:
    """The text that `escape_cell` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
