from dataclasses import replace
from functools import partial

import pytest

from sectord.centre.load import with_centre
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.orders import give_order, try_orders, withdraw_order
from sectord.service.cycle.problem import SolverError
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.cycle.survey import survey
from sectord.service.cycle.worker import answer
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.status import read_status
from sectord.store.lease import LeaseLostError
from sectord.store.revisions import list_revisions
from sectord.store.traffic import find_flights
from sectord.windows import HOUR, MINUTE
from tests.builders import NOON, airspace_of, box, busy_traffic, eastbound, northbound, traffic_of
from tests.centres import expire_lease, hours, quick_settings
from tests.graph.builders import grid_blocks, write_blocks
from tests.planners import plan_strips, solve_in_strips, strips, traffic_for

EARLY = NOON - 30 * MINUTE
"""The windows from 12:00 to 15:00 are within the horizon, and none of them is frozen."""
LATE = NOON - 10 * MINUTE
"""The one from 12:00 is frozen."""


def forecast(centre, *counts, now=EARLY):
    accept_forecast(centre, traffic_for(*counts), now, period=hours(0, len(counts)))


def cycle(centre, now=EARLY, solve=solve_in_strips, **options):
    return run_cycle(centre, now, solve, **options)


def plans(centre, as_of=None):
    return centre.plans(hours(-24, 24), as_of)


def counts(centre, as_of=None):
    return [len(plan.configuration.sectors) for plan in plans(centre, as_of)]


def alarms(centre, now):
    return [(alarm.kind, alarm.sector) for alarm in read_status(centre, now).alarms]


def restart(centre, airspace=None, **settings):
    expire_lease(centre.database)
    return Centre(centre.database, airspace or centre.airspace, quick_settings(**settings))


def unwanted(_):
    raise AssertionError("the solver had nothing to do")


@pytest.mark.parametrize(("allows_for_error", "drafts"), [(True, [hours(3, 4), hours(4, 5)]), (False, [])])
def test_windows_from_three_hours_ahead_are_drafts_under_a_forecast(centre, allows_for_error, drafts):
    centre = restart(centre, service={"horizon_hours": 5}, uncertainty={"enabled": allows_for_error})
    given = []

    def planner(*arguments, **keywords):
        given.extend(keywords["drafts"])
        return plan_strips(*arguments, **keywords)

    forecast(centre, 1, 1, 1, 1, 1)
    cycle(centre, solve=partial(roll, planner=planner))
    assert given == drafts


def test_nothing_is_published_without_a_forecast(centre):
    assert cycle(centre, solve=unwanted) == 0
    assert plans(centre) == []
    assert read_status(centre, EARLY).stale


def test_the_plan_reaches_to_the_horizon_and_rolls_on(centre):
    forecast(centre, 1, 3, 2, 1)
    assert cycle(centre) == 3
    assert counts(centre) == [1, 3, 2]
    assert cycle(centre, EARLY + HOUR) == 1
    assert counts(centre) == [1, 3, 2, 1]
    assert plans(centre)[0].score.sectors["S1"].load == pytest.approx(0.5, abs=0.01)


def test_an_unchanged_forecast_does_not_even_wake_the_solver(centre):
    forecast(centre, 1, 3, 2)
    cycle(centre)
    forecast(centre, 1, 3, 2, now=LATE)
    cycle(centre, LATE, unwanted)
    cycle(restart(centre), LATE, unwanted)
    assert read_status(centre, LATE).revision == plans_revision(centre)


def plans_revision(centre):
    with centre.database.reading() as connection:
        (only,) = list_revisions(connection, 2**53, 10)
    return only.id


def test_an_overload_within_the_freeze_time_raises_an_alarm_and_changes_nothing(centre):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 2, 2, 1, now=LATE)
    assert cycle(centre, LATE) == 1
    assert counts(centre) == [1, 2, 1]
    assert [plan.change for plan in plans(centre)[:2]] == [
        "first plan",
        "the forecast changed; from 1 to 2 sectors",
    ]
    assert alarms(centre, LATE) == [("overload", "S1")]
    assert alarms(centre, NOON + HOUR) == [("stale", None)]


