"""A cycle that takes long: what is shown meanwhile, when it is given up, and when it counts as overdue."""

import time

import pytest
from sqlalchemy import update

from sectord.orders.instructions import Instruction
from sectord.service.cycle.job import CycleJob
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.problem import GivenUpError, SolverError
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.status import read_status
from sectord.store import tables
from sectord.windows import MINUTE
from tests.builders import NOON
from tests.centres import expire_lease, hours
from tests.planners import solve_in_strips, strips, traffic_for

NOW = NOON - 30 * MINUTE


def forecast(centre, *counts):
    return accept_forecast(centre, traffic_for(*counts), NOW, period=hours(0, len(counts))).forecast.id


def shown(centre):
    """The sectors and the peak load, in per cent to the nearest ten, of each window."""
    return [
        (len(p.configuration.sectors), round(100 * p.score.peak_load, -1)) for p in centre.plans(hours(0, 3))
    ]


def job_with(centre, during_search=lambda: None):
    """A job that has planned a quiet day, and then calls a function whenever it searches."""

    def solver(problem, give_up):
        if centre.plans(hours(0, 1)) and any(slot.fixed is None for slot in problem.slots):
            during_search()
            if give_up():
                raise GivenUpError
        return solve_in_strips(problem)

    job = CycleJob(centre, lambda: NOW, solver)
    forecast(centre, 1, 1, 1)
    job.run_if_due()
    return job


def age(centre, column, seconds):
    with centre.database.writing() as connection:
        connection.execute(update(column.table).values({column: column - seconds}))


def alarms(centre, now=NOW):
    return [alarm.kind for alarm in read_status(centre, now).alarms]


def test_new_loads_and_locks_are_published_before_the_search_begins(centre):
    seen = []
    job = job_with(
        centre, lambda: seen.append((shown(centre), read_status(centre, NOW).unplanned_seconds > 0))
    )
    forecast(centre, 1, 2, 2)
    give_order(centre, Instruction("lock", hours(2, 3), sectors=strips(2)), NOW)
    job.run_if_due()
    assert seen == [([(1, 50), (1, 100), (2, 50)], True)]
    assert (shown(centre), read_status(centre, NOW).unplanned_seconds) == ([(1, 50), (2, 50), (2, 50)], None)
    assert centre.plans(hours(1, 2))[0].change == "the forecast changed; from 1 to 2 sectors"


def test_loads_that_were_published_ahead_do_not_outlive_their_forecast(centre):
    news = iter([(1, 1, 1)])
    job = job_with(centre, lambda: [forecast(centre, *counts) for counts in news])
    forecast(centre, 1, 2, 1)
    assert [job.run_if_due(), job.run_if_due()] == [False, True]
    assert shown(centre) == [(1, 50)] * 3


def test_a_cycle_whose_input_is_replaced_is_given_up_but_never_twice_running(centre):
    news = iter([3, 2, 3, 2])
    job = job_with(centre, lambda: forecast(centre, 1, next(news), 1))
    forecast(centre, 1, 2, 1)
    assert [job.run_if_due() for _ in range(4)] == [False, True, False, True]
    status = read_status(centre, NOW)
    assert (status.cycle.error, status.unplanned_seconds is None) == ("", False)


def test_input_that_changes_nothing_for_its_windows_does_not_cost_a_cycle(centre):
    job = job_with(centre, lambda: forecast(centre, 1, 2, 1, 0, 0, 3))
    forecast(centre, 1, 2, 1)
    assert job.run_if_due()
    assert shown(centre)[1] == (2, 50)


def test_input_that_waits_past_the_deadline_is_an_alarm_until_it_is_planned(centre):
    failures = [SolverError("the solver died")]

    def fail_once():
        if failures:
            raise failures.pop()

    job = job_with(centre, fail_once)
    forecast(centre, 1, 2, 1)
    assert alarms(centre) == []
    age(centre, tables.unplanned.c.stored, 121)
    assert alarms(centre) == ["cycle_overdue"]
    with pytest.raises(SolverError):
        job.run_if_due()
    assert alarms(centre) == ["cycle_overdue", "cycle_failed"]
    job.hurry()
    job.run_if_due()
    assert alarms(centre) == []


@pytest.mark.parametrize("seconds", [181, -3600], ids=["long ago", "before the clock was set back"])
def test_a_last_cycle_that_ended_at_another_time_is_an_alarm(centre, seconds):
    job_with(centre)
    age(centre, tables.lease.c.cycle_ended, seconds)
    assert alarms(centre) == ["cycle_overdue"]


def test_the_worst_alarm_comes_first(centre):
    job = job_with(centre)
    forecast(centre, 3, 1, 1)
    give_order(centre, Instruction("lock", hours(0, 1), sectors=strips(2)), NOW)
    job.run_if_due()
    expire_lease(centre.database)
    assert alarms(centre, NOON + 45 * MINUTE) == ["no_planner", "overload", "overload", "stale"]


def test_a_wait_for_the_compiler_is_told_and_is_not_overdue(centre):
    job_with(centre)
    forecast(centre, 1, 2, 1)
    age(centre, tables.unplanned.c.stored, 500)
    age(centre, tables.lease.c.cycle_ended, 500)
    for seconds_since, expected in ((0, ["compiling"]), (119, []), (121, ["cycle_overdue"])):
        centre.since_compiling = lambda seconds=seconds_since: seconds
        assert alarms(centre) == expected


def test_a_cycle_that_waits_for_the_compiler_is_not_stuck(centre, monkeypatch):
    stuck = []

    def wait_long():
        later = time.monotonic() + 1000
        with monkeypatch.context() as patch:
            patch.setattr(time, "monotonic", lambda: later)
            for seconds_since in (0, 1000):
                centre.since_compiling = lambda seconds=seconds_since: seconds
                stuck.append(job.is_stuck())

    job = job_with(centre, wait_long)
    forecast(centre, 1, 2, 1)
    job.run_if_due()
    assert stuck == [False, True]
