"""A choice in numbers. It knows nothing of geometry or traffic.

Its answer is a **scheme**: by window and sector, whether that is open.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np

from sectord.arrays import Bools, Floats, Ints

_ROUNDING = 1e-9
_T = TypeVar("_T")


class Counting(NamedTuple):
    """One count of entries, for every sector. Its windows are those from the `first` that it overlaps."""

    first: int
    entries: Floats
    """By outcome, window and sector. Certain traffic has one outcome."""
    allowed: Floats
    """By window and sector: the capacity, times the hours that the window shares with the count."""

    @property
    def end(self) -> int:
        return self.first + len(self.allowed)

    def excess(self, is_open: Bools) -> Ints:
        """By case and sector, if it is open so. `is_open` is by case and window."""
        return _over(is_open.astype(self.entries.dtype) @ self.entries, is_open @ self.allowed)

    def excess_in(self, scheme: Bools) -> int:
        is_open = scheme[self.first : self.end]
        return int(_over((is_open * self.entries).sum(axis=1), (is_open * self.allowed).sum(axis=0)).sum())


def _over(entries: Floats, allowed: Floats) -> Ints:
    """The entries above what is allowed, summed over the outcomes."""
    return np.asarray(np.maximum(entries - np.floor(allowed + 0.5 + _ROUNDING), 0).sum(axis=0), np.int64)


@dataclass(frozen=True, eq=False)
class Rank:
    """What a scheme pays in one rank, in whole numbers."""

    sector: Ints
    """By window and sector, for being open."""
    excess: int = 0
    """For each entry above what a count allows."""
    change: int = 0
    """For each window whose sectors are not those of the one before."""
    revision: int = 0
    """For each window whose sectors are not the published ones."""
    opening: Ints | None = None
    """By window and sector, for having been closed in the window before."""
    shape: Ints | None = None
    """By sector, for being open at all."""
    brief: int = 0
    """For each sector more that is staffed for less than `Choice.brief_seconds`."""

    @property
    def has_memory(self) -> bool:
        """Whether it needs to know more than the states of a shortest path do."""
        return self.opening is not None or self.shape is not None or bool(self.brief)


class Balance(NamedTuple):
    """Each open sector's workload is to lie within its tolerance of the mean, unless all are quiet."""

    workload: Floats
    tolerance: Floats
    """Both by window and sector. The second is a share of the mean, and may be infinite."""
    quiet: Floats
    """By window: the most workload of a quiet sector."""
    waived: Sequence[tuple[int, Sequence[int]]] = ()
    """Windows, each with a configuration that may be open whatever its balance."""


@dataclass(frozen=True, eq=False)
class Choice:
    edges: Floats
    """The start of each window, and the end of the last."""
    members: Bools
    """By sector, the blocks that it holds. The open sectors hold each block once."""
    offered: Bools
    """By window and sector, whether it may open."""
    fewest: Ints
    most: Ints
    ranks: Sequence[Rank]
    """The first counts most, and each of the others only among schemes that are equal in those before."""
    configurations: Bools | None = None
    """By configuration and sector. With none, any sectors that hold each block once will do."""
    countings: Sequence[Counting] = ()
    balance: Balance | None = None
    given: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """The sectors of the windows that are locked or have passed."""
    barred: Sequence[tuple[int, Sequence[int]]] = ()
    """Windows, each with sectors that may not all be open in it."""
    published: Mapping[int, Sequence[int]] = field(default_factory=dict)
    passed: int = 0
    """So many first windows are history: what they break does not count."""
    min_configuration_seconds: float = 0.0
    min_sector_seconds: float = 0.0
    brief_seconds: float = 0.0
    budget_seconds: float | None = None
    late: Mapping[int, float] = field(default_factory=dict)
    """When the windows that were changed under way got their sectors."""

    @property
    def windows(self) -> range:
        return range(len(self.offered))

    @cached_property
    def openings(self) -> Floats:
        """By window, the moment from which the minimum durations of what opens in it count."""
        return np.array([self.late.get(window, start) for window, start in enumerate(self.edges[:-1])])

    @cached_property
    def lengths(self) -> tuple[Ints, int | None]:
        """Those of the windows, and the budget, in the longest unit that keeps the windows whole."""
        seconds = np.maximum(np.rint(np.diff(self.edges)), 1).astype(np.int64)
        unit, budget = int(np.gcd.reduce(seconds)), self.budget_seconds
        return seconds // unit, None if budget is None else int(budget / unit + 1e-6)

    def row_of(self, sectors: Sequence[int]) -> Bools:
        row = np.zeros(len(self.members), bool)
        row[list(sectors)] = True
        return row

    def range_of(self, rank: Rank) -> tuple[int, int]:
        """What a scheme pays in a rank is within these, but for excess and for what has memory."""
        counts = np.maximum(self.most, max(map(len, self.given.values()), default=0))
        each_window = len(counts) * (rank.change + rank.revision)
        return int(rank.sector.min(axis=1, initial=0) @ counts), int(
            rank.sector.max(axis=1, initial=0) @ counts
        ) + each_window

    def excess_of(self, scheme: Bools) -> int:
        return sum(each.excess_in(scheme) for each in self.countings)

    def prices_of(self, scheme: Bools) -> tuple[int, ...]:
        """One for each rank. It leaves out what only CP prices: openings, shapes and brief sectors."""
        excess, changes = self.excess_of(scheme), (scheme[1:] != scheme[:-1]).any(axis=1).sum()
        revisions = sum((scheme[window] != self.row_of(own)).any() for window, own in self.published.items())
        return tuple(
            int(r.sector[scheme].sum() + r.excess * excess + r.change * changes + r.revision * revisions)
            for r in self.ranks
        )

    def between(self, first: int, end: int) -> Self:
        """With only these windows, and the part of each count that lies in them. It is for a path's ranks."""

        def own(by_window: Mapping[int, _T]) -> dict[int, _T]:
            return {window - first: each for window, each in by_window.items() if first <= window < end}

        def part(counting: Counting) -> Counting:
            kept = slice(max(first - counting.first, 0), end - counting.first)
            return Counting(max(counting.first - first, 0), counting.entries[:, kept], counting.allowed[kept])

        return replace(
            self,
            edges=self.edges[first : end + 1],
            offered=self.offered[first:end],
            fewest=self.fewest[first:end],
            most=self.most[first:end],
            ranks=[replace(rank, sector=rank.sector[first:end]) for rank in self.ranks],
            countings=[part(each) for each in self.countings if each.first < end and each.end > first],
            given=own(self.given),
            published=own(self.published),
            late=own(self.late),
            passed=min(max(self.passed - first, 0), end - first),
        )


class Chosen(NamedTuple):
    scheme: Bools
    proved: bool
    bound: float = -math.inf
    """No scheme pays less than this in the first rank."""
    effort: float = 0.0
    """What CP-SAT has spent on it, in its deterministic seconds."""
