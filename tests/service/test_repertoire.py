"""The daemon's own repertoire. The test planner's strips for one count are never those for another."""

from dataclasses import replace
from functools import partial

from fastapi.testclient import TestClient

from sectord.airspace.repertoire import Repertoire
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle import survey
from sectord.service.cycle.orders import give_order, try_orders
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.daemon import Daemon
from sectord.service.intake.forecasts import acknowledge_forecast
from sectord.service.intake.ingest import accept_forecast
from sectord.store.backup import back_up
from sectord.store.database import Database
from sectord.store.shapes import find_served
from sectord.web.app import create_app
from sectord.windows import DAY, HOUR, MINUTE, format_time
from tests.builders import NOON, airspace_of, box
from tests.centres import expire_lease, hours, quick_settings
from tests.planners import plan_strips, solve_in_strips, strips, traffic_for

EARLY = NOON - 30 * MINUTE


def forecast(centre, *counts, first_hour=0):
    period = hours(first_hour, first_hour + len(counts))
    traffic = traffic_for(*counts, first_hour=first_hour)
    return accept_forecast(centre, traffic, period.start - HOUR, period=period).forecast.id


def cycle(centre, *moments):
    """At so many hours after noon. Returns what the planner was last told has served."""
    told = []

    def planner(*arguments, **keywords):
        told[:] = keywords["served"]
        return plan_strips(*arguments, **keywords)

    for hour in moments:
        run_cycle(centre, NOON + hour * HOUR, partial(roll, planner=planner))
    return told


def served(centre):
    with centre.database.reading() as connection:
        return find_served(connection, centre.setup.airspace, 100)


def new(centre, first=0, last=24, as_of=None):
    return [len(plan.configuration.new) for plan in centre.plans(hours(first, last), as_of)]


def restart(centre, airspace=None, **settings):
    expire_lease(centre.database)
    return Centre(centre.database, airspace or centre.airspace, quick_settings(**settings))


def test_a_shape_has_served_once_its_window_is_frozen_and_a_replaced_plan_never(centre):
    forecast(centre, 2, 3, 1)
    cycle(centre, -0.5)
    assert served(centre) == []
    cycle(centre, -0.2)
    assert served(centre) == [strips(2)]
    acknowledge_forecast(centre, forecast(centre, 2, 1, 1), EARLY)
    cycle(centre, 0, 2)
    assert served(centre) == [strips(2), strips(1)]


def test_the_planner_is_told_what_has_served_the_latest_last(centre, monkeypatch):
    forecast(centre, 2, 3, 2, 1, 1, 1, 1, 1)
    assert cycle(centre, -0.5, 0.5, 1.5) == [strips(2), strips(3)]
    assert cycle(centre, 2.5) == [strips(3), strips(2)]
    monkeypatch.setattr(survey, "_MOST_SHAPES", 3)
    assert cycle(centre, 3.5) == [strips(2), strips(1)]


def test_what_was_in_force_while_no_daemon_ran_has_served(centre):
    forecast(centre, 1, 2, 3)
    cycle(centre, -0.5)
    assert cycle(restart(centre), 5) == [strips(1), strips(2), strips(3)]


def test_a_lock_that_cuts_the_window_under_way_adds_its_shapes(centre):
    forecast(centre, 1, 2, 2)
    cycle(centre, -0.5, 0.8)
    give_order(centre, Instruction("lock", hours(0, 1), sectors=strips(4)), NOON + 0.9 * HOUR)
    cycle(centre, 0.9)
    assert strips(4) in served(centre)


def test_another_airspace_has_a_repertoire_of_its_own(centre):
    forecast(centre, 2)
    cycle(centre, 0)
    assert (served(centre), served(restart(centre, airspace_of(box(east=2))))) == ([strips(2)], [])


