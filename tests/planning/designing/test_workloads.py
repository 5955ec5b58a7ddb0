import numpy as np
import pytest

from sectord.graph.blocked import BlockedAirspace
from sectord.graph.slivers import fit_blocks
from sectord.planning.designer import Season, Workloads, find_workloads
from sectord.settings import Settings
from tests.builders import airspace_of, box, eastbound, hour, traffic_of


def test_capacity_and_room_to_grow_of_flights_that_never_meet():
    """Each is 90 s of monitoring in the box and 45 s in a half, and 30 s of coordination in either."""
    plain = airspace_of()
    blocks = fit_blocks({"W": (box(east=2),), "E": (box(west=2),)}, plain, 500, "blocks")
    catalogue = {"ALL": frozenset({0, 1}), "W": frozenset({0}), "E": frozenset({1})}
    airspace = BlockedAirspace(plain.name, plain.volumes, blocks, catalogue)
    traffic = traffic_of(*(eastbound(f"F{n}", 10 + 140 * n, level=250 + 10 * n) for n in range(12)))
    found = find_workloads(Season(traffic, [[hour()]], None), airspace, Settings(graph={"blocks": "blocks"}))
    assert found.entries.ravel().tolist() == [12, 12, 12]
    assert found.capacities(0.7) == pytest.approx([2520 / 120, 2520 / 75, 2520 / 75], rel=0.005)
    times, sector, window = found.first_overload(0.7)
    assert (times, sector > 0, window) == (pytest.approx(2520 / 900, rel=0.005), True, hour())


def test_conflicts_grow_as_the_square_and_the_best_configuration_counts():
    members = np.array([[1, 1], [1, 0], [0, 1]], bool)
    routine, conflict = (
        np.array([[2000, 1000], [1000, 600], [1000, 600]]),
        np.array([[50, 330], [0, 0], [50, 330]]),
    )
    found = Workloads([hour(0), hour(1)], members, np.full((3, 2), 20.0), routine * 1.0, conflict * 1.0)
    assert found.first_overload(0.7) == (pytest.approx(2.0), 2, hour(1))  # 2 * 600 + 4 * 330 = 2520
    capacity = found.capacities(0.7)[2]
    assert 40 * capacity + 190 * (capacity / 20) ** 2 == pytest.approx(2520)
