"""The report that `plan` and `evaluate` write."""

from collections.abc import Sequence
from pathlib import Path

from sectord.airspace.volumes import Airspace
from sectord.files import write_atomically
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.views.parts import Briefings, Figures
from sectord.views.report import render_report
from sectord.views.scene import build_scene
from sectord.views.schemes import Scheme, scheme_parts
from sectord.workload.passages import find_demand
from sectord.workload.summary import for_reading

Named = Sequence[tuple[str, Result]]

_TOTALS = {
    "Sector-hours": "{sector_hours:g}",
    "Excess": "{excess:g}",
    "Peak load": "{peak_load:.0%}",
    "Overloaded": "{overloaded}",
    "Handoffs": "{handoffs}",
    "Violations": "{violations}",
    "Changes": "{changes}",
    "Shapes": "{shapes}",
    "New shapes": "{new_shapes}",
    "Transfers": "{transfers}",
    "Faults": "{faults}",
}


def write_report(
    path: Path, title: str, results: Named, traffic: Traffic, airspace: Airspace, settings: Settings
) -> None:
    """The maps are those of the first result. Opening schemes stand side by side."""
    _, result = results[0]
    demand = find_demand(traffic, airspace, settings.workload)
    scene = build_scene(airspace, result.schedule, result.score, settings, demand, result.lowerings)
    parts = scheme_parts(schemes_of(results), airspace.rules) if airspace.rules.count_minutes else ()
    write_atomically(path, render_report(title, _totals(result), scene, *parts, Briefings()))


def _totals(result: Result) -> Figures:
    total = for_reading(result.total)
    idle = ("Peak load", "Overloaded", "Violations") if "excess" in total else ("Excess",)
    shown = {title: words for title, words in _TOTALS.items() if title not in idle}
    return Figures({title: words.format_map(total) for title, words in shown.items()})


def schemes_of(results: Named) -> list[Scheme]:
    return [Scheme(name, result.schedule, result.score) for name, result in results]
