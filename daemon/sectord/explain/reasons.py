"""Each change in words: what is done, and what would happen otherwise."""

from collections.abc import Callable

from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import is_same_shape
from sectord.airspace.volumes import Volume
from sectord.explain.misses import is_unbalanced, percent
from sectord.explain.names import holders_of
from sectord.settings.model import LimitSettings
from sectord.workload.figures import WindowScore

_MOST_NAMED = 4


def reason_for(
    old: Sectors, new: Sectors, score: Callable[[Sectors], WindowScore], limits: LimitSettings
) -> str:
    """Why a window with these limits has the `new` sectors and not the `old`; "" if they are the same."""
    renamed = {
        a: b
        for a in old.keys() - new.keys()
        for b in new.keys() - old.keys()
        if is_same_shape(old[a], new[b])
    }
    old = {renamed.get(name, name): volumes for name, volumes in old.items()}
    changed = [name for name in new if name in old and not is_same_shape(old[name], new[name])]
    steps = _splits(old, new) + _merges(old, new)
    if not steps and not changed:
        return _listed([f"rename {a} to {b}" for a, b in sorted(renamed.items())]) if renamed else ""
    what = _listed(steps) if steps else f"redraw {_listed(changed)}"
    return f"{what}: {_cause(limits, score(old), score(new))}"


def _splits(old: Sectors, new: Sectors) -> list[str]:
    steps = []
    for name, holder in zip(new, holders_of(new, old), strict=True):
        if name not in old:
            parent = list(old)[holder]
            level = _level_between(new[name], new.get(parent, ()))
            steps.append(
                f"split {parent} {'by a wall' if level is None else f'at FL{level:g}'} to open {name}"
            )
    return steps


def _merges(old: Sectors, new: Sectors) -> list[str]:
    holders = zip(old, holders_of(old, new), strict=True)
    return [f"merge {name} into {list(new)[holder]}" for name, holder in holders if name not in new]


def _cause(limits: LimitSettings, old: WindowScore, new: WindowScore) -> str:
    busiest = max(old.sectors, key=lambda name: old.sectors[name].load)
    fullest = max(old.sectors, key=lambda name: old.sectors[name].occupancy)
    fewest, most = limits.min_sectors, limits.max_sectors
    violations = len(old.violations)
    causes = [
        (
            len(old.sectors) > most and (fewest < most or new.peak_load > limits.load),
            f"no more than {most} may be open",
        ),
        (
            old.peak_load > max(limits.load, new.peak_load),
            f"load of {busiest} would be {percent(old.peak_load)}",
        ),
        (
            old.peak_occupancy > limits.occupancy,
            f"{fullest} would hold {old.peak_occupancy} aircraft at once",
        ),
        (len(new.sectors) < len(old.sectors), f"load will be at most {percent(new.peak_load)}"),
        (len(old.sectors) < fewest, f"{fewest} sectors are to be open"),
        (is_unbalanced(old, limits), f"loads would be {percent(old.imbalance)} out of balance"),
        (len(new.violations) < violations, f"violations fall from {violations} to {len(new.violations)}"),
        (new.handoffs < old.handoffs, f"handoffs fall from {old.handoffs} to {new.handoffs}"),
    ]
    return next((words for holds, words in causes if holds), "it fits the windows around it better")


def _level_between(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> float | None:
    """The level at which one sector lies wholly on top of the other."""
    for top, bottom in ((one, other), (other, one)):
        if top and bottom and (floor := min(v.lower for v in top)) == max(v.upper for v in bottom):
            return floor
    return None


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
