"""RKL and the CP loop make the same promises."""

from functools import partial

import numpy as np
import pytest

from sectord.settings import Settings
from sectord.solver.exact.cost import cost_of, rank
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.exact.gains import move
from sectord.solver.exact.problem import Problem
from sectord.solver.exact.state import ranks_of, state_of
from sectord.solver.rkl import rkl
from tests.solver.exhaustive import is_connected, slow_cost
from tests.solver.graphs import graph_of, random_case

either = pytest.mark.parametrize("search", [rkl, partial(cp_loop, size=12)], ids=["rkl", "cp_loop"])


@either
def test_the_result_is_connected_repeatable_never_worse_and_mostly_better(search):
    better = 0
    for seed in range(30):
        problem, _, _, start = random_case(seed, blocks=30, strict=seed % 3 == 0)
        untouched = start.copy()

        found = search(problem, start, seed)

        assert is_connected(problem.graph, found, problem.sectors)
        assert cost_of(problem, found) <= cost_of(problem, start)
        assert (start == untouched).all()
        assert (found == search(problem, start, seed)).all()
        better += cost_of(problem, found) < cost_of(problem, start)
    assert better >= 25


@either
def test_an_overloaded_start_is_repaired(search):
    problem = Problem(graph_of([400] * 12), 2, Settings())

    assert search(problem, np.array([0] * 11 + [1]), 0).tolist() == [0] * 6 + [1] * 6


@either
def test_two_blocks_are_swapped_where_neither_can_move_alone(search):
    edges = [(a, b) for a in range(6) for b in range(a)]
    paths = [(0, [(a, 100), (b, 100)]) for a, b in [(0, 1), (1, 5), (3, 4), (4, 2)]]
    problem = Problem(graph_of([500] * 6, edges, paths), 2, Settings())

    assert cost_of(problem, search(problem, np.array([0, 0, 0, 1, 1, 1]), 0)) == (0, 0, 0, 0)


@either
def test_a_sector_is_not_parted_to_save_handoffs(search):
    # Blocks 0 and 2 touch only block 1, with which nothing is gained by staying.
    paths = [(0, [(1, 100), (3, 100)])] * 3
    change = np.array([[0, 9], [0, 0], [0, 9], [9, 0]])
    problem = Problem(graph_of([0] * 4, [(0, 1), (1, 2), (1, 3)], paths), 2, Settings(), change)

    assert search(problem, np.array([0, 0, 0, 1]), 0).tolist() == [0, 0, 0, 1]


@either
def test_one_sector_with_no_traffic_stays_as_it_is(search):
    assert search(Problem(graph_of([0]), 1, Settings()), np.array([0]), 0).tolist() == [0]


def test_the_loop_keeps_to_the_given_sectors_and_stops_when_told():
    problem = Problem(graph_of([500] * 9), 3, Settings())
    start = np.array([0] * 6 + [1] + [2] * 2)

    assert cp_loop(problem, start, 0, sectors=[1, 2])[:6].tolist() == [0] * 6
    assert cp_loop(problem, start, 0, stop=lambda: True).tolist() == start.tolist()
    assert cost_of(problem, cp_loop(problem, start, 0, rounds=8)).feasible


def test_running_totals_stay_true_over_many_moves():
    for seed in range(20):
        problem, settings, change, start = random_case(seed, blocks=20, strict=True)
        state, random = state_of(problem, start), np.random.default_rng(seed)
        for block in random.integers(20, size=50).tolist():
            target = (state.sector[block] + random.integers(1, problem.sectors)) % problem.sectors
            move(problem.tables, problem.rules, state, block, int(target))

        assert ranks_of(problem.rules, state) == rank(problem, state.sector)
        expected = slow_cost(problem.graph, state.sector, problem.sectors, settings, change)
        assert cost_of(problem, state.sector) == pytest.approx(expected)
