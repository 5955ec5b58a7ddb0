"""`sectord simulate`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sectord.cli import options
from sectord.cli.outputs import make_output_folder, print_rows
from sectord.cli.progress import progress_bar
from sectord.cli.signals import cleaning_up_on_sigterm
from sectord.errors import InputError

if TYPE_CHECKING:
    from sectord.settings import Settings
    from sectord_sim.policies import Watch

_COMPARISON, _PACED = "Comparison", "Paced"


@cleaning_up_on_sigterm()
def simulate(
    traffic: options.TrafficArgument,
    airspace: options.AirspaceOption,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write the report and the schedule.")],
    airspace_name: options.AirspaceNameOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    blocks: options.BlocksOption = None,
    catalogue: options.CatalogueOption = None,
    repertoire: options.RepertoireOption = None,
    window: options.WindowOption = None,
    scenario: Annotated[Path | None, typer.Option(metavar="FILE", help="Disruptions, as TOML.")] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Run other policies too.", rich_help_panel=_COMPARISON)
    ] = False,
    schedule: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Run your own schedule too.", rich_help_panel=_COMPARISON),
    ] = None,
    speed: Annotated[
        float | None,
        typer.Option(
            metavar="X", help="Run X times as fast as life, and serve the page.", rich_help_panel=_PACED
        ),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", help="The page's port; 0 takes a free one.", rich_help_panel=_PACED),
    ] = None,
    database: Annotated[
        str | None, typer.Option(metavar="URL", help="Keep the daemon's store in this new database.")
    ] = None,
    fluid: options.FluidOption = False,
    graph: options.GraphOption = None,
    method: options.MethodOption = None,
    seed: options.SeedOption = None,
    config: options.ConfigOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Show what the daemon would have done on a recorded day, with forecasts that are wrong."""
    from sectord.cli.episodes import print_episodes
    from sectord.cli.results import read_inputs
    from sectord.compiling.ahead import compile_ahead
    from sectord.settings.load import Flag, load_settings
    from sectord_sim import policies
    from sectord_sim.day import Day
    from sectord_sim.figures import assess
    from sectord_sim.report import FILES, write_report

    if port is not None and speed is None:
        raise InputError("only a paced run serves the page: give --speed too")
    flags = {
        "input": {"airspace_name": airspace_name},
        "planner": {"seed": seed, "fluid": fluid or None, "window_minutes": Flag("--window", window)},
        "graph": options.graph_flags(graph, method, blocks, catalogue, repertoire),
        "service": {"speed": speed, "port": port},
    }
    settings, period = load_settings(config, flags), options.parse_period(start, end)
    day = Day.of(*read_inputs(traffic, airspace, settings), period, settings, scenario)
    compared = policies.to_compare(day) if compare else {}
    if schedule:
        compared["schedule"] = partial(policies.following, policies.read_own_schedule(schedule, day))
    inputs = [*traffic, airspace, scenario, schedule, config, *options.centre_files(settings)]
    make_output_folder(out, FILES, inputs)

    with _watch(settings, paced=speed is not None) as watch:
        compile_ahead()
        ours = assess(day, policies.ours(day, watch, database=database))
    others = {}
    for name, policy in compared.items():
        with progress_bar(f"Comparing: {name}") as progress:
            others[name] = assess(day, policy(day, policies.Watch(progress)))
    figures = write_report(out, day, ours, others)
    if as_json:
        options.print_json(figures)
    else:
        print_episodes(ours.flows)
        _print_figures(figures)
        typer.echo(f"\nThe report is in {out / 'report.html'}.")


@contextmanager
def _watch(settings: "Settings", paced: bool) -> Iterator["Watch"]:
    from sectord_sim.policies import Watch

    if not paced:
        with progress_bar("Simulating") as progress:
            yield Watch(progress)
        return

    from sectord.web.guard import check_exposure
    from sectord.web.server import listen, url_of
    from sectord_sim.paced import Paced

    check_exposure(settings)
    with listen(settings.service.host, settings.service.port) as listener:
        typer.echo(f"Watch the day at {url_of(listener)}/ and its metrics at /metrics.", err=True)
        with progress_bar("Simulating") as progress:
            yield Paced(progress, speed=settings.service.speed, listener=listener)


def _print_figures(figures: dict[str, Any]) -> None:
    from sectord_sim.wording import comparison_rows, day_rows, headlines

    options.console().print(f"{figures['from']} to {figures['to']}", style="bold")
    for title, value in headlines(figures["total"]).items():
        typer.echo(f"  {title:<34}{value}")
    if len(figures["days"]) > 1:
        print_rows(*day_rows(figures["days"]))
    if figures["comparison"]:
        print_rows(*comparison_rows(figures["comparison"]))
