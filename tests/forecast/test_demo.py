import numpy as np
import pytest

from sectord.forecast.demo import demo_airspace, demo_traffic
from sectord.settings import Settings
from sectord.traffic.read import load_traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, parse_time, windows_between
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand

MIDNIGHT = parse_time("2024-06-01T00:00:00Z")


@pytest.fixture(scope="module")
def traffic():
    return demo_traffic(MIDNIGHT, seed=0)


def test_the_outline_is_concave():
    outline = demo_airspace().footprint
    assert outline.is_valid
    assert outline.area < 0.95 * outline.convex_hull.area


def test_the_day_has_a_quiet_night_and_two_peaks(traffic):
    airspace, settings = demo_airspace(), Settings()
    demand = find_demand(traffic, airspace, settings.workload)
    sectors = [
        sector_workloads(demand, window, {"all": airspace.volumes}, settings.workload).sum() / (0.7 * HOUR)
        for window in windows_between(MIDNIGHT, MIDNIGHT + 24 * HOUR, 60)
    ]
    assert max(sectors[:4]) < 0.5
    assert 3 < max(sectors[6:11]) < 5
    assert min(sectors[11:15]) < 2.2
    assert 3 < max(sectors[15:20]) < 5


def test_flights_climb_from_the_ground_to_a_level_for_their_direction(traffic):
    for flight in traffic:
        eastbound = flight.longitude[-1] > flight.longitude[0]
        assert flight.altitude[0] == flight.altitude[-1] == 0
        assert round(flight.altitude.max() / 1000) % 2 == eastbound
        assert flight.waypoint[0] != flight.waypoint[-1]


def test_the_reader_finds_nothing_to_drop(traffic):
    reading = load_traffic(traffic_to_csv(traffic).encode(), Settings().input)
    assert len(reading.traffic) == len(traffic) == len(set(traffic.ids))
    assert len(reading.traffic.time) == len(traffic.time)


def test_the_seed_decides_the_day(traffic):
    assert np.array_equal(demo_traffic(MIDNIGHT, seed=0).time, traffic.time)
    assert not np.array_equal(demo_traffic(MIDNIGHT, seed=1).time, traffic.time)
