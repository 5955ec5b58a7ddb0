"""A design while it is searched for. Each sector is the **path** of cuts to it from the whole airspace.

So walls are shared from the start: moving a cut moves it for every sector along it, and the blocks are what
all the cuts leave. Paths that end in the same space are one sector.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

import numpy as np

from sectord.arrays import Bools
from sectord.planning.designing.choosing import choose_sectors
from sectord.planning.designing.regions import Cut, Cutter, Region

Turn = tuple[Cut, int]
"""A cut, with 0 for its low side and 1 for its high one."""
Path = tuple[Turn, ...]

_ALIKE = 0.75
"""Two sectors nearly repeat each other if they share so much of all their traffic."""


class Draft:
    def __init__(self, paths: Iterable[Path], cutter: Cutter) -> None:
        """It leaves out the paths that lead nowhere, or to a sector that is in no configuration."""
        self.cutter = cutter
        self._cuts: dict[Region, dict[Cut, tuple[Region, Region]]] = defaultdict(dict)
        ends = dict(filter(None, map(self._follow, [(), *paths])))
        self._sectors = set(ends.values())
        self.counts: dict[Region, int] = {}
        """By region, halves first: a bit for each number of sectors that can fill it."""
        self._count(cutter.whole)
        self.halvings: dict[Region, dict[Cut, tuple[Region, Region]]] = {}
        """By region that is in some configuration, halves first."""
        self._gather(cutter.whole)
        self.paths = {path: end for path, end in ends.items() if end in self.halvings}
        self.sectors = [region for region in self.halvings if region in self._sectors]

    def region_at(self, path: Path) -> Region | None:
        region: Region | None = self.cutter.whole
        for cut, side in path:
            region = region and self.cutter.halves(region, cut)[side]
        return region

    def holds(self, sector: Region, block: Region) -> bool:
        path = next(path for path, end in self.paths.items() if end is sector)
        return not any(self.cutter.halves(block, cut)[1 - side] for cut, side in path)

    def without(self, sector: Region) -> list[Path]:
        return [path for path, end in self.paths.items() if end is not sector]

    @cached_property
    def cuts(self) -> list[tuple[Path, Cut]]:
        """Each with the path to it."""
        return [*{(path[:depth], cut): None for path in self.paths for depth, (cut, _) in enumerate(path)}]

    def choose(self) -> tuple[float, Bools]:
        """The price of a mean day, and by sector and case whether it is open."""
        cases, rows = self.cutter.cases, {region: row for row, region in enumerate(self.halvings)}
        prices, own = np.full((len(rows), len(cases)), np.inf), [rows[each] for each in self.sectors]
        prices[own] = [self.cutter.prices(each) for each in self.sectors]
        halvings = [
            (rows[region], rows[low], rows[high])
            for region, cuts in self.halvings.items()
            for low, high in cuts.values()
        ]
        table = np.array(halvings, np.int64).reshape(-1, 3)
        price, is_open = choose_sectors(prices, table, cases.follows, cases.opening, cases.tangle)
        return price * cases.per_day, is_open[own]

    @cached_property
    def blocks(self) -> list[Region]:
        """What is left between all its walls."""

        def pieces(region: Region, within: list[Region]) -> list[Region]:
            for cut, sides in self.halvings[region].items():
                halves = [self.cutter.halves(each, cut) for each in within]
                within = [
                    piece
                    for side, half in enumerate(sides)
                    for piece in pieces(half, [*filter(None, (each[side] for each in halves))])
                ]
            return within

        return pieces(self.cutter.whole, [self.cutter.whole])

    @cached_property
    def flaws(self) -> int:
        """Slivers, blocks too many, and sectors that nearly repeat each other."""
        pairs = combinations([each.probes for each in self.sectors], 2)
        repeats = sum((one & other).bit_count() > _ALIKE * (one | other).bit_count() for one, other in pairs)
        return repeats + self.cutter.count_misfits(self.blocks, len(self.sectors))

    def draw(self) -> None:
        for each in self.sectors:
            self.cutter.draw(each)

    def count_gaps(self, peak: int) -> int:
        """The numbers of sectors, up to a peak, for which it has no configuration."""
        return peak - (self.counts[self.cutter.whole] & (2 << peak) - 1).bit_count()

    def _follow(self, path: Path) -> tuple[Path, Region] | None:
        """Without the cuts that pass it by."""
        region, turns = self.cutter.whole, []
        for turn in path:
            cut, side = turn
            low, high = halves = self.cutter.halves(region, cut)
            if (half := halves[side]) is None:
                return None
            if low and high:
                self._cuts[region][cut] = low, high
                turns.append(turn)
            region = half
        return tuple(turns), region

    def _count(self, region: Region) -> int:
        if region not in self.counts:
            counts = 2 * (region in self._sectors)
            for low, high in self._cuts[region].values():
                one, other = self._count(low), self._count(high)
                while one:
                    counts, one = counts | other * (one & -one), one & one - 1
            self.counts[region] = counts
        return self.counts[region]

    def _gather(self, region: Region) -> None:
        if region not in self.halvings:
            cuts = {
                cut: halves
                for cut, halves in self._cuts[region].items()
                if self.counts[halves[0]] and self.counts[halves[1]]
            }
            for low, high in cuts.values():
                self._gather(low)
                self._gather(high)
            self.halvings[region] = cuts
