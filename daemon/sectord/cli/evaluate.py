"""`sectord evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options


def evaluate(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    schedule: Annotated[Path, typer.Option(metavar="FILE", help="The schedule, as GeoJSON.")],
    airspace_name: options.AirspaceNameOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    against: Annotated[
        Path | None, typer.Option(metavar="SCHEDULE", help="An earlier plan, to see how much was revised.")
    ] = None,
    config: options.ConfigOption = None,
    report: options.ReportOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Score any schedule against traffic."""
    from sectord import api
    from sectord.cli.results import read_inputs, show_result, write_report
    from sectord.settings.load import load_settings

    options.parse_period(start, end)
    settings = load_settings(config, {"input": {"airspace_name": airspace_name}})
    options.check_output("--report", report, [*traffic, airspace, schedule, against, config])
    flights, space = read_inputs(traffic, airspace, settings)
    result = api.evaluate(flights, space, schedule, settings, start=start, end=end, against=against)
    if report:
        write_report(report, f"Sectors of {space.name}", result, flights, space, settings)
    show_result(result, as_json)
