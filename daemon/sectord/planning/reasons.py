"""Each change in words: what is done, and what would happen otherwise."""

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.planning.misses import is_unbalanced, percent
from sectord.planning.names import holders_of
from sectord.planning.slot import Slot
from sectord.workload.figures import WindowScore

_MOST_NAMED = 4


def reason_for(slot: Slot, old: Sectors, new: Sectors, score: WindowScore) -> str:
    """Why a window has the `new` sectors, of this score, and not the `old`; "" if they are the same."""
    renamed = {
        a: b for a in old.keys() - new.keys() for b in new.keys() - old.keys() if _alike(old[a], new[b])
    }
    old = {renamed.get(name, name): volumes for name, volumes in old.items()}
    changed = [name for name in new if name in old and not _alike(old[name], new[name])]
    steps = _splits(old, new) + _merges(old, new)
    if not steps and not changed:
        return _listed([f"rename {a} to {b}" for a, b in sorted(renamed.items())]) if renamed else ""
    what = _listed(steps) if steps else f"redraw {_listed(changed)}"
    return f"{what}: {_cause(slot, slot.score(old), score)}"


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


def _cause(slot: Slot, old: WindowScore, new: WindowScore) -> str:
    limits = slot.settings.limits
    busiest = max(old.sectors, key=lambda name: old.sectors[name].load)
    fullest = max(old.sectors, key=lambda name: old.sectors[name].occupancy)
    fewest, most = slot.counts[0], slot.counts[-1]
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


def _alike(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> bool:
    """Whether two sectors are the same but for rounding."""
    return len(one) == len(other) and all(
        any(
            (a.lower, a.upper) == (b.lower, b.upper) and a.polygon.hausdorff_distance(b.polygon) < 1e-6
            for b in other
        )
        for a in one
    )


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
