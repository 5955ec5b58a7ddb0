import numpy as np
import pytest
import shapely
from pyproj import Geod

from sectord.airspace.volumes import Volume
from sectord.workload.passages import find_passages
from sectord.workload.positions import positions_at
from tests.builders import NOON, airspace_of, box, eastbound, flight, traffic_of


def stays(airspace, *flights):
    passages = find_passages(traffic_of(*flights), airspace)
    assert all(np.diff(passages.select(np.array([i])).time).min() > 0 for i in range(len(passages)))
    return [
        pytest.approx(pair, abs=0.01)
        for pair in zip(passages.enters - NOON, passages.leaves - NOON, strict=True)
    ]


def test_a_leg_with_both_ends_outside_is_cut_between_whole_seconds():
    assert stays(airspace_of(), eastbound("A", enters=0.25)) == [(0.25, 1800.25)]


def test_a_hole_parts_a_flight_into_two_passages():
    ring = Volume(box().polygon.difference(shapely.box(1, -0.5, 2, 0.5)), 200, 400)
    assert stays(airspace_of(ring), eastbound("A")) == [(0, 450), (900, 1800)]


def test_each_volume_has_its_own_floor_and_their_common_wall_parts_nothing():
    stepped = airspace_of(box(east=2), box(west=2, lower=300))
    assert stays(stepped, eastbound("LOW", level=250), eastbound("HIGH", level=350)) == [(0, 900), (0, 1800)]


def test_a_climb_enters_by_the_floor_and_leaves_by_the_ceiling():
    assert stays(airspace_of(), flight("A", (0, 1, 0, 100), (800, 3, 0, 500))) == [(200, 600)]


def test_the_floor_is_inside_and_the_ceiling_is_not():
    assert stays(airspace_of(), eastbound("A", level=200)) == [(0, 1800)]
    assert stays(airspace_of(), eastbound("A", level=400)) == []


def test_a_track_that_lies_inside_is_kept_whole():
    assert stays(airspace_of(), flight("A", (10, 1, 0, 300), (20, 1, 0, 300), (470, 2, 0, 300))) == [
        (10, 470)
    ]


def test_the_end_of_one_flight_is_not_joined_to_the_start_of_the_next():
    west = flight("W", (0, -2, 0, 300), (450, -1, 0, 300))
    east = flight("E", (3000, 5, 0, 300), (3450, 6, 0, 300))
    assert stays(airspace_of(), west, east) == []
    assert stays(airspace_of()) == []


def test_across_the_180th_meridian_longitudes_run_on():
    pacific, crossing = (
        airspace_of(box(west=178, east=182)),
        flight("A", (0, 177, 0, 300), (2700, -177, 0, 300)),
    )
    assert stays(pacific, crossing) == [(450, 2250)]
    assert find_passages(traffic_of(crossing), pacific).longitude[[0, -1]] == pytest.approx([178, 182])


def test_a_flight_on_the_far_side_of_the_globe_does_not_enter():
    assert stays(airspace_of(), flight("A", (0, 179, 0, 300), (2700, -175, 0, 300))) == []


def test_in_the_far_north_a_flight_keeps_within_metres_of_the_great_circle():
    """Both ends lie at 78 N, south of the airspace. The great circle bulges into it."""
    arctic = airspace_of(box(west=-30, south=80, east=30, north=85))
    passages = find_passages(traffic_of(flight("A", (0, -45, 78, 300), (8000, 45, 78, 300))), arctic)
    times = np.linspace(passages.enters[0], passages.leaves[0], 500)
    longitude, latitude, _ = positions_at(passages, np.zeros(500, int), times)

    sphere = Geod(a=6371000, b=6371000)
    bearing, _, length = sphere.inv(-45, 78, 45, 78)
    true = sphere.fwd(
        np.full(500, -45), np.full(500, 78), np.full(500, bearing), length * (times - NOON) / 8000
    )
    assert sphere.inv(longitude, latitude, *true[:2])[2].max() < 6


def test_a_flight_over_the_pole_passes_once_through_a_wedge_that_reaches_it():
    wedge = airspace_of(box(west=-10, south=85, east=10, north=90))
    passages = find_passages(traffic_of(flight("A", (0, 0, 80, 300), (9000, 180, 80, 300))), wedge)
    assert [*passages.enters - NOON, *passages.leaves - NOON] == pytest.approx([2250, 4500], abs=3)
