"""What it costs to go into a window with each of some configurations.

A count is charged as soon as it begins, as if the sectors of that window stayed to its end. A change then
pays the difference. So a path's cost so far is also what it would be if nothing changed any more.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.solver.choice.problem import Choice, Counting


class Past(NamedTuple):
    """For some states: in which windows of the counts under way each sector has been open."""

    patterns: Bools
    """By pattern and window. The last column is the window just before."""
    pattern: Ints
    """By state and sector."""

    @classmethod
    def of_steady(cls, opened: Bools, windows: int) -> "Past":
        """Of configurations that have been open for so many windows."""
        return cls(np.array([[False], [True]]).repeat(windows, axis=1), opened.astype(np.int64))

    def then(self, states: Ints, opened: Bools, windows: int) -> "Past":
        """One window later, with only so many windows remembered."""
        longer = np.column_stack(
            [self.patterns.repeat(2, axis=0), np.tile([False, True], len(self.patterns))]
        )
        pattern = 2 * self.pattern[states] + opened
        used = np.flatnonzero(np.bincount(pattern.ravel(), minlength=1))
        patterns, alike = np.unique(longer[used, longer.shape[1] - windows :], axis=0, return_inverse=True)
        renumbered = np.zeros(len(longer), np.int64)
        renumbered[used] = alike
        return Past(patterns, renumbered[pattern])


@dataclass(frozen=True, eq=False)
class Arcs:
    choice: Choice
    table: Bools
    """By configuration and sector."""
    usable: Bools
    """By window and configuration."""
    staffing_price: float = 0.0
    """What is added to the first rank for each unit of staffing, to keep to a budget."""

    @cached_property
    def under_way(self) -> list[list[Counting]]:
        """The counts of each window, and none after the last."""
        counts: list[list[Counting]] = [[] for _ in range(len(self.usable) + 1)]
        for counting in self.choice.countings:
            for window in range(counting.first, counting.end):
                counts[window].append(counting)
        return counts

    @cached_property
    def weights(self) -> Floats:
        """They make one number of the ranks. Its last digits may lose the lowest, so it only guides."""
        choice, weights = self.choice, [1.0]
        for rank in choice.ranks[1:]:
            least, most = choice.range_of(rank)
            weights.append(weights[-1] / (1 + most - least))
        return np.array(weights)

    def opened(self, window: int) -> Bools:
        """The configurations that are usable in a window. Its other tables have them in this order."""
        return self.table.compress(self.usable[window], axis=0)

    def remembered(self, window: int) -> int:
        """How many windows before this one the counts under way have begun."""
        return max((window - counting.first for counting in self.under_way[window]), default=0)

    def prices(self, window: int) -> Ints:
        """By rank and configuration, but for excess and change."""
        choice, opened = self.choice, self.opened(window)
        published = choice.published.get(window)
        is_revised = published is not None and (opened != choice.row_of(published)).any(axis=1)
        return np.array([opened @ rank.sector[window] + rank.revision * is_revised for rank in choice.ranks])

    def excess(self, window: int, past: Past) -> tuple[Floats, Floats]:
        """What the window adds: by state if no sector is open, and by state and sector for each that is."""
        closed, opened = np.zeros((2, len(past.patterns), len(self.choice.members)))
        for counting in self.under_way[window]:
            so_far = past.patterns[:, past.patterns.shape[1] - (window - counting.first) :]
            rests = np.zeros((2, len(so_far), counting.end - window), bool)
            rests[1] = True
            if_closed, if_open = (counting.excess(np.hstack([so_far, rest])) for rest in rests)
            charged = np.where(so_far[:, -1:], if_open, if_closed) if so_far.size else 0
            closed, opened = closed + if_closed - charged, opened + if_open - if_closed
        sectors = np.arange(closed.shape[1])
        return closed[past.pattern, sectors].sum(axis=1), opened[past.pattern, sectors]

    def guiding(self, window: int, excess: Floats, is_change: Bools | bool) -> Floats:
        """The ranks as one number. The last axis is that of the window's configurations."""
        ranks, weights = self.choice.ranks, self.weights
        staffing = self.staffing_price * self.choice.lengths[0][window] * self.opened(window).sum(axis=1)
        per_entry, per_change = weights @ [(rank.excess, rank.change) for rank in ranks]
        return np.asarray(
            per_entry * excess + per_change * is_change + (weights @ self.prices(window) + staffing)
        )
