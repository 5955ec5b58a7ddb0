"""Flights and controllers under a given schedule, with no daemon."""

from collections import Counter

import pytest
import simpy

from sectord_sim.controllers import ControlRoom, Task
from sectord_sim.figures import assess
from sectord_sim.policies import following
from tests.builders import NOON, box, busy_traffic, eastbound, northbound, traffic_of
from tests.simulation.days import between, day_of, hourly

WHOLE = {"A": box()}
SIDES = {"A": box(east=2), "B": box(west=2)}
STACKED = {"A": box(upper=315), "B": box(lower=315)}


def tasks(record, kind):
    return [(wait.arose - NOON, wait.sector) for wait in record.waits if wait.task is kind]


def test_a_flight_enters_is_handed_over_and_leaves():
    record = following(hourly(SIDES), day_of(traffic_of(eastbound("F", 100.5)), hours=1))
    assert record.handovers == 1
    assert tasks(record, Task.COORDINATION) == [(101, "A"), (1001, "A"), (1001, "B"), (1901, "B")]
    assert Counter(sector for _, sector in tasks(record, Task.MONITORING)) == {"A": 15, "B": 15}


def test_a_flight_is_transferred_when_the_sectors_change_around_it():
    # At one o'clock the first is east of the new wall. The second is west of it, and has yet to cross it.
    day = day_of(traffic_of(eastbound("east", 2400.5), eastbound("west", 3300.5, latitude=0.5)))
    record = following(hourly(WHOLE, SIDES), day)
    total = assess(day, record).total
    assert (record.handovers, total["transfers"], total["handoffs"]) == (2, 1, 1)
    assert {(3600, "A"), (3600, "B")} <= set(tasks(record, Task.COORDINATION))


def test_a_conflict_is_a_task_for_its_sector():
    traffic = traffic_of(eastbound("E", 0), northbound("N", 900, longitude=3))
    assert tasks(following(hourly(SIDES), day_of(traffic, hours=1)), Task.CONFLICT) == [(1350, "B")]


@pytest.mark.parametrize("seed", range(3))
def test_handovers_are_the_schedules_handoffs_and_transfers(seed):
    day = day_of(busy_traffic((70, 70, 70, 70), seed), hours=4)
    total = assess(day, following(hourly(SIDES, STACKED, WHOLE, SIDES), day)).total
    assert total["transfers"] > 10
    assert total["handovers"] == total["handoffs"] + total["transfers"]


def test_the_most_urgent_task_goes_first_but_interrupts_none():
    env = simpy.Environment()
    room = ControlRoom(env)
    room.staff(["A", "B"], None)
    for task, seconds in (
        (Task.MONITORING, 3),
        (Task.MONITORING, 3),
        (Task.COORDINATION, 15),
        (Task.CONFLICT, 60),
    ):
        room.assign(task, "A", seconds)
    room.assign(Task.COORDINATION, "B", 15)
    env.run()
    assert [(wait.sector, wait.task.name, wait.seconds) for wait in room.waits] == [
        ("A", "MONITORING", 0),
        ("B", "COORDINATION", 0),
        ("A", "CONFLICT", 3),
        ("A", "COORDINATION", 63),
        ("A", "MONITORING", 78),
    ]


def test_overload_shows_as_waiting_time():
    day = day_of(busy_traffic((60, 60)))
    one, two = (assess(day, following(hourly(sectors, sectors), day)).total for sectors in (WHOLE, STACKED))
    assert one["peak_load"] > 1
    assert one["mean_wait_seconds"] > 5 * two["mean_wait_seconds"] > 0


def test_with_too_few_positions_a_controller_works_two_sectors():
    traffic, schedule = busy_traffic((60, 60)), hourly(STACKED, STACKED)
    short = day_of(traffic, scenario={"positions_lost": [between(0.5, 2, remaining=1)]})
    usual, lost = (assess(day, following(schedule, day)).total for day in (day_of(traffic), short))
    assert (usual["unstaffed_hours"], lost["unstaffed_hours"]) == (0, 1.5)
    assert lost["mean_wait_seconds"] > 5 * usual["mean_wait_seconds"]