def test_a_window_that_freezes_while_the_solver_works_is_not_changed(centre):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 2, 2, 1, now=EARLY + 1)
    cycle(centre, EARLY + 1, clock=lambda: LATE)
    assert counts(centre) == [1, 2, 1]
    cycle(centre, LATE)
    assert counts(centre) == [1, 2, 1]
    assert alarms(centre, LATE) == [("overload", "S1")]


def test_a_lock_that_comes_while_the_solver_works_is_not_overridden(centre):
    def solve_and_lock(problem):
        give_order(centre, Instruction("lock", hours(1, 2), sectors=strips(1)), EARLY)
        return solve_in_strips(problem)

    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 1, 2, 2)
    cycle(centre, solve=solve_and_lock)
    assert len(centre.history(hours(1, 2))) == 1
    cycle(centre)
    assert counts(centre) == [1, 1, 2]


def test_an_issue_time_in_the_future_does_not_hide_a_silent_feed(centre):
    accept_forecast(centre, traffic_for(1), EARLY, issued=EARLY + 10 * HOUR)
    assert read_status(centre, EARLY + 2 * HOUR).stale


def test_a_first_plan_is_published_however_late_it_comes(centre):
    forecast(centre, 1, 3, 2)
    cycle(centre, clock=lambda: NOON + 2 * HOUR)
    assert counts(centre) == [1, 3, 2]


def test_a_silent_feed_keeps_the_last_configuration_and_marks_it(centre):
    forecast(centre, 3)
    for hour in range(5):
        cycle(centre, EARLY + hour * HOUR)
    assert counts(centre) == [3] * 7
    assert [plan.coverage for plan in plans(centre)] == ["full"] + ["none"] * 6
    status = read_status(centre, NOON + 3.5 * HOUR)
    assert (status.stale, status.covered_until, status.planned_until) == (True, NOON + HOUR, NOON + 7 * HOUR)
    assert alarms(centre, NOON + 3.5 * HOUR) == [("no_forecast", None), ("stale", None)]


def test_a_covered_window_without_flights_is_quiet(centre):
    forecast(centre, 3, 0)
    cycle(centre)
    assert counts(centre) == [3, 1, 1]


def test_the_stub_of_a_forecast_does_not_close_sectors(centre):
    accept_forecast(centre, traffic_for(3), EARLY, period=hours(0, 1.1))
    cycle(centre)
    assert [(plan.coverage, len(plan.configuration.sectors)) for plan in plans(centre)] == [
        ("full", 3),
        ("partial", 3),
        ("none", 3),
    ]
    forecast(centre, 3, 1, now=EARLY + 1)
    cycle(centre)
    assert counts(centre) == [3, 1, 1]


def test_orders_are_followed_until_they_are_withdrawn(centre):
    forecast(centre, 1, 3)
    pin = give_order(centre, Instruction("pin", hours(0, 1), 4), EARLY)
    give_order(centre, Instruction("positions", hours(1, 2), 2), EARLY)
    give_order(centre, Instruction("positions", hours(2, 3), 1), EARLY)
    cycle(centre)
    assert counts(centre) == [4, 2, 1]
    withdraw_order(centre, pin, EARLY)
    cycle(centre)
    assert counts(centre) == [1, 2, 1]
    assert plans(centre)[0].change == "an order was withdrawn; from 4 to 1 sector"


def test_a_pin_that_cannot_be_met_is_marked_and_holds_up_nothing(centre, tmp_path):
    blocks = write_blocks(tmp_path / "blocks.geojson", grid_blocks(4, (200, 400)))
    settings = quick_settings(graph={"blocks": blocks})
    centre = Centre(centre.database, with_centre(centre.airspace, settings), settings)
    forecast(centre, 1, 2, 1)
    give_order(centre, Instruction("pin", hours(1, 2), 9), EARLY)
    give_order(centre, Instruction("pin", hours(2, 3), 4), EARLY)
    cycle(centre, solve=roll)
    assert counts(centre) == [1, 2, 4]
    (miss,) = plans(centre)[1].configuration.misses
    assert miss.startswith("the pin is not met: found no way to divide the airspace into 9 sectors")


