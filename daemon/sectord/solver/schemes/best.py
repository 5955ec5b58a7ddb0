"""The choice of the day where a centre gives all candidates. It is then a proof: the best opening scheme."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sectord.arrays import Ints
from sectord.errors import NoAnswerError
from sectord.solver.cp_sat import Stop, never
from sectord.solver.schemes.cp_model import SchemeModel
from sectord.solver.schemes.paths import Paths
from sectord.solver.schemes.problem import Scheme, SchemeProblem
from sectord.solver.schemes.states import find_steps


class ClashError(NoAnswerError):
    def __init__(self, rules: Sequence[str]) -> None:
        super().__init__(f"these cannot all hold: {', '.join(rules)}")
        self.rules = tuple(rules)
        """Without any one of them, the others could hold."""


def best_scheme(problem: SchemeProblem, stop: Stop = never) -> Scheme:
    """A scheme that keeps the rules is found in any case, however soon the search is stopped."""
    steps = find_steps(problem, stop)
    scheme = SchemeModel(problem).best(stop) if steps is None else Paths(problem, steps).best()
    if scheme is None:
        raise ClashError(_clash(problem))
    return scheme


def least_excesses(problem: SchemeProblem, rosters: Sequence[Ints], stop: Stop = never) -> list[int | None]:
    """For each of some other `most`: the fewest entries above capacity, if that is proved."""
    steps = find_steps(replace(problem, most=np.max(rosters, axis=0)), stop) if rosters else None
    others = (replace(problem, most=most) for most in rosters)
    if steps is None:
        return [None if stop() else SchemeModel(other).least_excess(stop) for other in others]
    return [Paths(other, steps).least_excess() for other in others]


def can_hold(problem: SchemeProblem) -> bool:
    rules = replace(problem, periods=())
    steps = find_steps(rules, never)
    return bool(SchemeModel(rules).any_solution()) if steps is None else Paths(rules, steps).exists()


def _clash(problem: SchemeProblem) -> list[str]:
    """Drop each rule in turn, and for good if the others still cannot hold."""
    fewest, most = np.zeros_like(problem.fewest), np.full_like(problem.most, len(problem.members))
    past = {window: sectors for window, sectors in problem.given.items() if window < problem.passed}
    dropping: dict[str, dict[str, Any]] = {
        "orders": {"given": past, "fewest": fewest},
        "min_sector_minutes": {"min_sector_seconds": 0.0},
        "min_configuration_minutes": {"min_configuration_seconds": 0.0},
        "budget": {"budget_seconds": None},
        "positions": {"most": most},
        "configurations": {"configurations": None},
    }
    rules = []
    for rule, changes in dropping.items():
        if can_hold(without := replace(problem, **changes)):
            rules.append(rule)
        else:
            problem = without
    return rules or ["sectors"]
