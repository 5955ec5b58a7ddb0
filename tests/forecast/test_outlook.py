from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from sectord.airspace.schedule import Configuration
from sectord.forecast.expectation import expected_score
from sectord.forecast.outlook import Spread, find_outlooks
from sectord.forecast.uncertainty import Uncertainty
from sectord.settings import Settings
from sectord.windows import HOUR
from sectord.workload.passages import find_demand
from tests.builders import (
    NOON,
    airspace_of,
    box,
    busy_traffic,
    eastbound,
    flight,
    hour,
    northbound,
    traffic_of,
)

HALVES = {"low": (box(upper=315),), "high": (box(lower=315),)}
NO_ERROR = dict.fromkeys(
    [
        "far_time_error_minutes",
        "near_time_error_minutes",
        "sideways_error_nm",
        "wrong_level_share",
        "cancelled_share",
        "late_share",
    ],
    0,
)


def look(traffic, issued, seed=0, airspace=None, **values):
    settings, airspace = Settings(uncertainty=values), airspace or airspace_of()
    demand = find_demand(traffic, airspace, settings.workload)
    uncertainty = None if issued is None else Uncertainty(settings.uncertainty, np.full(len(traffic), issued))
    with ThreadPoolExecutor(2) as executor:
        return find_outlooks(traffic, demand, airspace, [hour(1)], settings, uncertainty, seed, executor)[0]


def loads(seen):
    score = expected_score(seen, airspace_of(), Configuration(seen.window, HALVES), Settings())
    return [sector.load for sector in score.sectors.values()]


@pytest.fixture(scope="module")
def traffic():
    return busy_traffic((60, 60, 60))


def test_the_chance_is_that_of_a_normal_load():
    # A load of 0.64 has the variance 0.0025 * 0.64, so 0.70 is 1.5 standard deviations away.
    spread = Spread(dispersion=0.0025, limit=0.70)
    assert spread.chance(0.64) == pytest.approx(0.0668, abs=1e-4)
    assert spread.load_at(0.0668) == pytest.approx(0.64, abs=1e-4)
    assert spread.chance(0.70) == 0.5
    assert spread.chance(0.0) == 0


def test_certain_traffic_is_planned_as_it_is(traffic):
    seen = look(traffic, issued=None)
    assert seen.load_limit == 0.7
    assert seen.spread is None


def test_a_forecast_without_error_needs_no_margin(traffic):
    seen = look(traffic, NOON - 3 * HOUR, **NO_ERROR)
    assert seen.load_limit == pytest.approx(0.7)
    assert loads(seen) == pytest.approx(loads(look(traffic, issued=None)))
    assert [seen.spread.chance(load) for load in (0.699, 0.701)] == [0, 1]


def test_the_margin_grows_with_the_forecasts_age_and_with_caution(traffic):
    fresh, old = look(traffic, hour(1).start), look(traffic, NOON - 3 * HOUR)
    cautious = look(traffic, NOON - 3 * HOUR, overload_chance=0.01)
    assert cautious.load_limit < old.load_limit < fresh.load_limit < 0.7


def test_a_sector_is_redrawn_just_as_its_chance_passes_the_setting(traffic):
    seen = look(traffic, NOON, overload_chance=0.07)
    assert seen.spread.chance(seen.load_limit) == pytest.approx(0.07)


def test_flights_far_from_a_window_do_not_change_its_outlook(traffic):
    more = traffic_of(eastbound("early", -4 * HOUR), *traffic, northbound("late", 6 * HOUR))
    one, other = look(traffic, NOON), look(more, NOON)
    assert one.load_limit == other.load_limit
    assert loads(one) == loads(other)
    assert one.load_limit != look(traffic, NOON, seed=1).load_limit


def crossing_flows(gap):
    """Two flows of a flight every five minutes, which reach their crossing so many seconds apart."""
    east = [eastbound(f"E{n}", 300 * n) for n in range(36)]
    return traffic_of(*east, *(northbound(f"N{n}", 300 * n + 450 + gap) for n in range(36)))