def test_shapes_outlast_their_plans_until_they_have_not_served_for_long(centre):
    centre = restart(centre, service={"horizon_hours": 1, "retention_days": 1, "repertoire_days": 5})

    def live(day, count):
        forecast(centre, count, 1, first_hour=24 * day)
        cycle(centre, 24 * day, 24 * day + 1)
        daemon = Daemon(centre, lambda: NOON + day * DAY + HOUR, lambda problem, _: solve_in_strips(problem))
        daemon._keep_lease()
        daemon._tidy()

    live(0, 2)
    live(1, 3)
    live(4, 3)
    assert centre.plans(hours(0, 48)) == []
    assert served(centre) == [strips(2), strips(3), strips(1)]
    assert new(centre, 96, 97) == [0]
    live(7, 1)
    assert served(centre) == [strips(3), strips(1)]


def test_a_backup_holds_the_repertoire(sqlite, tmp_path):
    centre = Centre(Database(sqlite), airspace_of(), quick_settings())
    forecast(centre, 2)
    cycle(centre, 0)
    back_up(sqlite, tmp_path / "copy.db")
    copy = Centre(Database(f"sqlite:///{tmp_path}/copy.db"), centre.airspace, centre.settings)
    assert served(copy) == [strips(2)]
    for each in (centre, copy):
        each.database.close()


def test_a_shape_is_new_until_it_has_been_open_and_the_past_reads_as_it_did(centre):
    forecast(centre, 2, 2, 3, 2, 3)
    cycle(centre, -0.5, -0.2)
    assert new(centre) == [2, 2, 3]
    cycle(centre, 0.1)
    assert new(centre) == [2, 0, 3, 0]
    cycle(centre, 2.1)
    assert new(centre) == [2, 0, 3, 0, 0, 0]
    assert new(centre, as_of=EARLY) == [2, 2, 3]


def test_with_short_windows_a_shape_is_new_for_its_first_hour(centre):
    centre = restart(centre, planner={"window_minutes": 20})
    forecast(centre, 0, 0)
    cycle(centre, 0)
    assert new(centre, 0, 2) == [1, 1, 1, 0, 0, 0]


def test_given_shapes_are_never_new_and_another_repertoire_wakes_the_planner(centre):
    forecast(centre, 2, 3, 2)
    cycle(centre, -0.5)
    centre = restart(centre, replace(centre.airspace, repertoire=Repertoire((strips(2),))))
    assert new(centre) == [0, 3, 0]
    assert survey.survey(centre, EARLY).problem is not None
    tried = try_orders(centre, [Instruction("pin", hours(0, 1), 4)], EARLY, solve_in_strips)
    assert [len(plan.configuration.new) for plan in tried] == [4, 3, 0]


def test_the_schedule_the_page_the_briefing_and_the_metrics_tell_new_shapes(centre):
    forecast(centre, 1, 2, 1, 2)
    cycle(centre, -0.5, 0.1)
    client = TestClient(create_app(centre, lambda: NOON + 0.1 * HOUR), "http://localhost")
    features = client.get("/api/v1/schedule").json()["features"]
    assert [each["properties"]["new"] for each in features] == [True, True, True, False, True, True]
    windows = client.get("/page/plan").json()["windows"]
    assert [each["sectors"][0]["isNew"] for each in windows] == [True, True, False, True]
    for hour, expected in ((1, [True, True]), (2, [False, None])):
        briefing = client.get("/api/v1/briefing", params={"at": format_time(NOON + hour * HOUR)}).json()
        assert [sector["new"] for sector in briefing["sectors"]] == expected
    metrics = client.get("/metrics").text.splitlines()
    assert {"sectord_new_shapes 3.0", "sectord_repertoire_shapes 1.0"} <= set(metrics)


def test_the_first_day_lasts_until_shapes_have_served_for_eighteen_hours(centre):
    def is_first_day(hour):
        forecast(centre, 2, 2, first_hour=hour)
        told = []

        def solve(problem):
            told.append(problem.is_first_day)
            return solve_in_strips(problem)

        run_cycle(centre, EARLY + hour * HOUR, solve)
        run_cycle(centre, NOON + hour * HOUR, solve)
        return told[0]

    assert [is_first_day(hour) for hour in (0, 12, 24)] == [True, True, False]
