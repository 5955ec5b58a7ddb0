"""What `plan` and `evaluate` do alike, before and after their work."""

from pathlib import Path

from sectord.airspace.volumes import Airspace
from sectord.api import read_airspace
from sectord.cli.options import print_json, warn
from sectord.cli.tables import print_result
from sectord.files import write_atomically
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.traffic.read import load_traffic
from sectord.views.report import render_report
from sectord.views.scene import build_scene
from sectord.workload.passages import find_demand


def read_inputs(traffic: list[Path], airspace: Path, settings: Settings) -> tuple[Traffic, Airspace]:
    space = read_airspace(airspace, settings)  # first, as it is the quicker to find fault with
    reading = load_traffic(traffic, settings.input)
    if reading.warning:
        warn(reading.warning)
    return reading.traffic, space


def write_report(
    path: Path, title: str, result: Result, traffic: Traffic, airspace: Airspace, settings: Settings
) -> None:
    demand = find_demand(traffic, airspace, settings.workload)
    scene = build_scene(airspace, result.schedule, result.score, settings, demand)
    write_atomically(path, render_report(title, scene))


def show_result(result: Result, as_json: bool) -> None:
    if not result.total["visits"]:
        warn("no flight is in the airspace during these windows")
    if as_json:
        search = {"statistics": result.statistics} if result.statistics else {}
        print_json({"windows": result.windows, "total": result.total, "stopped": result.stopped} | search)
    else:
        print_result(result)
