from dataclasses import replace

import pytest

from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.hindsight import judge_past_windows
from sectord.windows import HOUR, MINUTE
from tests.builders import NOON, airspace_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, traffic_for
from tests.service.watch.test_metrics import scrape


@pytest.fixture
def centre(database):
    settings = quick_settings(service={"lease_seconds": 600}, uncertainty={"enabled": True})
    return Centre(database, airspace_of(), settings)


def state(centre, minutes_after_noon, chance, *counts):
    def solve(problem):
        return [replace(plan, score=with_chance(plan.score)) for plan in solve_in_strips(problem)]

    def with_chance(score):
        sectors = {n: replace(s, overload_chance=chance, crowding_chance=0) for n, s in score.sectors.items()}
        return replace(score, sectors=sectors)

    now = NOON + minutes_after_noon * MINUTE
    accept_forecast(centre, traffic_for(*counts), now, period=hours(0, len(counts)))
    run_cycle(centre, now, solve)


def record(centre, now):
    judge_past_windows(centre, centre.take_lease(), now)
    return {name: value for name, value in scrape(centre, now).items() if "chances_" in name and value}


def test_the_last_chance_before_the_freeze_is_set_against_the_last_version(centre):
    state(centre, -90, 0.02, 1)
    state(centre, -30, 0.2, 2)
    state(centre, -10, 0.9, 3)
    accept_forecast(centre, traffic_for(1, first_hour=5), NOON + 65 * MINUTE, period=hours(5, 6))
    assert record(centre, NOON + 2 * HOUR) == {}, "nothing is known of what flew"
    state(centre, 70, 1.0, 4)
    expected = {
        "chances_stated overload 0.3": 2,
        "chances_expected overload 0.3": 0.4,
        "chances_variance overload 0.3": 0.32,
        "chances_happened overload 0.3": 2,
        "chances_stated crowding 0.01": 2,
    }
    for _ in range(2):
        assert record(centre, NOON + 2 * HOUR) == pytest.approx(expected)


def test_a_window_that_was_first_planned_too_late_is_not_on_record(centre):
    state(centre, -10, 0.2, 2)
    state(centre, 70, 0.2, 2)
    assert record(centre, NOON + 2 * HOUR) == {}
