"""`sectord plan`."""

from pathlib import Path
from typing import Annotated

import typer

from sectord.cli import options
from sectord.errors import InputError

_SEARCH, _GRAPH = "Search", "Block graph"


def plan(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    out: Annotated[
        Path, typer.Option(metavar="SCHEDULE", help="Where to write the schedule: GeoJSON, or FILE.cos.")
    ],
    airspace_name: options.AirspaceNameOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    window: options.WindowOption = None,
    blocks: options.BlocksOption = None,
    catalogue: options.CatalogueOption = None,
    repertoire: options.RepertoireOption = None,
    orders: options.OrdersOption = None,
    budget: Annotated[
        float | None,
        typer.Option(metavar="SECTOR_HOURS", help="With a centre's file, staff no more than this."),
    ] = None,
    sectors: Annotated[int | None, typer.Option(metavar="K", help="Open this many in every window.")] = None,
    lead: options.LeadOption = None,
    fluid: options.FluidOption = False,
    graph: options.GraphOption = None,
    method: options.MethodOption = None,
    previous: Annotated[
        Path | None,
        typer.Option(metavar="SCHEDULE", help="Start from an earlier plan.", rich_help_panel=_SEARCH),
    ] = None,
    cold: Annotated[
        bool, typer.Option("--cold", help="Plan each window on its own.", rich_help_panel=_SEARCH)
    ] = False,
    effort: options.EffortOption = None,
    deadline: options.DeadlineOption = None,
    strict: Annotated[
        bool,
        typer.Option("--strict", help="No imbalance and no violation, or no plan.", rich_help_panel=_SEARCH),
    ] = False,
    exact: Annotated[
        bool, typer.Option("--exact", help="Solve each whole graph in CP.", rich_help_panel=_SEARCH)
    ] = False,
    flat: Annotated[
        bool, typer.Option("--flat", help="With routes, cut no levels.", rich_help_panel=_GRAPH)
    ] = False,
    export_graph: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write each window's block graph here.", rich_help_panel=_GRAPH),
    ] = None,
    seed: options.SeedOption = None,
    config: options.ConfigOption = None,
    report: options.ReportOption = None,
    pictures: options.PicturesOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Plan the sectors for a period of traffic."""
    from sectord import api
    from sectord.centre.cos import check_writable_as_cos
    from sectord.centre.schedules import check_schedule_name, is_cos
    from sectord.cli.graphs import check_folder, write_graphs, write_pictures
    from sectord.cli.progress import progress_bar
    from sectord.cli.results import read_inputs, show_result
    from sectord.settings.load import Flag, load_settings

    if cold and previous:
        raise InputError("--previous and --cold contradict each other: give one of them")
    options.parse_period(start, end)
    flags = {
        "input": {"airspace_name": airspace_name},
        "planner": {
            "window_minutes": Flag("--window", window),
            "deadline_seconds": Flag("--deadline", deadline),
            "effort": effort,
            "seed": seed,
            "fluid": fluid or None,
        },
        "graph": {
            **options.graph_flags(graph, method, blocks, catalogue, repertoire),
            "flat": flat or None,
            "strict": strict or None,
            "exact": exact or None,
        },
    }
    settings = load_settings(config, flags)
    inputs = [*traffic, airspace, config, orders, *options.centre_files(settings)]
    options.check_output("--out", out, inputs)
    check_schedule_name(out)
    options.check_output("--report", report, [*inputs, previous, out])
    check_folder("--export-graph", export_graph)
    check_folder("--pictures", pictures)

    flights, space = read_inputs(traffic, airspace, settings)
    if is_cos(out):
        check_writable_as_cos(space.rules, f"--out {out}")
    with progress_bar("Planning") as progress:
        result = api.plan(
            flights,
            space,
            settings,
            start=start,
            end=end,
            sectors=sectors,
            previous=previous,
            orders=orders,
            cold=cold,
            lead=lead,
            budget=budget,
            progress=progress,
        )
    result.save(out)
    if report:
        from sectord.cli.report import write_report

        write_report(report, f"Sector plan for {space.name}", [(out.name, result)])
    if export_graph:
        write_graphs(export_graph, result)
    if pictures:
        write_pictures(pictures, result)
    if result.stopped:
        options.warn("the deadline stopped the search, so this is the best plan found by then")
    show_result(result, as_json)
    if not as_json:
        typer.echo(f"\nThe schedule is in {out}.")
