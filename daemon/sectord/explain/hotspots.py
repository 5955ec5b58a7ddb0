"""What unmet demand costs, in words."""

from collections.abc import Iterator
from typing import Literal

from sectord.windows import MINUTE, from_to
from sectord.workload.figures import Count, Shortage, WindowScore

Limit = Literal["overload", "occupancy"]


def hotspot_words(count: Count) -> str:
    partly = f" for the {count.open_seconds / MINUTE:.0f} min that it is open" * bool(count.parts)
    return f"{count.sector} has {count.entries} entries {from_to(count.period)}, over {count.allowed}{partly}"


def shortage_words(shortage: Shortage) -> str:
    staff = f"{shortage.positions} position{'s' * (shortage.positions > 1)}"
    remedy = (
        f"and one more would remove an excess of {round(shortage.removable, 2):g}"
        if shortage.removable
        else "with none to spare, but one more would not lower the excess"
    )
    return f"{staff} {from_to(shortage.period)}, {remedy}"


def limits_passed(score: WindowScore) -> Iterator[tuple[Limit, str, str]]:
    """The kind, the sector and the words for each limit that a window passes, the fullest sector first."""
    for name, sector in sorted(score.sectors.items(), key=lambda named: -named[1].use):
        if sector.is_overloaded:
            limit = sector.limit / score.window.seconds
            by_load = f"{name} is overloaded: load {100 * sector.load:.0f} %, limit {100 * limit:.0f} %"
            yield "overload", name, hotspot_words(sector.declared.tightest) if sector.declared else by_load
        if sector.is_crowded:
            held = f"{sector.occupancy} aircraft at once"
            yield "occupancy", name, f"{name} holds {held}, over {sector.occupancy_limit}"


def gap_words(gap: float) -> str:
    return f"not proved: the best scheme that keeps the rules saves an excess of at most {round(gap, 2):g}"


def gap_sentence(gap: float) -> str:
    return f"{gap_words(gap).capitalize()}."
