"""The choice of the day where a centre gives all candidates. It is then a proof: the best opening scheme."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from sectord.arrays import Bools, Floats, Ints
from sectord.errors import NoAnswerError
from sectord.solver.cp_sat import Stop, never, repeatable, solve
from sectord.solver.formula import FALSE, TRUE, Formula, Literal, Terms

_PER_ENTRY = 3600
"""A whole capacity times a whole number of seconds is then a whole number."""
_MOST_WEIGHT = 10**9
"""Beyond this, the floats of the relaxation lose sight of the lowest rank."""


class Period(NamedTuple):
    """One count of entries. Its tables are by window, from the `first` that it overlaps, and by sector."""

    first: int
    entries: Ints
    allowed: Floats
    """The capacity times the hours that the window shares with the period."""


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


class Scheme(NamedTuple):
    sectors: list[tuple[int, ...]]
    proved: bool


class ClashError(NoAnswerError):
    def __init__(self, rules: Sequence[str]) -> None:
        super().__init__(f"these cannot all hold: {', '.join(rules)}")
        self.rules = tuple(rules)
        """Without any one of them, the others could hold."""


def best_scheme(problem: SchemeProblem, stop: Stop = never) -> Scheme:
    """A scheme that keeps the rules is found in any case, however soon the search is stopped."""
    model = _Model(problem)
    formula, values, proved = model.formula, list[int](), True
    for price in model.prices():
        formula.minimize(price)
        response = solve(formula, np.inf, _parameters(), stop)
        formula.hints = values = list(response.solution) or values or model.any_solution()
        if not values:
            raise ClashError(_clash(problem))
        if not (proved := response.status == sat.CpSolverStatus.OPTIMAL):
            break
        formula.bound(price, most=formula.hint_of(price))
    sectors = [tuple(sector for sector, each in enumerate(row) if formula.hint(each)) for row in model.open]
    return Scheme(sectors, proved)


def least_excess(problem: SchemeProblem, stop: Stop = never) -> int | None:
    """The fewest entries above capacity, summed over all counts. None unless it is proved."""
    model = _Model(problem)
    model.formula.minimize(model.excess)
    response = solve(model.formula, np.inf, _parameters(), stop)
    return round(response.objective_value) if response.status == sat.CpSolverStatus.OPTIMAL else None


def can_hold(problem: SchemeProblem) -> bool:
    return bool(_Model(problem).any_solution())


def _parameters() -> sat.SatParameters:
    """The relaxation is nearly exact, so it is solved to the end, and leads the search."""
    parameters = repeatable(0)
    parameters.linearization_level, parameters.root_lp_iterations = 2, 10**6
    parameters.cp_model_probing_level = parameters.symmetry_level = 0
    parameters.search_branching = sat.SatParameters.SearchBranching.LP_SEARCH
    return parameters


def _clash(problem: SchemeProblem) -> list[str]:
    """Drop each rule in turn, and for good if the others still cannot hold."""
    fewest, most = np.zeros_like(problem.fewest), np.full_like(problem.most, len(problem.members))
    past = {window: sectors for window, sectors in problem.given.items() if window < problem.passed}
    rules = []
    for rule, without in (
        ("orders", lambda each: replace(each, given=past, fewest=fewest)),
        ("min_sector_minutes", lambda each: replace(each, min_sector_seconds=0.0)),
        ("min_configuration_minutes", lambda each: replace(each, min_configuration_seconds=0.0)),
        ("budget", lambda each: replace(each, budget_seconds=None)),
        ("positions", lambda each: replace(each, most=most)),
        ("configurations", lambda each: replace(each, configurations=None)),
    ):
        if not can_hold(without(problem)):
            problem = without(problem)
        else:
            rules.append(rule)
    return rules or ["sectors"]


class _Model:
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
        seconds = np.rint(np.diff(problem.edges)).astype(int)
        unit = int(np.gcd.reduce(seconds))
        self.lengths = seconds // unit
        self.staffing = self._weighted(np.outer(self.lengths, np.ones(len(problem.members), int)))
        if problem.budget_seconds is not None:
            formula.bound(self.staffing, most=int(problem.budget_seconds / unit + 1e-6))
        self.excess = [term for period in problem.periods for term in self._excess(period)]

    def prices(self) -> list[Terms]:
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
            formula.bound(
                [(1, each) for each in opened], int(problem.fewest[window]), int(problem.most[window])
            )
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
        first = int(np.searchsorted(self.problem.edges, self.problem.edges[window] - seconds, "right"))
        return [(1, event) for event in events[min(first, window) : window + 1]]

    def _excess(self, period: Period) -> Terms:
        """What is allowed is rounded half up, so the excess is the surplus less a half, rounded up."""
        price: Terms = []
        surplus = np.rint(_PER_ENTRY * (period.entries - period.allowed)).astype(int)
        for sector, by_window in enumerate(surplus.T.tolist()):
            terms = [(each, self.open[w][sector]) for w, each in enumerate(by_window, period.first)]
            if most := _entries(sum(max(each, 0) for each in by_window)):
                # The relaxation does not round. So it is told the excess of a sector that is open throughout,
                # and the most that closing it in each window can take off that.
                whole = _entries(sum(by_window))
                less = [(-min(whole, -(-each // _PER_ENTRY)), ~opened) for each, opened in terms if each > 0]
                rounded = [(_PER_ENTRY * entries, literal) for entries, literal in [(whole, TRUE), *less]]
                sums = [[*terms, (-_PER_ENTRY // 2, TRUE)], rounded]
                price.append((1, self.formula.surplus(sums, most, unit=_PER_ENTRY)))
        return price

    def _weighted(self, factors: Ints) -> Terms:
        """The open sectors, each with its factor by window and sector."""
        return [(int(factors[w, s]), self.open[w][s]) for w, s in np.argwhere(factors).tolist()]


def _entries(surplus: int) -> int:
    return max(-((_PER_ENTRY // 2 - surplus) // _PER_ENTRY), 0)
