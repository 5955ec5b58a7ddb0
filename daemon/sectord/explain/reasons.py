"""Each change in words: what is done, and what would happen otherwise."""

import re
from collections.abc import Callable
from dataclasses import replace

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.shapes import is_same_shape
from sectord.explain.misses import is_unbalanced, percent
from sectord.explain.steps import BlocksOf, change_in_words, listed
from sectord.settings.model import LimitSettings
from sectord.workload.figures import WindowScore

_HAS_FIGURES = re.compile(r"\b(excess|loads?|violations|handoffs|entries|aircraft)\b")


def reason_for(
    old: Sectors,
    new: Sectors,
    score: Callable[[Sectors], WindowScore],
    limits: LimitSettings,
    order: Order,
    blocks_of: BlocksOf,
) -> str:
    """Why a window has the `new` sectors and not the `old`; "" if they are the same."""
    renamed = {
        a: b
        for a in old.keys() - new.keys()
        for b in new.keys() - old.keys()
        if is_same_shape(old[a], new[b])
    }
    old = {renamed.get(name, name): volumes for name, volumes in old.items()}
    if not (what := change_in_words(old, new, blocks_of)):
        return listed([f"rename {a} to {b}" for a, b in sorted(renamed.items())])
    what += ", with new names" * bool(renamed)
    cause = order.cause_of_change(len(old), len(new)) or _cause(limits, score(old), score(new))
    return f"{what}: {cause}"


def as_forecast(schedule: Schedule) -> Schedule:
    """Add "as forecast" to reasons and misses that quote figures, for showing them beside what flew."""

    def reason(words: str) -> str:
        what, _, cause = words.partition(": ")
        return f"{what}: as forecast, {cause}" if _HAS_FIGURES.search(cause) else words

    def miss(words: str) -> str:
        what, colon, cause = words.partition(": ")
        return f"{what} as forecast{colon}{cause}" if _HAS_FIGURES.search(what) else words

    return Schedule(
        tuple(replace(c, reason=reason(c.reason), misses=(*map(miss, c.misses),)) for c in schedule)
    )


def _cause(limits: LimitSettings, old: WindowScore, new: WindowScore) -> str:
    busiest = max(old.sectors, key=lambda name: old.sectors[name].strain)
    fullest = max(old.sectors, key=lambda name: old.sectors[name].occupancy)
    fewest, most = limits.min_sectors, limits.max_sectors
    worst, (was, will_be) = old.sectors[busiest], map(_peak_strain, (old, new))
    lowered = f", where lowered capacity leaves {percent(limits.load * worst.share)}" * (worst.share < 1)
    violations = len(old.violations)
    causes = [
        (len(old.sectors) > most, f"the settings allow no more than {most} sectors"),
        (
            was > max(limits.load, will_be),
            f"load of {busiest} would be {percent(worst.load)}{lowered}",
        ),
        (
            old.peak_occupancy > limits.occupancy,
            f"{fullest} would hold {old.peak_occupancy} aircraft at once",
        ),
        (len(new.sectors) < len(old.sectors), f"load will be at most {percent(new.peak_load)}"),
        (len(old.sectors) < fewest, f"the settings ask for {fewest} sectors at least"),
        (is_unbalanced(old, limits), f"loads would be {percent(old.imbalance)} out of balance"),
        (len(new.violations) < violations, f"violations fall from {violations} to {len(new.violations)}"),
        (new.handoffs < old.handoffs, f"handoffs fall from {old.handoffs} to {new.handoffs}"),
    ]
    return next((words for holds, words in causes if holds), "it fits the windows around it better")


def _peak_strain(score: WindowScore) -> float:
    return max(sector.load / sector.share for sector in score.sectors.values())
