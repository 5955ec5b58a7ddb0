"""The report that `plan` and `evaluate` write."""

from collections.abc import Sequence
from pathlib import Path

from sectord.files import write_atomically
from sectord.result import Result
from sectord.views.episodes import advice_parts
from sectord.views.parts import Briefings, Caveat, Figures, Text
from sectord.views.report import Part, render_report
from sectord.views.scene import build_scene
from sectord.views.schemes import Scheme, scheme_parts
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


def write_report(path: Path, title: str, results: Named) -> None:
    """The maps are those of the first result. Opening schemes stand side by side."""
    name, result = results[0]
    scene = build_scene(result.flows, result.schedule, result.lowerings)
    parts = scheme_parts(schemes_of(results), result.rules) if result.rules.count_minutes else ()
    others = ", ".join(other for other, _ in results[1:])
    lead = [Text(f"The figures and the maps are those of {name}. Below them, it stands beside {others}.")]
    head: list[Part] = [*map(Caveat, result.caveats), *lead * bool(others), _totals(result)]
    measures = advice_parts(result.advice) if result.advice else ()
    write_atomically(path, render_report(title, *head, scene, *measures, *parts, Briefings()))


def _totals(result: Result) -> Figures:
    total = for_reading(result.total)
    idle: tuple[str, ...] = ("Peak load", "Overloaded", "Violations") if "excess" in total else ("Excess",)
    idle += () if total.get("violations_known", True) else ("Violations",)
    shown = {title: words for title, words in _TOTALS.items() if title not in idle}
    return Figures({title: words.format_map(total) for title, words in shown.items()})


def schemes_of(results: Named) -> list[Scheme]:
    return [Scheme(name, result.schedule, result.score, result.flows.episodes) for name, result in results]
