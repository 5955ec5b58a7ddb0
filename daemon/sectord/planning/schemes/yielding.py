"""What gives way in service, where a clash must not bring the plan to a halt.

The rules come before pins and positions, so those wait until what is open has lasted long enough.
Only a lock cuts it short.
"""

from dataclasses import replace

from sectord.solver.cp_sat import Stop
from sectord.solver.schemes.best import best_scheme, can_hold
from sectord.solver.schemes.problem import Scheme, SchemeProblem


def nearest_scheme(problem: SchemeProblem, stop: Stop) -> Scheme:
    """Something gives way only in the windows that no scheme can reach otherwise."""
    for window in range(problem.passed, len(problem.most)):
        while not can_hold(problem.up_to(window + 1)):
            problem = _give_way(problem, window, stop)
    return best_scheme(problem, stop)._replace(proved=False)


def _give_way(problem: SchemeProblem, window: int, stop: Stop) -> SchemeProblem:
    fewest, most = problem.fewest.copy(), problem.most.copy()
    if window in problem.given:
        before = dict(enumerate(best_scheme(problem.up_to(window), stop).sectors))
        return replace(problem, given={**before, **problem.given}, passed=window + 1)
    if fewest[window] > 1:
        fewest[window] -= 1
    elif most[window] < len(problem.members):
        most[window] += 1
    else:  # What is open is none of the centre's configurations, and so cannot go on.
        return replace(problem, min_configuration_seconds=0.0, min_sector_seconds=0.0)
    return replace(problem, fewest=fewest, most=most)
