"""A centre's day in numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from sectord.arrays import Bools, Floats, Ints

PER_ENTRY = 3600
"""A whole capacity times a whole number of seconds is then a whole number."""


class Period(NamedTuple):
    """One count of entries. Its tables are by window, from the `first` that it overlaps, and by sector."""

    first: int
    entries: Ints
    allowed: Floats
    """The capacity times the hours that the window shares with the period."""

    @property
    def surplus(self) -> Ints:
        """The entries less what is allowed, in parts of `PER_ENTRY`."""
        return np.rint(PER_ENTRY * (self.entries - self.allowed)).astype(np.int64)


@dataclass(frozen=True, eq=False)
class SchemeProblem:
    edges: Floats
    """The start of each window, and the end of the last."""
    members: Bools
    """By sector, the blocks that it holds."""
    configurations: Sequence[Sequence[int]] | None
    """With none, any sectors that hold each block once will do."""
    fewest: Ints
    most: Ints
    periods: Sequence[Period]
    crowding: Floats
    """By window and sector, the aircraft-seconds above its occupancy."""
    given: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """The sectors of the windows that are locked or have passed."""
    passed: int = 0
    """So many first windows are history: what they break does not count."""
    min_configuration_seconds: float = 0.0
    min_sector_seconds: float = 0.0
    budget_seconds: float | None = None
    published: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """Of equally good schemes, the nearest to this is taken."""
    late: Mapping[int, float] = field(default_factory=dict)
    """When the windows that were changed under way got their sectors."""

    @cached_property
    def openings(self) -> Floats:
        """By window, the moment from which the minimum durations of what opens in it count."""
        return np.array([self.late.get(window, start) for window, start in enumerate(self.edges[:-1])])

    @property
    def lengths(self) -> tuple[Ints, int | None]:
        """Those of the windows, and the budget, in the longest unit that keeps the windows whole."""
        seconds = np.maximum(np.rint(np.diff(self.edges)), 1).astype(np.int64)
        unit, budget = int(np.gcd.reduce(seconds)), self.budget_seconds
        return seconds // unit, None if budget is None else int(budget / unit + 1e-6)

    def up_to(self, end: int) -> Self:
        """With only so many first windows."""
        periods = (p for p in self.periods if p.first < end)
        return replace(
            self,
            edges=self.edges[: end + 1],
            fewest=self.fewest[:end],
            most=self.most[:end],
            periods=[
                Period(first, entries[: end - first], allowed[: end - first])
                for first, entries, allowed in periods
            ],
            crowding=self.crowding[:end],
            given={window: own for window, own in self.given.items() if window < end},
            published={window: own for window, own in self.published.items() if window < end},
        )


class Scheme(NamedTuple):
    sectors: list[tuple[int, ...]]
    proved: bool


def entries_over(surplus: Ints) -> Ints:
    """What is allowed is rounded half up, so the excess is the surplus less a half, rounded up."""
    return np.maximum(-((PER_ENTRY // 2 - surplus) // PER_ENTRY), 0)