def test_an_overload_in_the_next_window_is_published_before_the_rest_is_planned(centre):
    def solve_and_look(problem):
        seen.append(counts(centre))
        return solve_in_strips(problem)

    seen = []
    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 2, 3, 2)
    assert cycle(centre, solve=solve_and_look) == 3
    assert [*seen, counts(centre)] == [[1, 1, 1], [2, 1, 1], [2, 3, 2]]


def test_only_a_lock_changes_a_frozen_window(centre):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    give_order(centre, Instruction("pin", hours(0, 1), 2), LATE)
    cycle(centre, LATE)
    assert (counts(centre), alarms(centre, LATE)) == ([1, 1, 1], [("order", None)])
    give_order(centre, Instruction("lock", hours(0, 1), sectors=strips(2)), LATE)
    cycle(centre, LATE)
    assert (counts(centre), alarms(centre, LATE)) == ([2, 1, 1], [])


def test_a_what_if_thaws_only_its_own_windows_and_publishes_nothing(centre):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 3, 1, 1, now=LATE)
    before = plans(centre)
    for period, expected in ((hours(0, 1), [2, 1, 1]), (hours(1, 2), [1, 2, 1])):
        tried = try_orders(centre, [Instruction("pin", period, 2)], LATE, solve_in_strips)
        assert [len(plan.configuration.sectors) for plan in tried] == expected
    assert (plans(centre), centre.instructions(EARLY)) == (before, {})


def test_the_plan_can_be_asked_for_as_it_stood_at_any_moment(centre):
    for minute, second_hour in enumerate((1, 3, 2)):
        forecast(centre, 1, second_hour, 1, now=EARLY + minute * MINUTE)
        cycle(centre, EARLY + minute * MINUTE)
    assert [counts(centre, EARLY + seconds) for seconds in (-1, 0, 90, 120)] == [
        [],
        [1, 1, 1],
        [1, 3, 1],
        [1, 2, 1],
    ]
    assert [plan.changed - EARLY for plan in centre.history(hours(1, 2))] == [0, 60, 120]
    assert len(centre.history(hours(2, 3))) == 1


def with_a_gap(problem):
    *sound, last = solve_in_strips(problem)
    return [*sound, replace(last, configuration=replace(last.configuration, sectors={"S1": (box(east=3),)}))]


def ignoring_the_freeze(problem):
    return solve_in_strips(replace(problem, slots=tuple(replace(s, frozen=False) for s in problem.slots)))


@pytest.mark.parametrize(
    ("solve", "words"),
    [(with_a_gap, "has a fault"), (ignoring_the_freeze, "is frozen"), (lambda _: [], "did not answer")],
)
def test_a_bad_answer_is_not_published_even_in_part(centre, solve, words):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    forecast(centre, 2, 2, 2, now=LATE)
    with pytest.raises(SolverError, match=words):
        cycle(centre, LATE, solve)
    assert counts(centre) == [1, 1, 1]
    assert words in read_status(centre, LATE).cycle.error
    cycle(centre, LATE)
    assert (counts(centre), read_status(centre, LATE).cycle.error) == ([1, 2, 2], "")


def test_a_standby_accepts_forecasts_and_does_not_plan(centre):
    cycle(centre)
    standby = Centre(centre.database, centre.airspace, centre.settings)
    forecast(standby, 2)
    assert cycle(standby, solve=unwanted) == 0
    assert cycle(centre) == 3
    status = read_status(standby, EARLY)
    assert (status.lease_holder, status.planning, status.planned_until) == (
        centre.name,
        False,
        NOON + 3 * HOUR,
    )


def test_a_daemon_that_resigns_hands_over_at_once_and_for_good(centre):
    assert centre.take_lease()
    centre.resign()
    assert centre.take_lease() is None
    assert Centre(centre.database, centre.airspace, centre.settings).take_lease()


