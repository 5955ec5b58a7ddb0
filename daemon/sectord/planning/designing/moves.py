"""The moves of annealing a draft. Each gives the paths of another draft, or none if it finds nothing."""

from collections.abc import Iterable, Iterator
from random import Random

from sectord.planning.designing.draft import Draft, Path
from sectord.planning.designing.regions import Cut, Region

Paths = Iterable[Path]

_OLD_CUT = 0.45
"""The share of a division's cuts that the draft already has."""
_NEARBY = 0.4
"""How often a cut is replaced only within one region, and not wherever it is used."""
_PARTS = 2, 2, 2, 3, 3, 4
_UNEVEN = 0.15
_LEAST_SHARE = 0.15
"""An old cut is worth a try if it leaves so much of a region's traffic on each side."""


def shift(draft: Draft, random: Random) -> Paths:
    """Move a cut a little."""
    path, cut, region = _any_cut(draft, random)
    return _with_cut(draft, path, cut, draft.cutter.moved(cut, region, random), random)


def replace_cut(draft: Draft, random: Random) -> Paths:
    """Put quite another cut in the place of one, and keep those that follow it."""
    path, cut, region = _any_cut(draft, random)
    return _with_cut(draft, path, cut, _cut_for(draft, region, 0.5, random), random)


def divide(draft: Draft, random: Random) -> Paths:
    """Add a way to divide a region."""
    path = random.choice([*draft.paths])
    path = path[: random.randint(0, len(path))] if random.random() < 0.7 else path
    return [*draft.paths, *_division(draft, path, random.choice(_PARTS), random)]


def redivide(draft: Draft, random: Random) -> Paths:
    """Give up all that follows a cut, for a new division into about as many sectors."""
    path, cut, _ = _any_cut(draft, random)
    gone = (*path, (cut, 0)), (*path, (cut, 1))
    kept = [each for each in draft.paths if each[: len(path) + 1] not in gone]
    parts = len(draft.paths) - len(kept) - random.choice((0, 0, 1))
    return [*kept, *_division(draft, path, min(max(parts, 2), max(_PARTS)), random)]


def merge(draft: Draft, random: Random) -> Paths:
    """Make a sector of a region that is only passed through."""
    return [*draft.paths, _any_cut(draft, random)[0]]


def drop(draft: Draft, random: Random) -> Paths:
    return draft.without(random.choice(draft.sectors))


def exchange(draft: Draft, random: Random) -> Paths:
    """Drop a sector, for a merge or a division."""
    rest = Draft(drop(draft, random), draft.cutter)
    return (merge if len(rest.paths) > 1 and random.random() < 0.3 else divide)(rest, random)


def _any_cut(draft: Draft, random: Random) -> tuple[Path, Cut, Region]:
    """With the path to the region that it halves, and that region."""
    path, cut = random.choice(draft.cuts)
    return path, cut, draft.region_at(path) or draft.cutter.whole


def _with_cut(draft: Draft, path: Path, old: Cut, new: Cut | None, random: Random) -> Paths:
    if new is None or new == old:
        return ()
    within = path[: random.randint(0, len(path))] if random.random() < _NEARBY else ()
    turns = {(old, side): (new, side) for side in range(2)}
    return [
        tuple(map(turns.get, each, each)) if each[: len(within)] == within else each for each in draft.paths
    ]


def _division(draft: Draft, path: Path, parts: int, random: Random) -> Iterator[Path]:
    """So many sectors with about equal traffic."""
    if (region := draft.region_at(path)) is None:
        return
    yield from _known_halves(draft, path, region)
    if parts == 1:
        yield path
        return
    low = 1 + (random.randrange(parts - 1) + random.randrange(parts)) // 2 % (parts - 1)
    if (cut := _cut_for(draft, region, low / parts, random)) is not None:
        yield from _division(draft, (*path, (cut, 0)), low, random)
        yield from _division(draft, (*path, (cut, 1)), parts - low, random)


def _known_halves(draft: Draft, path: Path, region: Region) -> Iterator[Path]:
    """A new region may be halved into sectors that the draft has. That is a way more, at no price."""
    known = {each.probes for each in draft.sectors}
    for cut in () if region in draft.halvings else _old_cuts(draft, region):
        high = region.probes & draft.cutter.probes_beyond(cut)
        if high in known and region.probes ^ high in known:
            yield from ((*path, (cut, side)) for side in range(2))


def _old_cuts(draft: Draft, region: Region) -> list[Cut]:
    """Those in and around a region that would halve it."""
    least, held = _LEAST_SHARE * region.probes.bit_count(), region.probes.bit_count()
    near = {cut: None for each, cuts in draft.halvings.items() if each.probes & region.probes for cut in cuts}
    return [
        cut
        for cut in near
        if least < (region.probes & draft.cutter.probes_beyond(cut)).bit_count() < held - least
    ]


def _cut_for(draft: Draft, region: Region, share: float, random: Random) -> Cut | None:
    if random.random() < _OLD_CUT and (cuts := _old_cuts(draft, region)):
        return random.choice(cuts)
    return draft.cutter.new_cut(region, share + _UNEVEN * (random.random() - random.random()), random)
