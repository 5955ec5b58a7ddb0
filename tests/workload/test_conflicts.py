import pytest

from sectord.settings.model import WorkloadSettings
from sectord.workload.passages import find_demand
from tests.builders import NOON, airspace_of, eastbound, flight, northbound, traffic_of


def conflicts_of(*flights, **settings):
    return find_demand(traffic_of(*flights), airspace_of(), WorkloadSettings(**settings)).conflicts


def test_a_pair_has_one_conflict_midway_at_its_closest():
    head_on = flight("B", (0, 4, 0.1, 304), (1800, 0, 0.1, 304))
    conflicts = conflicts_of(northbound("FAR", enters=5000), eastbound("A"), head_on)
    assert conflicts.flights.tolist() == [[1, 2]]
    place = [*conflicts.time - NOON, *conflicts.longitude, *conflicts.latitude, *conflicts.level]
    assert place == pytest.approx([900, 2, 0.05, 302], abs=1e-3)


@pytest.mark.parametrize(("level", "expected"), [(307.75, 1), (308, 0), (292, 0)])
def test_800_feet_are_enough(level, expected):
    assert len(conflicts_of(eastbound("A"), northbound("B", enters=450, level=level))) == expected


@pytest.mark.parametrize(("behind", "expected"), [(74, 1), (76, 0)])
def test_ten_miles_in_trail_are_75_seconds(behind, expected):
    assert len(conflicts_of(eastbound("A"), eastbound("B", enters=behind))) == expected


def test_the_distance_is_a_setting():
    assert len(conflicts_of(eastbound("A"), eastbound("B", enters=74), conflict_distance_nm=5)) == 0


def test_flights_that_meet_outside_the_airspace_are_no_conflict():
    assert len(conflicts_of(eastbound("A"), northbound("B", enters=-495, longitude=-0.1))) == 0


def test_a_pair_that_stays_close_for_hours_counts_once():
    slow = [
        flight(name, (0, 0.5, north, 300), (9000, 3.5, north, 300)) for name, north in (("A", 0), ("B", 0.1))
    ]
    assert len(conflicts_of(*slow)) == 1
