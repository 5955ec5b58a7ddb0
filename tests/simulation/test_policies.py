"""WholeGraph days, with the daemon's own cycle, store and planner."""

import numpy as np
import pytest

from sectord.service.cycle.rolling import roll
from sectord.windows import HOUR, Window
from sectord_sim import policies
from sectord_sim.figures import assess
from tests.builders import NOON, busy_traffic, eastbound, hour, traffic_of
from tests.simulation.days import between, day_of

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def traffic():
    return busy_traffic((25, 75))


def sectors_of(record):
    return [(configuration.window, configuration.sectors) for configuration in record.schedule]


def test_with_no_error_flights_meet_the_schedule_as_it_was_planned(traffic):
    day = day_of(traffic, service={"horizon_hours": 3})
    outcome = assess(day, policies.perfect_forecast(day))
    total = outcome.total
    assert outcome.windows[0]["sectors"] < outcome.windows[1]["sectors"]
    assert total["handovers"] == total["handoffs"] + total["transfers"] > 0
    assert (total["faults"], total["overloaded"], total["expected_overloaded"]) == (0, 0, None)
    for window in outcome.windows:
        assert window["planned_load"] == pytest.approx(window["load"], abs=1e-3)


def test_our_plans_keep_each_chance_of_overload_under_the_setting(traffic):
    day = day_of(traffic, uncertainty={"overload_chance": 0.04})
    outcome = assess(day, policies.ours(day))
    for window in outcome.windows:
        assert window["overload_chance"].keys() == window["load"].keys()
        assert max(window["overload_chance"].values()) <= 0.04
    assert outcome.total["expected_overloaded"] < 0.04 * outcome.total["sector_windows"]
    assert sum(band["statements"] for band in outcome.chances) > outcome.total["sector_windows"]


def test_the_planner_is_given_the_forecasts_and_never_the_truth(traffic):
    day, problems = day_of(traffic), []
    policies.ours(day, solve=lambda problem: problems.append(problem) or roll(problem))
    real = dict(zip(traffic.ids, traffic.starts, strict=True))
    forecaster, issued = day.forecaster(), {}
    for moment in np.arange(day.dawn, day.period.end, HOUR / 2):
        issued[moment] = {flight.id: flight.time[0] for flight in forecaster.issue(moment).traffic}
    ahead = []
    for problem in problems:
        for flight, moment in zip(problem.traffic, problem.issued, strict=True):
            assert flight.time[0] == issued[moment][flight.id]
            if real.get(flight.id, 0) > moment + HOUR / 4:
                ahead.append(flight.time[0] - real[flight.id])
    assert len(ahead) > 100
    assert np.mean(np.array(ahead) == 0) < 0.02


def test_what_no_forecast_tells_of_changes_no_plan():
    traffic, outage = busy_traffic((25, 25)), between(0.6, 2)
    surge = between(1, 2, extra_share=2, notice_minutes=15)
    usual = day_of(traffic, scenario={"feed_down": [outage]}, simulation={"error_scale": 0})
    unheard = day_of(
        traffic, scenario={"feed_down": [outage], "surge": [surge]}, simulation={"error_scale": 0}
    )
    heard = day_of(
        traffic, scenario={"surge": [surge | {"notice_minutes": 60}]}, simulation={"error_scale": 0}
    )
    records = {day: policies.ours(day) for day in (usual, unheard, heard)}
    assert sectors_of(records[unheard]) == sectors_of(records[usual])
    assert [assess(day, record).total["overloaded"] for day, record in records.items()] == [0, 1, 0]


def test_a_position_that_is_lost_without_notice_closes_a_sector_at_once(traffic):
    day = day_of(traffic, scenario={"positions_lost": [between(1.25, 2, remaining=1)]})
    record = policies.ours(day)
    pieces = [hour(0), Window(NOON + HOUR, NOON + 1.25 * HOUR), Window(NOON + 1.25 * HOUR, NOON + 2 * HOUR)]
    assert [configuration.window for configuration in record.schedule] == pieces
    assert [len(configuration.sectors) > 1 for configuration in record.schedule][1:] == [True, False]
    total = assess(day, record).total
    assert (total["unstaffed_hours"], total["faults"]) == (0, 0)
    assert total["handovers"] == total["handoffs"] + total["transfers"]


def test_of_two_losses_that_overlap_the_worse_one_counts(traffic):
    losses = [between(1, 2, remaining=1, notice_minutes=90), between(0, 2, remaining=3, notice_minutes=10)]
    record = policies.ours(day_of(traffic, scenario={"positions_lost": losses}))
    assert len(record.schedule.of(hour(1)).sectors) == 1
    assert record.unstaffed_seconds == 0


def test_the_fixed_policy_keeps_the_peaks_sectors_all_day(traffic):
    day = day_of(traffic)
    outcome = assess(day, policies.fixed(day))
    quiet, peak = outcome.schedule
    assert quiet.sectors == peak.sectors
    assert len(peak.sectors) > 1
    assert (outcome.total["overloaded"], outcome.total["transfers"]) == (0, 0)


def test_with_no_forecast_at_all_the_airspace_is_one_sector():
    day = day_of(traffic_of(eastbound("F")), scenario={"feed_down": [between(-1, 2)]})
    total = assess(day, policies.ours(day)).total
    assert (total["sector_hours"], total["faults"], total["visits"]) == (2, 0, 1)
