"""`sectord review`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options
from sectord.cli.outputs import make_output_folder, print_rows
from sectord.errors import InputError


def review(
    start: Annotated[str, typer.Option("--from", metavar="TIME", help="Start of the period, in ISO 8601.")],
    end: Annotated[str, typer.Option("--to", metavar="TIME", help="End of the period.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the report and the other files.")],
    database: options.DatabaseOption = None,
    hours_before: Annotated[
        float, typer.Option(metavar="HOURS", help="Compare each window with its plan of so long before.")
    ] = 3,
    config: options.ConfigOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Review a past period from the daemon's database: what was planned, what was in force, and what flew."""
    from sectord.cli.episodes import print_episodes
    from sectord.service.review.files import FILES, summarize_review, write_review
    from sectord.service.review.past import review_period
    from sectord.service.review.tables import figures_table, openings_table
    from sectord.settings.load import load_settings
    from sectord.store.database import Database

    period = options.parse_period(start, end)
    assert period is not None
    if not 0 <= hours_before <= 72:
        raise InputError(f"--hours-before must be from 0 to 72, and not {hours_before:g}")
    url = load_settings(config, {"service": {"database": database}}).service.database.get_secret_value()
    with closing(Database.existing(url)) as store:
        past = review_period(store, period, hours_before)
    make_output_folder(out, FILES, [config])
    for caveat in (*past.caveats, *write_review(out, past)):
        options.warn(caveat)
    if as_json:
        options.print_json(summarize_review(past))
        return
    print_episodes(past.flown)
    options.console().print(f"{past.flown.airspace.name}, {past.period}", style="bold")
    for table in (openings_table(past), figures_table(past)):
        print_rows(table.columns, ([str(cell) for cell in row] for row in table.rows))
    typer.echo(f"\nThe report is in {out / FILES[0]}.")
