"""The five constraints, worked out on paper: each is broken once and kept once.

The airspace runs from 0 to 4 E and from 1 S to 1 N. Flights cover a degree, 60 NM, in 450 s.
"""

import pytest

from sectord.airspace.volumes import Volume
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from sectord.workload.score import score_window
from tests.builders import NOON, airspace_of, box, configuration_of, eastbound, flight, northbound, traffic_of


def score(flights, **sectors):
    demand = find_demand(traffic_of(*flights), airspace_of(), Settings().workload)
    return score_window(demand, airspace_of(), configuration_of(**sectors), Settings())


def split_at(longitude):
    return {"W": box(east=longitude), "E": box(west=longitude)}


# Each spends 15 minutes in the airspace: 45 s of monitoring and 30 s of coordination.
FOUR_ABREAST = [northbound(f"N{i}", enters=0.5, longitude=i + 0.5) for i in range(4)]


def test_balance_is_broken_by_one_flight_against_three():
    result = score(FOUR_ABREAST, **split_at(1))
    assert [sector.workload for sector in result.sectors.values()] == [75, 225]
    assert result.imbalance == pytest.approx(0.5)


def test_balance_is_kept_by_two_flights_against_two():
    result = score(FOUR_ABREAST, **split_at(2))
    assert [sector.workload for sector in result.sectors.values()] == [150, 150]
    assert result.imbalance == 0


# A notch from 1 to 3 E, open to the north, and the U around it.
NOTCH = box(west=1, south=-0.5, east=3)
U = Volume(box().polygon.difference(NOTCH.polygon), 200, 400)


def test_convexity_is_broken_by_a_flight_through_both_arms_of_a_u():
    (violation,) = score([eastbound("A")], U=U, NOTCH=NOTCH).violations
    assert (violation.kind, violation.flights, violation.sector) == ("reentry", ("A",), "U")
    assert (violation.time - NOON, violation.longitude) == pytest.approx((1350, 3), abs=1)


def test_convexity_is_kept_by_the_same_u_if_no_flight_comes_back():
    result = score([eastbound("A", latitude=-0.75), northbound("B", enters=2000)], U=U, NOTCH=NOTCH)
    assert (result.handoffs, result.violations) == (1, ())


# Both are over 2 E on the equator at 900 s, at the same level.
CROSSING = [eastbound("A"), northbound("B", enters=450)]


def test_minimum_distance_is_broken_by_a_wall_4_8_miles_from_a_conflict():
    (violation,) = score(CROSSING, **split_at(2.08)).violations
    assert (violation.kind, violation.flights, violation.sector) == ("near_boundary", ("A", "B"), "W")
    assert (violation.time - NOON, violation.longitude, violation.level) == pytest.approx((900, 2, 300))


def test_minimum_distance_is_kept_by_a_wall_5_4_miles_from_it():
    result = score(CROSSING, **split_at(2.09))
    assert (result.sectors["W"].conflict, result.violations) == (60, ())


def test_minimum_crossing_time_is_broken_by_45_seconds():
    (violation,) = score([eastbound("A")], **split_at(3.9)).violations
    assert (violation.kind, violation.sector) == ("short_visit", "E")


def test_minimum_crossing_time_is_kept_by_63_seconds():
    result = score([eastbound("A")], **split_at(3.86))
    assert (result.handoffs, result.violations) == (1, ())


def test_minimum_crossing_time_does_not_apply_to_a_whole_passage():
    clips_the_corner = flight("A", (0, 3.9, 1.05, 300), (90, 4.1, 0.85, 300))
    result = score([clips_the_corner], **split_at(2))
    assert (result.visits, result.violations) == (1, ())


def test_connectivity_is_broken_by_a_chequerboard():
    black = [box(east=2, north=0), box(west=2, south=0)]
    white = [box(east=2, south=0), box(west=2, north=0)]
    assert score([], B=black, W=white).faults == ("sector B is in 2 pieces", "sector W is in 2 pieces")


def test_connectivity_is_kept_by_an_l_of_the_same_squares():
    ell = [box(east=2, north=0), box(west=2, north=0), box(west=2, south=0)]
    assert score([], L=ell, REST=box(east=2, south=0)).faults == ()
