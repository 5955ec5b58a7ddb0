import numpy as np
import pytest

from sectord.settings import Settings
from sectord.views.projection import Projection
from sectord.views.tracks import describe_traffic
from sectord.workload.passages import find_demand
from tests.builders import NOON, airspace_of, eastbound, flight, hour, northbound, traffic_of


def described(*flights):
    demand = find_demand(traffic_of(*flights), airspace_of(), Settings().workload)
    return describe_traffic(demand, hour(), Projection(airspace_of()))


def points_of(one_flight):
    (track,) = described(one_flight)["tracks"]
    return np.array(track["points"])


def test_a_track_ends_with_the_window():
    assert points_of(eastbound("A", enters=2700)) == pytest.approx(
        np.array([[-120, 0, 300], [0, 0, 300]]), abs=1
    )


def test_a_track_keeps_its_turns_and_where_it_begins_to_climb():
    points = points_of(flight("A", (0, 1, 0, 300), (450, 2, 0, 300), (900, 3, 0, 380), (1125, 3, 0.5, 380)))
    assert points == pytest.approx(np.array([[-60, 0, 300], [0, 0, 300], [60, 0, 380], [60, 30, 380]]), abs=1)


def test_a_conflict_names_both_flights():
    (conflict,) = described(eastbound("A"), northbound("B", enters=450))["conflicts"]
    assert conflict == {"flights": ["A", "B"], "time": NOON + 900, "point": [0, 0, 300]}


def test_an_empty_sky():
    assert described() == {"tracks": [], "conflicts": []}
