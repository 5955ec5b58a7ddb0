"""What the terminal and the report both say of a design."""

from collections.abc import Mapping, Sequence
from typing import Any

from sectord.designs.days import HELD_OUT, Day, Days
from sectord.designs.evidence import Evidence, FirstOverload
from sectord.windows import Window, format_time, from_to

_FIGURES = {
    "sectors": "Sectors",
    "blocks": "Blocks",
    "sector_hours": "Sector-hours",
    "overloaded": "Overloads",
    "expected_overloads": "Expected overloads",
    "handoffs": "Handoffs",
    "violations": "Violations",
    "changes": "Changes",
    "single_changes": "Of them one split or merge",
    "narrow": "Narrow",
}
_UNKNOWN = {"sectors": "any", "violations": "not known"}
"""Without a catalogue, any blocks may be a sector. An entry list has no tracks to show a violation."""


def figure_rows(total: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [
        (name, _UNKNOWN[key] if total[key] is None else f"{round(total[key], 1):,g}")
        for key, name in _FIGURES.items()
    ]


def days_words(days: Days) -> str:
    stubs = ", ".join(str(Window(day[0].start, day[-1].end)) for day in days.left_out)
    left_out = f"Left out for having little traffic: {stubs}. " * bool(stubs)
    if days.are_held_out:
        return (
            f"{left_out}The design was made on {_dates(days.designed)}. "
            f"The figures are for a mean day of those that it has not seen: {_dates(days.judged)}."
        )
    return (
        f"{left_out}The figures are for a mean day of those that the design was made on: "
        f"{_dates(days.judged)}. Expect worse on others. With {HELD_OUT} days or more, some are held out."
    )


def growth_words(growth: float) -> str:
    if not growth:
        return "The design is for the traffic as it was given."
    return (
        f"The design and its figures are for the work of {growth:g} % more flights. "
        "Handoffs and violations are counted on the flights that were given."
    )


def overload_words(first: FirstOverload) -> str:
    where = f"in {first.sector}, on {format_time(first.window.start)[:10]} {from_to(first.window)}"
    if first.growth < 0:
        return f"The given flights are {-first.growth:g} % too many for it. The worst overload is {where}."
    return f"With enough staff, it first overloads at {first.growth:g} % more flights: {where}."


def against_words(other: Evidence) -> str:
    if other.airspace.catalogue:
        return "Each day is chosen by CP among each design's own sectors, with no drawing."
    return "The other design has no catalogue, so its blocks are grouped anew for each day, by a search."


def _dates(days: Sequence[Day]) -> str:
    return ", ".join(format_time(day[0].start)[:10] for day in days)
