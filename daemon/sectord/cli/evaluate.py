"""`sectord evaluate`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options


def evaluate(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    schedule: Annotated[
        Path,
        typer.Option(
            metavar="FILE", help="GeoJSON, NEST's .cos, or exported graphs with any sectors in them."
        ),
    ],
    airspace_name: options.AirspaceNameOption = None,
    blocks: options.BlocksOption = None,
    catalogue: options.CatalogueOption = None,
    repertoire: options.RepertoireOption = None,
    orders: options.OrdersOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    against: Annotated[
        Path | None, typer.Option(metavar="SCHEDULE", help="Another schedule, to compare it with.")
    ] = None,
    measures: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Regulations and delayed flights to score, as JSON.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="SCHEDULE", help="Write the schedule, as drawn and with its loads.")
    ] = None,
    config: options.ConfigOption = None,
    report: options.ReportOption = None,
    pictures: options.PicturesOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Score any schedule against traffic."""
    from sectord import api
    from sectord.centre.schedules import check_schedule_name
    from sectord.cli.graphs import check_folder, write_pictures
    from sectord.cli.outputs import print_rows
    from sectord.cli.report import schemes_of, write_report
    from sectord.cli.results import read_inputs, show_result
    from sectord.settings.load import load_settings
    from sectord.views.schemes import figures_table

    options.parse_period(start, end)
    flags = {
        "input": {"airspace_name": airspace_name},
        "graph": {"blocks": blocks, "catalogue": catalogue, "repertoire": repertoire},
    }
    settings = load_settings(config, flags)
    inputs = [
        *traffic,
        airspace,
        schedule,
        against,
        orders,
        measures,
        config,
        *options.centre_files(settings),
    ]
    options.check_output("--out", out, inputs)
    check_schedule_name(out or "")
    options.check_output("--report", report, [*inputs, out])
    check_folder("--pictures", pictures)
    flights, space = read_inputs(traffic, airspace, settings)
    result = api.evaluate(
        flights,
        space,
        schedule,
        settings,
        start=start,
        end=end,
        against=against,
        orders=orders,
        measures=measures,
    )
    schemes = [(schedule.name, result)]
    if against and space.rules.count_minutes:
        other = api.evaluate(flights, space, against, settings, start=start, end=end, orders=orders)
        schemes.append((str(against) if against.name == schedule.name else against.name, other))
    if out:
        result.save(out)
    if pictures:
        write_pictures(pictures, result)
    if report:
        write_report(
            report, f"Sectors of {space.name}: {' against '.join(name for name, _ in schemes)}", schemes
        )
    show_result(result, as_json)
    if len(schemes) > 1 and not as_json:
        table = figures_table(schemes_of(schemes))
        print_rows(table.columns, ([str(cell) for cell in row] for row in table.rows))
