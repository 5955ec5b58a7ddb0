"""`sectord study`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from sectord.cli.options import warn
from sectord.cli.outputs import make_output_folder, print_rows
from sectord.cli.progress import progress_bar
from sectord.errors import InputError, NoAnswerError


def study(
    file: Annotated[Path, typer.Argument(help="The study, as TOML.", show_default=False)],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Where to write. Runs that it holds are not repeated.")
    ],
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to use, in place of this machine.")
    ] = None,
) -> None:
    """Simulate many days, airspaces, settings and seeds, and give one table."""
    if find_spec("distributed") is None:
        raise InputError(
            "a study needs Dask: install sectord with its extra `study`, as in pip install '.[study]'"
        )

    from sectord_sim.study.cluster import connect, run_all
    from sectord_sim.study.file import read_study
    from sectord_sim.study.ledger import Ledger
    from sectord_sim.study.results import FILES, summary_rows, tabulate, write_results

    runs = read_study(file)
    make_output_folder(out, FILES, [file, *(path for run in runs for path in run.files)])
    make_output_folder(out / "runs", [], [])
    ledger = Ledger(out / "runs")
    waiting = [run for run in runs if not ledger.has(run)]
    typer.echo(f"{len(runs)} runs, of which {len(runs) - len(waiting)} are done already.", err=True)
    if waiting:
        with connect(scheduler, len(waiting), warn) as client, progress_bar("Simulating") as progress:
            for done, (run, result) in enumerate(run_all(client, waiting, warn), 1):
                ledger.enter(run, result)
                progress(done / len(waiting))
                if isinstance(result, str):
                    warn(f"{run} failed: {result}")
    table = tabulate(runs, ledger)
    write_results(out, table)
    print_rows(*summary_rows(table))
    typer.echo(f"\nThe table and the plot are in {out}.")
    if ledger.failures:
        raise NoAnswerError(
            f"{len(ledger.failures)} of {len(runs)} runs failed; the same command tries them again"
        )
