from collections import Counter

import numpy as np
import pytest

from sectord.settings import Settings
from sectord.solver.exact.columns import list_columns
from sectord.solver.exact.cost import cost_of
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.exact.infeasibility import Decision
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.proof import solve_exactly
from tests.solver.exhaustive import best_cost, is_connected, slow_cost
from tests.solver.graphs import graph_of, random_case

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("strict", [False, True])
def test_the_optimum_is_that_of_an_exhaustive_search_on_200_graphs(strict):
    kinds = Counter()
    for seed in range(200):
        problem, settings, change, start = random_case(seed, strict=strict)
        graph, sectors = problem.graph, problem.sectors
        best = best_cost(graph, sectors, settings, change)

        found = solve_exactly(problem, start, seed, effort=10)

        assert found.optimal, seed
        assert is_connected(graph, found.partition, sectors), seed
        assert slow_cost(graph, found.partition, sectors, settings, change) == best, seed
        assert found.cost == pytest.approx(best), seed
        assert found.bound == pytest.approx(best[-1]), seed
        if strict:
            decision = Decision(problem, start, 10)
            assert decision.impossible == any(best[:3]), seed
            assert decision.impossible or cost_of(problem, decision.partition).feasible, seed
        kinds[next((rank for rank in range(3) if best[rank]), "feasible")] += 1
    assert min(kinds[kind] for kind in (0, 1, "feasible", *[2] * strict)) >= 15, kinds


def test_selecting_from_columns_gives_the_optimum_of_the_model_of_blocks():
    compared = 0
    for seed in range(1, 60):
        problem, _, _, start = random_case(seed, blocks=13, strict=seed % 4 == 0)
        start = cp_loop(problem, start, seed, 6)
        if problem.sectors > 2 and cost_of(problem, start).feasible and list_columns(problem, 10**6):
            one, other = (solve_exactly(problem, start, seed, 10, by_columns=way) for way in (True, False))
            assert one.optimal
            assert (one.cost, one.bound) == (other.cost, other.bound), seed
            compared += 1
    assert compared >= 10


def test_without_time_for_a_proof_it_claims_none_and_keeps_the_start():
    problem, settings, change, start = random_case(1, blocks=60)

    found = solve_exactly(problem, start, 0, effort=1e-4)

    assert not found.optimal
    assert 0 <= found.bound < found.cost.price
    assert found.cost <= slow_cost(problem.graph, start, problem.sectors, settings, change)


def test_a_stop_ends_the_search_without_a_proof():
    problem, _, _, start = random_case(2, blocks=300)

    found = solve_exactly(problem, start, 0, effort=1e6, stop=lambda: True)

    assert not found.optimal
    assert is_connected(problem.graph, found.partition, problem.sectors)


def test_only_approved_groupings_are_chosen():
    # The free wall between blocks 1 and 2 is not approved, and that after block 0 cuts fewer flights.
    paths = [(0, [(0, 99), (1, 99)]), (0, [(2, 99), (3, 99)]), (9, [(2, 99), (3, 99)])]
    groupings = [frozenset(each) for each in ([0], [1, 2, 3], [0, 1, 2], [3], [0, 1])]
    problem = PartitionProblem(graph_of([1] * 4, paths=paths), 2, Settings(), groupings=groupings)

    found = solve_exactly(problem, np.array([0, 0, 0, 1]), 0, effort=10)

    assert found.optimal
    assert found.cost.price == 1
    assert (found.partition == found.partition[0]).tolist() == [True, False, False, False]
