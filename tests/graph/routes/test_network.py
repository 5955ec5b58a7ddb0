import numpy as np
import pytest

from sectord.graph.routes.blocks import count_near_vertices, find_route_blocks
from sectord.graph.routes.network import find_network
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, eastbound, hour, traffic_of
from tests.graph.builders import routed

SETTINGS, AIRSPACE = Settings(), airspace_of()
EAST = (("W", -1, 0), ("A", 1, 0), ("B", 3, 0), ("E", 5, 0))
NORTH = (("S", 2, -2), ("N", 2, 2))


def network_of(*flights):
    traffic = traffic_of(*flights)
    demand = find_demand(traffic, AIRSPACE, SETTINGS.workload).during(hour())
    return find_network(traffic, demand, AIRSPACE, hour()), demand


def described(network):
    return {(v.name or v.kind, round(v.longitude, 2), round(v.latitude, 2)) for v in network.vertices}


def graph_of(network, demand, sectors=(AIRSPACE.volumes,)):
    blocks = find_route_blocks(network, AIRSPACE, sectors, demand)
    order = np.lexsort((blocks.anchors[:, 0], blocks.slab))
    return blocks, blocks.graph(demand, hour(), SETTINGS), order


def test_vertices_are_the_beacons_inside_and_the_crossings_of_routes():
    network, _ = network_of(routed("1", 0, 300, *EAST), routed("2", 0, 350, *NORTH))

    assert described(network) == {("A", 1, 0), ("B", 3, 0), ("crossing", 2, 0)}
    assert network.edges == [(0, 2), (1, 2)]
    assert set(network.junctions) == {2}


def test_beacons_that_share_a_name_are_two_vertices():
    network, _ = network_of(routed("1", 0, 300, ("W", -1, 0), ("X", 1, 0), ("X", 3, 0), ("E", 5, 0)))

    assert described(network) == {("X", 1, 0), ("X", 3, 0)}


def test_a_route_over_a_beacon_that_it_does_not_name_runs_through_it():
    network, _ = network_of(routed("1", 0, 300, *EAST), routed("2", 0, 350, EAST[0], EAST[-1]))

    assert network.edges == [(0, 1)]
    assert not len(network.junctions)


def test_a_flight_with_no_beacon_inside_still_has_a_vertex():
    network, _ = network_of(eastbound("free", latitude=0.5), routed("1", 0, 300, *EAST))

    assert ("segment", 2, 0.5) in described(network)


def test_flows_meet_at_a_vertex_only_if_both_pass_it_in_the_window():
    network, _ = network_of(routed("1", 0, 300, *EAST), routed("late", 2900, 350, *NORTH))

    assert ("crossing", 2, 0) in described(network)
    assert not len(network.junctions)


def test_monitoring_is_split_between_the_ends_of_an_edge():
    network, demand = network_of(routed("1", 0, 300, ("W", -1, 0), ("A", 0.5, 0), ("B", 2.5, 0), ("E", 5, 0)))

    _, graph, order = graph_of(network, demand)

    # A degree is 22.5 s of monitoring. Each end has a degree of the edge, and its way to the outline.
    assert graph.workload[order] == pytest.approx([1.5 * 22.5, 2.5 * 22.5], abs=0.2)


def test_a_conflict_far_from_any_vertex_gets_its_own():
    network, demand = network_of(routed("1", 0, 300, *EAST), routed("2", 0, 300, *EAST[::-1]))

    _, graph, order = graph_of(network, demand)

    assert described(network) == {("A", 1, 0), ("B", 3, 0), ("conflict", 2, 0)}
    assert graph.workload[order] == pytest.approx([67.5, 45 + 60, 67.5], abs=0.3)


def test_a_vertex_is_a_block_in_each_slab():
    network, demand = network_of(routed("1", 0, 250, *EAST), routed("2", 0, 350, *EAST))

    blocks, graph, order = graph_of(network, demand, [(box(upper=300),), (box(lower=300),)])

    assert blocks.anchors[order].round(2).tolist() == [[1, 0, 250], [3, 0, 250], [1, 0, 350], [3, 0, 350]]
    assert (len(graph.edges), blocks.sideways.sum()) == (4, 2)


@pytest.mark.parametrize(("wall", "near"), [(2.07, 1), (2.1, 0), (3.01, 0)])
def test_only_a_vertex_where_flows_meet_can_be_too_near_a_wall(wall, near):
    network, _ = network_of(routed("1", 0, 300, *EAST), routed("2", 0, 350, *NORTH))

    assert count_near_vertices(network, [(box(east=wall),), (box(west=wall),)], 5) == near
