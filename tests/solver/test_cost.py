import numpy as np
import pytest

from sectord.settings import Settings
from sectord.solver.exact.cost import PartitionCost, cost_of
from sectord.solver.exact.problem import PartitionProblem
from tests.solver.graphs import graph_of


def cost(graph, partition, change=None, /, **settings):
    return cost_of(
        PartitionProblem(graph, max(partition) + 1, Settings(weights={"violation": 5}, **settings), change),
        np.array(partition),
    )


def test_a_handoff_has_a_price_and_is_work_for_both_sectors():
    graph = graph_of([2500, 2490], paths=[(0, [(0, 100), (1, 100)])])

    # Each sector has an entry and an exit of 15 s, and may work 2520 s.
    assert cost(graph, [0, 1]) == PartitionCost(overload=10, imbalance=0, breaches=0, price=1)


def test_balance_is_kept_within_the_tolerance_and_waived_when_all_is_quiet():
    assert cost(graph_of([1800, 1200]), [0, 1]).imbalance == 0
    assert cost(graph_of([1900, 1100]), [0, 1], planner={"fluid": True}).imbalance == 200
    assert cost(graph_of([1200, 0]), [0, 1]).imbalance == 0
    assert cost(graph_of([1200, 0]), [0, 1], graph={"strict": True}).imbalance == 960


def test_convexity_is_broken_by_a_flight_that_comes_back():
    graph = graph_of([0] * 3, [(0, 1), (1, 2), (0, 2)], [(0, [(0, 100), (1, 100), (2, 100)])])

    assert cost(graph, [0, 1, 0]).price == 2 + 5
    assert cost(graph, [0, 1, 1]).price == 1


def test_a_visit_before_the_window_is_remembered_but_its_handoff_is_not_counted():
    graph = graph_of([0] * 2, paths=[(-150, [(0, 100), (1, 100), (0, 100)])])

    assert cost(graph, [0, 1]).price == 1 + 5


def test_the_minimum_crossing_time_adds_up_the_stays_of_a_visit():
    graph = graph_of([0] * 3, paths=[(0, [(0, 30), (1, 30), (2, 100)]), (0, [(2, 10)])])

    assert cost(graph, [0, 1, 1]).price == 1 + 5
    assert cost(graph, [0, 0, 1]).price == 1


def test_only_a_binding_group_is_a_breach_of_a_strict_problem():
    graph = graph_of([10] * 4, groups=[(0, 1), (1, 2)], advisory=1)
    strict = {"graph": {"strict": True}, "limits": {"imbalance": 1}}

    assert cost(graph, [0, 1, 1, 1], **strict)[2:] == (0, 5)
    assert cost(graph, [0, 0, 1, 1], **strict)[2:] == (1, 5)
    assert cost(graph, [0, 0, 0, 1], **strict)[2:] == (0, 0)


def test_occupancy_counts_aircraft_at_one_moment():
    paths = [(0, [(0, 100)]), (50, [(1, 100)]), (60, [(0, 100)]), (100, [(1, 100)])]
    limits = {"occupancy": 2}

    assert cost(graph_of([0, 0], paths=paths), [0, 0], limits=limits).overload == 60
    assert cost(graph_of([0, 0], paths=paths), [0, 1], limits=limits).overload == 0


def test_a_seam_is_paid_once_and_a_change_for_each_block():
    graph = graph_of([0] * 4, [(0, 1), (2, 3), (0, 2), (1, 3)], seams=[0, 0, 1, 1], seam_cost=[3, 7])

    assert cost(graph, [0, 1, 0, 1]).price == 3
    assert cost(graph, [0, 1, 1, 1], np.array([[0.5, 0], [0, 0], [0, 0.25], [9, 0]])).price == 10.75


def test_what_is_no_partition_is_refused():
    with pytest.raises(ValueError, match="2 blocks into 2 sectors"):
        cost_of(PartitionProblem(graph_of([0, 0]), 2, Settings()), np.array([0, 2]))
