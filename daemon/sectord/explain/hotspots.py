"""What unmet demand costs, in words."""

from collections.abc import Iterator
from typing import Literal

from sectord.explain.rules import from_to
from sectord.workload.figures import Count, Shortage, WindowScore

Limit = Literal["overload", "occupancy"]


def hotspot_words(count: Count) -> str:
    return f"{count.sector} has {count.entries} entries {from_to(count.period)}, over {count.allowed}"


def shortage_words(shortage: Shortage) -> str:
    staff = f"{shortage.positions} position{'s' * (shortage.positions > 1)}"
    remedy = (
        f"and one more would remove an excess of {round(shortage.removable, 2):g}"
        if shortage.removable
        else "with none to spare, but one more would not lower the excess"
    )
    return f"{staff} {from_to(shortage.period)}, {remedy}"


def limits_passed(score: WindowScore) -> Iterator[tuple[Limit, str, str]]:
    """The kind, the sector and the words for each declared limit that a window passes."""
    for name, declared in score.declared.items():
        if declared.tightest.over:
            yield "overload", name, hotspot_words(declared.tightest)
        if declared.crowded_seconds:
            held = score.sectors[name].occupancy
            yield "occupancy", name, f"{name} holds {held} aircraft at once, over {declared.occupancy}"
