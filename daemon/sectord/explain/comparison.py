"""The figures by which two plans for the same windows are told apart."""

from collections.abc import Sequence
from itertools import pairwise

from sectord.airspace.schedule import Schedule
from sectord.explain.changes import changed_sectors
from sectord.workload.figures import WindowScore

TITLES = {
    "sector_hours": "Sector-hours",
    "overloaded": "Sector-windows overloaded",
    "excess": "Excess",
    "peak_load": "Peak load",
    "handoffs": "Handoffs",
    "changes": "Changes",
}


def key_figures(schedule: Schedule, scores: Sequence[WindowScore]) -> dict[str, float]:
    """By the keys of `TITLES`. There is an excess or a peak load, whichever decides."""
    is_declared = any(score.excess is not None for score in scores)
    return {
        "sector_hours": round(sum(len(each.sectors) * each.window.hours for each in schedule), 2),
        "overloaded": sum(len(score.overloaded) for score in scores),
        **(
            {"excess": round(sum(score.excess or 0.0 for score in scores), 2)}
            if is_declared
            else {"peak_load": round(max((score.peak_load for score in scores), default=0.0), 4)}
        ),
        "handoffs": sum(score.handoffs for score in scores),
        "changes": sum(bool(changed_sectors(a.sectors, b.sectors)) for a, b in pairwise(schedule)),
    }


def comparison_rows(*plans: dict[str, float]) -> list[list[str]]:
    """The title of each figure that they all have, and its values."""
    return [
        [title, *(f"{own[key]:.0%}" if key == "peak_load" else f"{own[key]:g}" for own in plans)]
        for key, title in TITLES.items()
        if all(key in own for own in plans)
    ]
