"""An opening scheme in CP. It takes any centre, and is slower than a shortest path."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from sectord.arrays import Ints
from sectord.solver.cp_sat import Stop, repeatable, solve
from sectord.solver.formula import FALSE, TRUE, Formula, Literal, Terms
from sectord.solver.schemes.problem import PER_ENTRY, Period, Scheme, SchemeProblem, entries_over

_MOST_WEIGHT = 10**9
"""Beyond this, the floats of the relaxation lose sight of the lowest rank."""


class SchemeModel:
    def __init__(self, problem: SchemeProblem) -> None:
        self.problem, self.formula = problem, Formula()
        formula, windows = self.formula, range(len(problem.edges) - 1)
        self.open, chosen = map(list, zip(*map(self._window, windows), strict=True))
        openings = [self._runs(each, problem.min_sector_seconds) for each in zip(*self.open, strict=True)]
        starts = [self._runs(each, problem.min_configuration_seconds) for each in zip(*chosen, strict=True)]
        self.changes = [
            formula.surplus([*([(1, each[w])] for each in openings), [(1, each[w]) for each in starts]], 1)
            for w in windows
        ]
        changed = [w for w in windows[1 : problem.passed] if self.open[w] != self.open[w - 1]]
        self.changes[: problem.passed] = [
            TRUE if [w] == changed[-1:] else FALSE for w in range(problem.passed)
        ]
        for window in windows[problem.passed :]:
            formula.bound(self._lately(self.changes, window, problem.min_configuration_seconds), most=1)
        self.lengths, budget = problem.lengths
        self.staffing = self._weighted(np.outer(self.lengths, np.ones(len(problem.members), int)))
        if budget is not None:
            formula.bound(self.staffing, most=budget)
        self.excess = [term for period in problem.periods for term in self._excess(period)]

    def best(self, stop: Stop) -> Scheme | None:
        """A scheme that keeps the rules is found if there is one, however soon the search is stopped."""
        formula, values, proved = self.formula, list[int](), True
        for price in self._prices():
            formula.minimize(price)
            response = solve(formula, np.inf, _parameters(), stop)
            formula.hints = values = list(response.solution) or values or self.any_solution()
            if not values:
                return None
            if not (proved := response.status == sat.CpSolverStatus.OPTIMAL):
                break
            formula.bound(price, most=formula.hint_of(price))
        return Scheme(
            [tuple(s for s, each in enumerate(row) if formula.hint(each)) for row in self.open], proved
        )

    def least_excess(self, stop: Stop) -> int | None:
        self.formula.minimize(self.excess)
        response = solve(self.formula, np.inf, _parameters(), stop)
        return round(response.objective_value) if response.status == sat.CpSolverStatus.OPTIMAL else None

    def _prices(self) -> list[Terms]:
        """The ranks, to be minimized in turn. As many as fit in one number are: that is much quicker."""
        problem, published = self.problem, self.problem.published
        crowding = np.rint(problem.crowding).astype(int)
        kept = [(-1, self.open[window][sector]) for window, each in published.items() for sector in each]
        prices, weight = [self.excess], 1
        for terms, values in (
            (self._weighted(crowding), int(np.abs(crowding).sum()) + 1),
            (self.staffing, int(self.lengths.sum()) * problem.members.shape[1] + 1),
            ([(1, change) for change in self.changes], len(self.changes) + 1),
            (kept, len(kept) + 1),
        ):
            weight *= values
            if weight > _MOST_WEIGHT:
                prices, weight = [*prices, []], 1
            prices[-1] = [*((values * factor, literal) for factor, literal in prices[-1]), *terms]
        return prices

    def any_solution(self) -> list[int]:
        """Empty if there is none. Looking for few sectors is the quickest way to one within a budget."""
        parameters = _parameters()
        parameters.stop_after_first_solution = True
        parameters.linearization_level = 2 * (self.problem.budget_seconds is not None)
        self.formula.minimize(self.staffing)
        response = solve(self.formula, np.inf, parameters)
        return list(response.solution)

    def _window(self, window: int) -> tuple[list[Literal], list[Literal]]:
        """Whether each sector is open in it, and each configuration."""
        problem, formula = self.problem, self.formula
        sectors, configurations = range(len(problem.members)), problem.configurations or ()
        if (given := problem.given.get(window)) is not None:
            opened = [TRUE if sector in given else FALSE for sector in sectors]
            chosen = [TRUE if set(each) == set(given) else FALSE for each in configurations]
        else:
            opened, chosen = ([formula.boolean(False) for _ in each] for each in (sectors, configurations))
            for holders in problem.members.T:
                formula.exactly_one([opened[sector] for sector in np.flatnonzero(holders).tolist()])
            if configurations:
                formula.exactly_one(chosen)
                for sector in sectors:
                    users = [(1, c) for c, each in zip(chosen, configurations, strict=True) if sector in each]
                    formula.bound([*users, (-1, opened[sector])], 0, 0)
        if window >= problem.passed:
            # Apart, since the two may well contradict each other.
            formula.bound([(1, each) for each in opened], least=int(problem.fewest[window]))
            formula.bound([(1, each) for each in opened], most=int(problem.most[window]))
        return opened, chosen

    def _runs(self, opened: Sequence[Literal], seconds: float) -> list[Literal]:
        """Whether a run begins with each window. One that has begun goes on for so many seconds."""
        formula, passed = self.formula, self.problem.passed
        starts = [FALSE]
        for window, (before, now) in enumerate(pairwise(opened), 1):
            if window < passed:
                starts.append(TRUE if before == FALSE and FALSE not in opened[window:passed] else FALSE)
            else:
                starts.append(formula.surplus([[(1, now), (-1, before)]], 1))
                formula.bound([*self._lately(starts, window, seconds), (-1, now)], most=0)
        return starts

    def _lately(self, events: Sequence[Literal], window: int, seconds: float) -> Terms:
        """How many there were as a window begins, and less than so many seconds before."""
        first = int(np.searchsorted(self.problem.openings, self.problem.edges[window] - seconds, "right"))
        return [(1, event) for event in events[min(first, window) : window + 1]]

    def _excess(self, period: Period) -> Terms:
        price: Terms = []
        surplus = period.surplus
        mosts, wholes = entries_over(surplus.clip(0).sum(0)).tolist(), entries_over(surplus.sum(0)).tolist()
        for sector, (by_window, most, whole) in enumerate(
            zip(surplus.T.tolist(), mosts, wholes, strict=True)
        ):
            terms = [(each, self.open[w][sector]) for w, each in enumerate(by_window, period.first)]
            if most:
                # The relaxation does not round. So it is told the excess of a sector that is open throughout,
                # and the most that closing it in each window can take off that.
                less = [(-min(whole, -(-each // PER_ENTRY)), ~opened) for each, opened in terms if each > 0]
                rounded = [(PER_ENTRY * entries, literal) for entries, literal in [(whole, TRUE), *less]]
                sums = [[*terms, (-PER_ENTRY // 2, TRUE)], rounded]
                price.append((1, self.formula.surplus(sums, most, unit=PER_ENTRY)))
        return price

    def _weighted(self, factors: Ints) -> Terms:
        """The open sectors, each with its factor by window and sector."""
        return [(int(factors[w, s]), self.open[w][s]) for w, s in np.argwhere(factors).tolist()]


def _parameters() -> sat.SatParameters:
    """The relaxation is solved to the end, and leads the search."""
    parameters = repeatable(0)
    parameters.linearization_level, parameters.root_lp_iterations = 2, 10**6
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.search_branching = sat.SatParameters.SearchBranching.LP_SEARCH
    return parameters
