"""What gives way in service, where a clash must not bring the plan to a halt.

The rules come before orders and positions. So those wait until what is in force has lasted long enough.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sectord.solver.cp_sat import Stop
from sectord.solver.scheme import ClashError, Scheme, SchemeProblem, best_scheme, can_hold


def nearest_scheme(problem: SchemeProblem, clash: ClashError, stop: Stop) -> Scheme:
    """The best scheme under the least concession that leaves one."""
    for concession in _concessions(problem):
        if can_hold(concession):
            return best_scheme(concession, stop)._replace(proved=False)
    raise clash


def _concessions(problem: SchemeProblem) -> Iterator[SchemeProblem]:
    first, anyhow = problem.passed, np.zeros_like(problem.fewest)
    in_force = len(problem.given.get(first - 1, ()))
    waited = problem.edges[:-1] - problem.edges[first]
    for wait in waited[first:][
        waited[first:] < max(problem.min_sector_seconds, problem.min_configuration_seconds)
    ]:
        most = np.where(waited <= wait, np.maximum(problem.most, in_force), problem.most)
        yield replace(problem, fewest=np.where(waited <= wait, anyhow, problem.fewest), most=most)
    yield replace(problem, fewest=anyhow)
    brief = replace(problem, min_configuration_seconds=0.0, min_sector_seconds=0.0)
    yield brief
    for more in range(len(problem.members)):
        yield replace(brief, fewest=anyhow, most=problem.most + more)
