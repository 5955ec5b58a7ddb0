import numpy as np
import pytest

from sectord.windows import HOUR, MINUTE
from tests.builders import NOON, busy_traffic, eastbound, traffic_of
from tests.simulation.days import between, day_of

COUNT = 2000


@pytest.fixture(scope="module")
def crowd():
    """Flights that all enter at noon, at FL300."""
    return day_of(traffic_of(*(eastbound(f"F{n}") for n in range(COUNT))), service={"horizon_hours": 6})


def errors(forecast):
    """Minutes late and feet high, for each real flight that is listed."""
    real = [flight for flight in forecast.traffic if "/" not in flight.id]
    return {f.id: ((f.time[0] - NOON + 450) / MINUTE, f.altitude[0] - 30000) for f in real}


def test_errors_have_the_sizes_that_the_settings_state(crowd):
    forecaster = crowd.forecaster()
    far, near, entered = (forecaster.issue(NOON - minutes * MINUTE) for minutes in (180, 20, 0))
    minutes, feet = np.array(list(errors(far).values())).T
    assert minutes.std() == pytest.approx(15, rel=0.05)
    assert abs(minutes.mean()) < 1
    assert set(feet) == {-2000, 0, 2000}
    assert (feet != 0).mean() == pytest.approx(0.15, abs=0.02)
    assert COUNT - len(minutes) == pytest.approx(0.02 * COUNT, rel=0.4)
    assert len(far.traffic) - len(minutes) == pytest.approx(0.02 * COUNT, rel=0.4)
    assert np.std([late for late, _ in errors(near).values()]) == pytest.approx(3, rel=0.05)
    assert list(errors(entered).values()) == [(0, 0)] * COUNT


def test_each_forecast_builds_on_the_one_before(crowd):
    forecaster = crowd.forecaster()
    first, second = (errors(forecaster.issue(NOON - minutes * MINUTE)) for minutes in (180, 165))
    # The variance falls from 15² to 13.875² minutes, and the step between the two has the difference.
    assert np.std([first[name][0] - second[name][0] for name in first]) == pytest.approx(5.7, rel=0.06)
    assert all(second[name][1] in (0, first[name][1]) for name in first)


def test_flights_that_never_fly_are_gone_by_their_time(crowd):
    forecaster = crowd.forecaster()
    assert any("/" in name for name in forecaster.issue(NOON - 3 * HOUR).traffic.ids)
    assert forecaster.issue(NOON + HOUR / 2).traffic.ids == crowd.traffic.ids


def test_a_perfect_forecast_is_the_traffic():
    day = day_of(busy_traffic((20, 20)), simulation={"error_scale": 0})
    forecast = day.forecaster().issue(NOON - HOUR)
    assert forecast.traffic.ids == day.traffic.ids
    assert np.array_equal(forecast.traffic.time, day.traffic.time)
    assert np.array_equal(forecast.traffic.altitude, day.traffic.altitude)


def test_a_surge_is_forecast_only_once_it_is_known():
    surge = between(1, 2, extra_share=0.5, notice_minutes=30)
    day = day_of(busy_traffic((20, 20)), scenario={"surge": [surge]}, simulation={"error_scale": 0})
    forecaster = day.forecaster()
    assert (day.movements.enters >= NOON + HOUR).sum() == 30
    assert [len(forecaster.issue(NOON + minutes * MINUTE).traffic) for minutes in (29, 30)] == [40, 50]


def test_flights_that_share_an_id_stay_apart():
    day = day_of(traffic_of(eastbound("A"), eastbound("A/2", HOUR), eastbound("A", 4 * HOUR)))
    assert day.movements.traffic.ids == ("A", "A/2", "A/3")
