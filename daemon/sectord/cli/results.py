"""What `plan` and `evaluate` do alike, before and after their work."""

from pathlib import Path

import typer

from sectord.airspace.volumes import Airspace
from sectord.api import read_airspace
from sectord.cli.episodes import print_advice, print_episodes
from sectord.cli.graphs import print_graph_figures
from sectord.cli.options import print_json, warn
from sectord.cli.tables import print_result
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.traffic.read import load_traffic


def read_inputs(traffic: list[Path], airspace: Path, settings: Settings) -> tuple[Traffic, Airspace]:
    space = read_airspace(airspace, settings)  # first, as it is the quicker to find fault with
    reading = load_traffic(traffic, settings.input)
    if reading.warning:
        warn(reading.warning)
    return reading.traffic, space


def show_result(result: Result, as_json: bool) -> None:
    if not result.total["visits"]:
        warn("no flight is in the airspace during these windows")
    is_counted = result.rules.count_minutes > 0
    if as_json:
        search = {"statistics": result.statistics} if result.statistics else {}
        unmet = {"hotspots": result.hotspots, "shortages": result.shortages} if is_counted else {}
        figures = {"windows": result.windows, "total": result.total, "stopped": result.stopped}
        print_json(figures | search | unmet | {"episodes": result.episodes})
        return
    print_episodes(result.flows)
    if is_counted:
        from sectord.cli.schemes import print_scheme  # other results do without the views

        print_scheme(result)
    else:
        print_result(result)
    if result.advice:
        typer.echo()
        print_advice(result.advice)
    print_graph_figures(result)
