import numpy as np

from sectord.settings import Settings
from sectord.solver.exact.infeasibility import Decision, Requirement
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.violations import Constraint
from tests.solver.graphs import graph_of, random_case

STRICT = Settings(graph={"strict": True})
START = np.array([0, 1, 1, 1])


def test_balance_clashes_with_a_conflict_on_the_only_balanced_wall():
    graph = graph_of([500] * 4, paths=[(0, [(0, 10), (1, 99)])], groups=[(2, 3), (1, 2)])

    assert Decision(PartitionProblem(graph, 2, STRICT), START, 10).core() == [
        Requirement(Constraint.BALANCE),
        Requirement(Constraint.DISTANCE, ("C1",)),
    ]


def test_flights_alone_can_rule_out_every_wall():
    paths = [(0, [(0, 99), (1, 99), (0, 99)]), (0, [(1, 10), (2, 10), (3, 10)]), (0, [(3, 99)])]
    lax = Settings(graph={"strict": True}, limits={"imbalance": 1})

    clash = Decision(PartitionProblem(graph_of([1] * 4, paths=paths), 2, lax), START, 10).core()

    assert set(clash) == {
        Requirement(Constraint.CONVEXITY, ("F0",)),
        Requirement(Constraint.CROSSING_TIME, ("F1",)),
    }


def test_there_is_no_clash_where_an_answer_exists_or_time_runs_out():
    problem, _, _, start = random_case(5, blocks=60, strict=True)

    possible, hurried = (
        Decision(PartitionProblem(graph_of([500] * 4), 2, STRICT), START, 10),
        Decision(problem, start, 1e-9),
    )

    assert (possible.impossible, possible.partition.tolist()) == (False, [0, 0, 1, 1])
    assert (hurried.impossible, hurried.partition) == (False, None)
