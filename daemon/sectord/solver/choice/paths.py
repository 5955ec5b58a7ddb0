"""The best path through a day's states.

A budget makes it a constrained shortest path. A price on staffing then bounds the first rank from below
(Lagrangian relaxation), and only the paths that this bound leaves are followed.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.solver.choice.arcs import Arcs
from sectord.solver.choice.states import Stage

_ROUNDING = 1e-6
_FIRST, _STAFFING = 0, -1
"""Their places among a label's sums."""


class _Relaxed(NamedTuple):
    """The cheapest path at some price of staffing."""

    first: int
    """What it pays in the first rank."""
    staffing: int
    price: float
    ahead: list[Floats]
    """Before each window and after the last, the least cost from each state to the end."""


class Paths:
    def __init__(self, arcs: Arcs, stages: Sequence[Stage], most: Ints) -> None:
        """Only those with at most so many sectors in each window."""
        self._arcs, (lengths, self._budget) = arcs, arcs.choice.lengths
        counts = [arcs.opened(window).sum(axis=1) for window in arcs.choice.windows]
        self._stages = [_within(*each) for each in zip(stages, map(np.less_equal, counts, most), strict=True)]
        self._by_option = [
            np.vstack([arcs.prices(window), lengths[window] * count]) for window, count in enumerate(counts)
        ]
        self._by_arc = np.array([*((rank.excess, rank.change) for rank in arcs.choice.ranks), (0, 0)])
        self._priced = [
            self._sums(window, slice(None), [_FIRST, _STAFFING]) for window in arcs.choice.windows
        ]

    def best(self) -> Bools | None:
        """The nearer to the bound a search stays, the quicker it is."""
        if (relaxed := self._relax()) is None:
            return None
        refund = relaxed.price * (self._budget or 0)
        most, slack = math.ceil(relaxed.ahead[0][0] - refund - _ROUNDING), 1
        while (found := self._follow(relaxed, most + refund + _ROUNDING)) is None or found[1] > most:
            most, slack = min(most + slack, found[1] if found else most + slack), 2 * slack
        return found[0]

    def _follow(self, relaxed: _Relaxed, limit: float) -> tuple[Bools, int] | None:
        """The best of the paths whose relaxed cost is within a limit, and what it pays in the first rank.

        A label is a path so far. Of those to one state, a worse one is kept only for staffing less.
        """
        budget = np.inf if self._budget is None else self._budget
        state, sums, trail = np.zeros(1, np.int64), np.zeros((len(self._by_arc), 1), np.int64), []
        for window, stage in enumerate(self._stages):
            label, arc = _leaving(stage, state)
            state, sums = stage.target[arc], sums[:, label] + self._sums(window, arc, slice(None))
            least = sums[_FIRST] + relaxed.price * sums[_STAFFING] + relaxed.ahead[window + 1][state]
            kept = np.flatnonzero((least <= limit) & (sums[_STAFFING] <= budget))
            if not len(kept):
                return None
            kept = kept[np.lexsort((*sums[::-1, kept], state[kept]))]
            spent = sums[_STAFFING, kept] * (self._budget is not None)
            spent -= state[kept] * (spent.max() + 1)  # One running minimum then serves all states.
            kept = kept[np.append(True, spent[1:] < np.minimum.accumulate(spent)[:-1])]
            state, sums = state[kept], sums[:, kept]
            trail.append((label[kept], stage.option[arc[kept]]))
        best = np.lexsort(sums[::-1])[0]
        scheme, first = [], int(sums[_FIRST, best])
        for window, (labels, options) in reversed(list(enumerate(trail))):
            scheme.append(self._arcs.opened(window)[options[best]])
            best = labels[best]
        return np.array(scheme[::-1]), first

    def _sums(self, window: int, arcs: Ints | slice, rows: list[int] | slice) -> Ints:
        """What some arcs add: in each rank, and last to the staffing."""
        stage, (per_entry, per_change) = self._stages[window], self._by_arc[rows].T[..., None]
        own = self._by_option[window][rows][:, stage.option[arcs]]
        return np.asarray(own + per_entry * stage.excess[arcs] + per_change * stage.is_change[arcs])

    def _relax(self) -> _Relaxed | None:
        """At the price that gives the highest bound. None if no path keeps to the budget."""
        rich = self._cheapest(0.0)
        if rich is None or self._budget is None or rich.staffing <= self._budget:
            return rich
        lean = self._cheapest(1.0 + 2 * sum(int(np.abs(first).max()) for first, _ in self._priced))
        if lean is None or lean.staffing > self._budget:
            return None
        while path := self._cheapest(price := (lean.first - rich.first) / (rich.staffing - lean.staffing)):
            if path.first - lean.first > price * (lean.staffing - path.staffing) - _ROUNDING:
                return path
            lean, rich = (path, rich) if path.staffing <= self._budget else (lean, path)
        return None

    def _cheapest(self, price: float) -> _Relaxed | None:
        ahead = [np.zeros(self._stages[-1].targets)]
        for stage, (first, staffing) in zip(reversed(self._stages), reversed(self._priced), strict=True):
            least = np.full(stage.sources, np.inf)
            np.minimum.at(least, stage.source, first + price * staffing + ahead[0][stage.target])
            ahead.insert(0, least)
        if np.isinf(ahead[0][0]):
            return None
        state, sums = 0, np.zeros(2, np.int64)
        for stage, priced, rest in zip(self._stages, self._priced, ahead[1:], strict=True):
            arcs = slice(*np.searchsorted(stage.source, np.array([state, state + 1], stage.source.dtype)))
            arc = arcs.start + ((1, price) @ priced[:, arcs] + rest[stage.target[arcs]]).argmin()
            state, sums = stage.target[arc], sums + priced[:, arc]
        return _Relaxed(int(sums[_FIRST]), int(sums[_STAFFING]), price, ahead)


def _within(stage: Stage, fits: Bools) -> Stage:
    if fits.all():
        return stage
    kept, columns = fits[stage.option], ("source", "target", "option", "excess", "is_change")
    return stage._replace(**{name: getattr(stage, name)[kept] for name in columns})


def _leaving(stage: Stage, states: Ints) -> tuple[Ints, Ints]:
    """Each arc that leaves one of some states: the place of that state among them, and the arc."""
    first, last = np.searchsorted(stage.source, np.array([states, states + 1], stage.source.dtype))
    places = np.repeat(np.arange(len(states)), last - first)
    return places, np.arange(len(places)) + (last - np.cumsum(last - first))[places]