@pytest.mark.parametrize("wins_it_back", [False, True])
def test_a_daemon_that_lost_the_lease_while_solving_cannot_publish(centre, wins_it_back):
    def solve_and_lose(problem):
        assert restart(centre).take_lease()
        if wins_it_back:
            expire_lease(centre.database)
            assert centre.take_lease()
        return solve_in_strips(problem)

    forecast(centre, 2)
    with pytest.raises(LeaseLostError):
        cycle(centre, solve=solve_and_lose)
    assert plans(centre) == []


def test_another_window_length_leaves_what_is_frozen_and_no_gap(centre):
    forecast(centre, 1, 2, 2, 2)
    cycle(centre)
    cycle(restart(centre, planner={"window_minutes": 45}), LATE)
    edges = [(0, 1), (1, 1.5), (1.5, 2.25), (2.25, 3)]
    assert [plan.window for plan in plans(centre)] == [hours(*pair) for pair in edges]
    cycle(restart(centre, planner={"window_minutes": 45}), LATE, unwanted)


def test_another_airspace_gets_a_new_plan_from_the_stored_forecasts(centre):
    forecast(centre, 1, 1, 1)
    give_order(centre, Instruction("lock", hours(2, 3), sectors=strips(2)), EARLY)
    cycle(centre)
    smaller = restart(centre, airspace_of(box(east=2)))
    cycle(smaller, NOON + 1.5 * HOUR, roll)
    past, *coming = plans(smaller)
    assert past.configuration.sectors == strips(1)
    assert {v.polygon.bounds for p in coming for (v,) in p.configuration.sectors.values()} == {(0, -1, 2, 1)}
    assert len(smaller.traffic(hours(1, 2))) == 12


def test_a_spell_with_the_wrong_airspace_leaves_no_mark_on_the_traffic_or_its_past(centre):
    def past():
        with centre.database.reading() as connection:
            return find_flights(connection, hours(0, 9), list_revisions(connection, first, 1)[0].grounds)

    # In the eastern half, A enters a quarter of an hour later, within the second period, and B never does.
    flights = (eastbound("A", 3000), northbound("B", 7800, longitude=1))
    accept_forecast(centre, traffic_of(*flights), EARLY)
    accept_forecast(centre, traffic_of(), EARLY, period=hours(1, 2))
    cycle(centre)
    first = plans_revision(centre)
    before, wrong = past(), restart(centre, airspace_of(box(west=2)))
    cycle(wrong, solve=roll)
    accept_forecast(wrong, traffic_of(), EARLY, period=hours(2, 3))
    assert (wrong.traffic(hours(0, 9)).ids, past()) == ((), before)
    cycle(restart(centre))
    assert (centre.traffic(hours(0, 9)).ids, past()) == (("A",), before)


def test_forecasts_for_another_part_of_the_world_cover_nothing(centre):
    forecast(centre, 1, 1, 1)
    cycle(centre)
    elsewhere = restart(centre, airspace_of(box(west=40, east=44)))
    cycle(elsewhere, solve=unwanted)
    assert plans(elsewhere) == []


def test_the_real_planner_follows_demand_and_is_not_moved_by_noise(centre):
    traffic = busy_traffic((20, 80, 20))
    accept_forecast(centre, traffic, EARLY, period=hours(0, 3))
    cycle(centre, solve=roll)
    first = plans(centre)
    assert counts(centre)[1] > counts(centre)[0]
    assert not any(plan.score.overloaded for plan in first)
    assert first[1].configuration.reason

    accept_forecast(centre, replace(traffic, time=traffic.time + 5), EARLY + 1, period=hours(0, 3))
    assert cycle(centre, EARLY + 1, roll) == 0
    assert plans(centre)[1].score != first[1].score


def test_a_search_that_is_told_to_stop_is_taken_up_again(centre):
    accept_forecast(centre, busy_traffic((80,)), EARLY, period=hours(0, 1))
    cycle(centre, solve=lambda problem: answer(problem, lambda: True))
    assert survey(centre, EARLY).problem.slots[0].planned_on.stage == "stopped"
    cycle(centre, solve=answer)
    assert survey(centre, EARLY).problem is None
