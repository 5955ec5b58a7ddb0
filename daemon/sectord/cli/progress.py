"""A progress bar: on standard error, and only if that is a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from sectord.cli.options import console


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yields the function to tell of the share that is done."""
    from sectord.compiling.clock import on_compiling  # `--help` does without numba

    errors = console(stderr=True)

    def explain_the_wait() -> None:
        if errors.is_terminal:
            errors.print("Compiling the planner. This is done once, and later runs start sooner.")

    columns = label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with (
        Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as bar,
        on_compiling(explain_the_wait),
    ):
        task = bar.add_task(label, total=1)
        yield lambda share: bar.update(task, completed=share)
