"""`sectord errors`."""

import json
from collections.abc import Sequence
from contextlib import closing
from typing import Annotated, Any

import typer

from sectord.cli.options import ConfigOption, DatabaseOption, JsonOption, print_json
from sectord.cli.outputs import print_rows
from sectord.errors import InputError, NoAnswerError
from sectord.settings.load import load_settings

_Row = dict[str, Any]
_LINES = {
    "Flights": "{flights}",
    "Mean lateness, min": "{mean_lateness_minutes:+.1f}",
    "Standard deviation, min": "{time_error_minutes:.1f}",
    "5th to 95th percentile, min": "{usual_lateness_minutes[0]:+.0f} to {usual_lateness_minutes[1]:+.0f}",
    "Shared within an hour": "{shared_share:.0%}",
    "Sideways, NM": "{sideways_error_nm:.1f}",
    "At another level": "{wrong_level_share:.0%}",
    "Cancelled": "{cancelled}",
    "Not yet forecast": "{late}",
}


def errors(
    database: DatabaseOption = None,
    days: Annotated[float, typer.Option(metavar="N", help="Take the last so many days of forecasts.")] = 7,
    config: ConfigOption = None,
    as_json: JsonOption = False,
) -> None:
    """Measure how wrong the stored forecasts were, and print the settings that say so."""
    from sectord.forecast.measuring import FEWEST_FLIGHTS
    from sectord.service.watch.errors import measure_errors
    from sectord.store.database import Database

    if not days > 0:
        raise InputError(f"--days must be above 0, and not {days:g}")
    url = load_settings(config, {"service": {"database": database}}).service.database.get_secret_value()
    with closing(Database.existing(url)) as store:
        evidence = measure_errors(store, days)
    measured = [row.model_dump(exclude_unset=True) if (row := each.errors()) else {} for each in evidence]
    rows = [
        {"lead_minutes": e.lead_minutes, "flights": len(e.misses), "cancelled": e.cancelled, "late": e.late}
        | own
        for e, own in zip(evidence, measured, strict=True)
    ]
    settings = _as_toml([row for row in measured if row]) if any(measured) else None
    if as_json:
        print_json({"leads": rows, "fewest_flights": FEWEST_FLIGHTS, "settings": settings})
    else:
        _print_table(rows)
    too_few = (
        f"a lead needs {FEWEST_FLIGHTS} flights that were forecast then and again later, and have entered"
    )
    if settings is None:
        raise NoAnswerError(f"there are too few flights in {store}: {too_few}")
    if not all(measured):
        typer.echo(f"warning: some leads have too few flights, and are left out: {too_few}", err=True)
    if not as_json:
        typer.echo(f"\nTo plan with these errors, put this in the settings file:\n\n{settings}", nl=False)


def _print_table(rows: Sequence[_Row]) -> None:
    def cell(words: str, row: _Row) -> str:
        try:
            return words.format_map(row)
        except KeyError:
            return "-"

    lines = [[title, *(cell(words, row) for row in rows)] for title, words in _LINES.items()]
    print_rows(["Lead", *(f"{row['lead_minutes']:g} min" for row in rows)], lines)


def _as_toml(rows: Sequence[_Row]) -> str:
    tables = ("".join(f"{key} = {json.dumps(value)}\n" for key, value in row.items()) for row in rows)
    return '[uncertainty]\nerrors = "measured"\n' + "".join(
        f"\n[[uncertainty.measured]]\n{t}" for t in tables
    )
