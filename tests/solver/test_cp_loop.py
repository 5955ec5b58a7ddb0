"""The CP loop by blocks."""

import numpy as np

from sectord.settings import Settings
from sectord.solver.exact.cost import cost_of, rank
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.exact.gains import gains_of
from sectord.solver.exact.problem import PartitionProblem
from tests.solver.exhaustive import is_connected
from tests.solver.graphs import graph_of, random_case


def test_the_result_is_connected_repeatable_never_worse_and_mostly_better():
    better = 0
    for seed in range(30):
        problem, _, _, start = random_case(seed, blocks=30, strict=seed % 3 == 0)
        untouched = start.copy()

        found = cp_loop(problem, start, seed, size=12)

        assert is_connected(problem.graph, found, problem.sectors)
        assert cost_of(problem, found) <= cost_of(problem, start)
        assert (start == untouched).all()
        assert (found == cp_loop(problem, start, seed, size=12)).all()
        better += cost_of(problem, found) < cost_of(problem, start)
    assert better >= 25


def test_an_overloaded_start_is_repaired():
    problem = PartitionProblem(graph_of([400] * 12), 2, Settings())

    assert cp_loop(problem, np.array([0] * 11 + [1]), 0).tolist() == [0] * 6 + [1] * 6


def test_two_blocks_are_swapped_where_neither_can_move_alone():
    edges = [(a, b) for a in range(6) for b in range(a)]
    paths = [(0, [(a, 100), (b, 100)]) for a, b in [(0, 1), (1, 5), (3, 4), (4, 2)]]
    problem = PartitionProblem(graph_of([500] * 6, edges, paths), 2, Settings())

    assert cost_of(problem, cp_loop(problem, np.array([0, 0, 0, 1, 1, 1]), 0)) == (0, 0, 0, 0)


def test_a_sector_is_not_parted_to_save_handoffs():
    # Blocks 0 and 2 touch only block 1, with which nothing is gained by staying.
    paths = [(0, [(1, 100), (3, 100)])] * 3
    change = np.array([[0, 9], [0, 0], [0, 9], [9, 0]])
    problem = PartitionProblem(graph_of([0] * 4, [(0, 1), (1, 2), (1, 3)], paths), 2, Settings(), change)

    assert cp_loop(problem, np.array([0, 0, 0, 1]), 0).tolist() == [0, 0, 0, 1]


def test_one_sector_with_no_traffic_stays_as_it_is():
    assert cp_loop(PartitionProblem(graph_of([0]), 1, Settings()), np.array([0]), 0).tolist() == [0]


def test_the_loop_keeps_to_the_given_sectors_and_stops_when_told():
    problem = PartitionProblem(graph_of([500] * 9), 3, Settings())
    start = np.array([0] * 6 + [1] + [2] * 2)

    assert cp_loop(problem, start, 0, sectors=[1, 2])[:6].tolist() == [0] * 6
    assert cp_loop(problem, start, 0, stop=lambda: True).tolist() == start.tolist()
    assert cost_of(problem, cp_loop(problem, start, 0, rounds=8)).feasible


def test_the_gain_of_a_move_is_what_it_takes_off_the_price():
    for seed in (1, 2, 4, 5):  # these have no seams
        problem, _, _, start = random_case(seed, blocks=20)
        gains = gains_of(problem, start)
        for block, sector in np.ndindex(gains.shape):
            moved = np.where(np.arange(20) == block, sector, start)
            assert gains[block, sector] == rank(problem, start)[-1] - rank(problem, moved)[-1]
