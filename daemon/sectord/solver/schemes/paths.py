"""The best path through a day's states.

A budget makes it a constrained shortest path. A price on staffing then bounds the excess from below
(Lagrangian relaxation), and only the paths that this bound leaves are followed.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.solver.schemes.problem import Scheme, SchemeProblem
from sectord.solver.schemes.states import Step

_ROUNDING = 1e-6
_EXCESS, _STAFFING = 0, 2
"""Their places among the ranks."""


class _Path(NamedTuple):
    """The cheapest at some price of staffing."""

    excess: int
    staffing: int
    price: float
    ahead: list[Floats]
    """Before each window and after the last, the least cost from each state to the end."""


class Paths:
    def __init__(self, problem: SchemeProblem, steps: Sequence[Step]) -> None:
        """`steps` may be those of a problem with more positions."""
        self._problem = problem
        self._lengths, self._budget = problem.lengths
        self._steps = [_within(step, most) for step, most in zip(steps, problem.most.tolist(), strict=True)]
        self._staffing = [n * s.opened.sum(axis=1) for n, s in zip(self._lengths, steps, strict=True)]

    def exists(self) -> bool:
        return self._relax() is not None

    def least_excess(self) -> int | None:
        found = self._search()
        return None if found is None else found[1]

    def best(self) -> Scheme | None:
        found = self._search()
        return None if found is None else Scheme(found[0], proved=True)

    def _search(self) -> tuple[list[tuple[int, ...]], int] | None:
        """The sectors and the excess. The nearer to the bound a search stays, the quicker it is."""
        if (relaxed := self._relax()) is None:
            return None
        refund = relaxed.price * (self._budget or 0)
        most, slack = math.ceil(relaxed.ahead[0][0] - refund - _ROUNDING), 1
        while (found := self._follow(relaxed, most + refund + _ROUNDING)) is None or found[1] > most:
            most, slack = min(most + slack, found[1] if found else most + slack), 2 * slack
        return found

    def _follow(self, relaxed: _Path, limit: float) -> tuple[list[tuple[int, ...]], int] | None:
        """The best of the paths whose relaxed cost is within a limit.

        A label is a path so far. Of those to one state, a worse one is kept only for staffing less.
        """
        budget = np.inf if self._budget is None else self._budget
        state, ranks, trail = np.zeros(1, np.int64), np.zeros((5, 1), np.int64), []
        for window, step in enumerate(self._steps):
            label, arc = _leaving(step, state)
            state, ranks = step.target[arc], ranks[:, label] + self._ranks(window, arc)
            least = ranks[_EXCESS] + relaxed.price * ranks[_STAFFING] + relaxed.ahead[window + 1][state]
            kept = np.flatnonzero((least <= limit) & (ranks[_STAFFING] <= budget))
            if not len(kept):
                return None
            kept = kept[np.lexsort((*ranks[::-1, kept], state[kept]))]
            spent = ranks[_STAFFING, kept] * (self._budget is not None)
            spent -= state[kept] * (spent.max() + 1)  # One running minimum then serves all states.
            kept = kept[np.append(True, spent[1:] < np.minimum.accumulate(spent)[:-1])]
            state, ranks = state[kept], ranks[:, kept]
            trail.append((label[kept], step.choice[arc[kept]]))
        best = np.lexsort(ranks[::-1])[0]
        sectors, excess = [], int(ranks[_EXCESS, best])
        for step, (labels, choices) in zip(reversed(self._steps), reversed(trail), strict=True):
            sectors.append(tuple(np.flatnonzero(step.opened[choices[best]]).tolist()))
            best = labels[best]
        return sectors[::-1], excess

    def _ranks(self, window: int, arcs: Ints) -> Ints:
        """Excess, crowding, staffing, changes, and less for each published sector that is kept."""
        problem, step = self._problem, self._steps[window]
        crowding = step.opened @ np.rint(problem.crowding[window]).astype(np.int64)
        kept = step.opened[:, list(problem.published.get(window, ()))].sum(axis=1)
        choice = step.choice[arcs]
        staffing = self._staffing[window][choice]
        return np.array([step.excess[arcs], crowding[choice], staffing, step.is_change[arcs], -kept[choice]])

    def _relax(self) -> _Path | None:
        """At the price that gives the highest bound. None if no path keeps to the budget."""
        rich = self._cheapest(0.0)
        if rich is None or self._budget is None or rich.staffing <= self._budget:
            return rich
        lean = self._cheapest(1.0 + sum(int(step.excess.max()) for step in self._steps))
        if lean is None or lean.staffing > self._budget:
            return None
        while path := self._cheapest(price := (lean.excess - rich.excess) / (rich.staffing - lean.staffing)):
            if path.excess - lean.excess > price * (lean.staffing - path.staffing) - _ROUNDING:
                return path
            lean, rich = (path, rich) if path.staffing <= self._budget else (lean, path)
        return None

    def _cheapest(self, price: float) -> _Path | None:
        ahead = [np.zeros(self._steps[-1].targets)]
        for step, staffing in zip(reversed(self._steps), reversed(self._staffing), strict=True):
            least = np.full(step.sources, np.inf)
            np.minimum.at(
                least, step.source, step.excess + (price * staffing)[step.choice] + ahead[0][step.target]
            )
            ahead.insert(0, least)
        if np.isinf(ahead[0][0]):
            return None
        state = excess = spent = 0
        for step, staffing, rest in zip(self._steps, self._staffing, ahead[1:], strict=True):
            arcs = slice(*np.searchsorted(step.source, np.array([state, state + 1], step.source.dtype)))
            costs = step.excess[arcs] + price * staffing[step.choice[arcs]] + rest[step.target[arcs]]
            arc = arcs.start + costs.argmin()
            state, excess, spent = (
                step.target[arc],
                excess + step.excess[arc],
                spent + staffing[step.choice[arc]],
            )
        return _Path(int(excess), int(spent), price, ahead)


def _within(step: Step, most: int) -> Step:
    if (fits := step.opened.sum(axis=1) <= most).all():
        return step
    kept = fits[step.choice]
    columns = ("source", "target", "choice", "excess", "is_change")
    return step._replace(**{name: getattr(step, name)[kept] for name in columns})


def _leaving(step: Step, states: Ints) -> tuple[Ints, Ints]:
    """Each arc that leaves one of some states: the place of that state among them, and the arc."""
    first, last = np.searchsorted(step.source, np.array([states, states + 1], step.source.dtype))
    places = np.repeat(np.arange(len(states)), last - first)
    return places, np.arange(len(places)) + (last - np.cumsum(last - first))[places]