def test_conflicts_are_expected_where_flows_cross_whatever_the_forecast_has():
    counts = {}
    for gap in (0, 150):
        traffic = crossing_flows(gap)
        outcomes, expected = look(traffic, NOON - 3 * HOUR).outcomes, 0
        for outcome in outcomes:
            conflicts = outcome.demand.conflicts
            crossing = (conflicts.flights[:, 0] < 36) & (conflicts.flights[:, 1] >= 36)
            assert np.abs(conflicts.longitude[crossing] - 2).max(initial=0) < 0.3
            expected += outcome.conflict_chances[crossing].sum() / len(outcomes)
        counts[len(look(traffic, issued=None).demand.conflicts)] = expected
    assert counts.keys() == {12, 0}
    # Of 12 flights, each meets one of the other flow within 10 NM for 212 s in every 300, and 54 % count.
    assert list(counts.values()) == pytest.approx([12 * 212 / 300 * 0.54] * 2, rel=0.4)


def test_conflicts_between_flights_that_have_entered_are_certain():
    certain, known = look(crossing_flows(0), issued=None), look(crossing_flows(0), NOON + 3 * HOUR)
    assert loads(known) == pytest.approx(loads(certain))


def test_flights_that_are_yet_to_be_announced_need_room(traffic):
    more, fewer = (
        look(traffic, NOON - 3 * HOUR, **NO_ERROR | {share: 0.1})
        for share in ("late_share", "cancelled_share")
    )
    assert (more.spread.limit, fewer.spread.limit) == pytest.approx((0.7 / 1.1, 0.7 / 0.9), abs=0.01)


def test_a_wrong_level_takes_no_flight_out_of_the_airspace():
    stepped = airspace_of(box(east=2, lower=200), box(west=2, lower=290))
    traffic = traffic_of(eastbound("low", HOUR, level=300), eastbound("high", HOUR, level=390))
    outcomes = look(traffic, NOON - 3 * HOUR, airspace=stepped, wrong_level_share=1).outcomes[1:]
    levels = np.concatenate([outcome.demand.passages.level for outcome in outcomes])
    assert set(levels.round()) == {290, 320, 370, 400}
    assert levels.max() < 400


def test_an_empty_sky_has_no_chance_of_overload():
    seen = look(traffic_of(), NOON)
    assert seen.load_limit == 0.7
    assert seen.spread.chance(0) == 0


@pytest.mark.parametrize(("minutes", "miles"), [(0, 0), (10, 1.5), (20, 3), (180, 3)])
def test_a_flight_may_be_off_its_track_by_up_to_three_miles(minutes, miles):
    traffic = traffic_of(*(eastbound(f"F{n}", HOUR + 900, level=210 + n) for n in range(100)))
    outcomes = look(traffic, NOON + HOUR + 900 - 60 * minutes).outcomes[1:]
    north = np.concatenate([o.demand.passages.latitude[o.demand.passages.offsets[:-1]] for o in outcomes])
    assert 60 * north.std() == pytest.approx(miles, rel=0.1, abs=0.01)


def test_spacing_prevents_most_conflicts_in_trail_and_few_head_on():
    westbound = flight("W", (HOUR, 5, 0, 300), (HOUR + 2700, -1, 0, 300))
    pairs = {
        "in trail": eastbound("B", HOUR + 20),
        "crossing": northbound("N", HOUR + 450),
        "head on": westbound,
    }
    slight = NO_ERROR | {"near_time_error_minutes": 0.01, "far_time_error_minutes": 0.01}
    shares = {
        kind: look(traffic_of(eastbound("A", HOUR), other), NOON, **slight)
        .outcomes[0]
        .conflict_chances.item()
        for kind, other in pairs.items()
    }
    assert shares == pytest.approx({"in trail": 0.13, "crossing": 0.54, "head on": 0.95}, abs=0.005)


@pytest.mark.parametrize(("count", "chance"), [(18, 0), (19, 0.9**19), (20, 0.9**20 + 2 * 0.9**19)])
def test_the_chance_of_crowding_is_that_of_enough_flights_coming(count, chance):
    traffic = traffic_of(*(eastbound(f"F{n}", HOUR + 20 * n, level=210 + 10 * n % 90) for n in range(count)))
    seen = look(traffic, NOON - 3 * HOUR, **NO_ERROR | {"cancelled_share": 0.1})
    sectors = expected_score(seen, airspace_of(), Configuration(seen.window, HALVES), Settings()).sectors
    assert sectors["low"].crowding_chance == pytest.approx(chance, abs=0.07 * bool(chance))
    assert sectors["high"].crowding_chance == 0
