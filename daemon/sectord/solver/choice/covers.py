"""The ways in which some sectors can hold each block once."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce

import numpy as np

from sectord.arrays import Bools, Floats

_MOST_RESTS = 20_000
"""Beyond so many, only a part of the covers is kept. Sectors that nest have a few thousand rests."""


class Covers:
    """A graph in which each cover is a path. A vertex is the **rest**: the blocks that are still to be held.

    An arc is a sector that holds the first block of the rest, so billions of covers share a few vertices.
    """

    def __init__(self, members: Bools) -> None:
        self._sectors = len(members)
        holders = defaultdict(list)
        for sector, row in enumerate(members[:, _neighbours_together(members)]):
            mask = int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little")
            holders[mask & -mask].append((sector, mask))
        self._all = (1 << members.shape[1]) - 1
        self._arcs: dict[int, list[tuple[int, int]]] = {}
        """By rest that can be covered, after all that it leads to: each sector, and the rest after it."""
        self._counts, self._is_whole = {0: 1}, True

        def count(rest: int) -> int:
            if rest not in self._counts:
                if len(self._counts) > _MOST_RESTS:
                    self._is_whole = False
                    return 0
                arcs = [(s, rest ^ own) for s, own in holders[rest & -rest] if own & rest == own]
                if arcs := [(sector, after) for sector, after in arcs if count(after)]:
                    self._arcs[rest] = arcs
                self._counts[rest] = sum(self._counts[after] for _, after in arcs)
            return self._counts[rest]

        count(self._all)

    def every(self, most: int) -> Bools | None:
        """By cover and sector. None if there may be more than so many."""

        def paths(rest: int) -> Iterator[tuple[int, ...]]:
            yield from () if rest else [()]
            for sector, after in self._arcs.get(rest, ()):
                yield from ((sector, *others) for others in paths(after))

        if not self._is_whole or self._counts[self._all] > most:
            return None
        table = np.zeros((self._counts[self._all], self._sectors), bool)
        for row, sectors in zip(table, paths(self._all), strict=True):
            row[list(sectors)] = True
        return table

    def cheapest(self, prices: Floats, by_count: Floats) -> Bools:
        """For each case, the cheapest cover; no sector where there is none.

        `prices` is by case and sector, and `by_count` is the further price of a cover of 0, 1, 2... sectors.
        """
        cases, counts = by_count.shape
        least = {0: np.where(np.arange(counts) == 0, 0.0, np.inf)[:, None].repeat(cases, axis=1)}
        for rest, arcs in self._arcs.items():
            least[rest] = np.full((counts, cases), np.inf)
            for sector, after in arcs:
                np.minimum(least[rest][1:], least[after][:-1] + prices[:, sector], out=least[rest][1:])
        table = np.zeros((cases, self._sectors), bool)
        for case, totals in enumerate(least[self._all].T + by_count if self._arcs else ()):
            rest, count = self._all * bool(np.isfinite(totals.min())), totals.argmin()
            while rest:
                count -= 1
                sector, rest = min(
                    self._arcs[rest], key=lambda arc: prices[case, arc[0]] + least[arc[1]][count, case]
                )
                table[case, sector] = True
        return table

    def cheapest_with(self, prices: Floats) -> Floats | None:
        """By case and sector, as `prices` is: the least for a cover that has it. None if some are missing."""
        if not self._is_whole:
            return None
        by_sector, nothing = np.ascontiguousarray(prices.T), np.zeros(len(prices))
        ahead, behind, least = {0: nothing}, {self._all: nothing}, np.full_like(by_sector, np.inf)
        for rest, arcs in self._arcs.items():
            ahead[rest] = reduce(np.minimum, (by_sector[sector] + ahead[after] for sector, after in arcs))
        for rest, arcs in reversed(self._arcs.items()):
            for sector, after in arcs:
                so_far = behind[rest] + by_sector[sector]
                behind[after] = np.minimum(behind.get(after, np.inf), so_far)
                least[sector] = np.minimum(least[sector], so_far + ahead[after])
        return least.T


def _neighbours_together(members: Bools) -> list[int]:
    """An order of the blocks in which each shares as many sectors as it can with those just before it."""
    shared, order = members.T.astype(float) @ members, [0]
    pull = np.zeros(len(shared))
    while len(order) < len(shared):
        pull = pull / 2 + shared[order[-1]]
        pull[order] = -np.inf
        order.append(int(pull.argmax()))
    return order
