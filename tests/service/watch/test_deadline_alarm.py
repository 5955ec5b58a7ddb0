from dataclasses import replace
from functools import partial

import pytest

from sectord.airspace.orders import Order
from sectord.airspace.rules import Rules
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.status import read_status
from sectord.windows import MINUTE
from tests.builders import NOON
from tests.centres import hours, quick_settings
from tests.planners import plan_strips, solve_in_strips, traffic_for

EARLY = NOON - 30 * MINUTE


def one_sector(*arguments, orders, stopped=True, **keywords):
    plan = plan_strips(*arguments, orders=dict.fromkeys(orders, Order(pinned=1)), **keywords)
    return replace(plan, stopped=stopped)


def cut_short(centre, *counts, stopped=True):
    accept_forecast(centre, traffic_for(*counts), EARLY, period=hours(0, len(counts)))
    run_cycle(centre, EARLY, partial(roll, planner=partial(one_sector, stopped=stopped)))
    return alarms(centre)


def alarms(centre):
    return [alarm for alarm in read_status(centre, EARLY).alarms if alarm.kind == "cut_short"]


def test_it_names_the_first_window_and_stands_until_a_better_plan_is_published(centre):
    (alarm,) = cut_short(centre, 1, 2, 3)
    spare = centre.settings.limits.max_sectors - 1
    assert (alarm.window, alarm.message) == (
        hours(1, 2),
        "the deadline cut planning short: from 13:00 to 14:00, 30 % of the demand is over its limits "
        f"with {spare} positions to spare, and 1 later window too",
    )

    def look_and_solve(problem):
        seen.append(len(alarms(centre)))
        return solve_in_strips(problem)

    seen = []
    accept_forecast(centre, traffic_for(1, 3, 2), EARLY + 1, period=hours(0, 3))
    run_cycle(centre, EARLY + 1, look_and_solve, lambda: EARLY + 1)
    assert (seen, alarms(centre)) == ([1, 1], [])


def test_a_search_that_ended_by_itself_raises_none(centre):
    assert cut_short(centre, 1, 2, 3, stopped=False) == []


@pytest.mark.parametrize(("limit", "count"), [(0.89, 1), (0.91, 0)])
def test_a_tenth_of_the_demand_must_be_over_its_limits(centre, limit, count):
    centre = Centre(centre.database, centre.airspace, quick_settings(limits={"load": limit}))
    assert len(cut_short(centre, 1, 2, 1)) == count


@pytest.mark.parametrize(
    ("rostered", "order", "count"),
    [(1, None, 0), (2, None, 1), (1, ("positions", 2), 1), (2, ("positions", 1), 0), (2, ("pin", 1), 0)],
)
def test_a_position_must_be_spare(centre, rostered, order, count):
    airspace = replace(centre.airspace, rules=Rules(roster=((0, rostered),)))
    centre = Centre(centre.database, airspace, centre.settings)
    if order:
        give_order(centre, Instruction(order[0], hours(1, 2), order[1]), EARLY)
    assert len(cut_short(centre, 1, 2, 1)) == count


def test_new_traffic_in_a_window_that_was_frozen_is_not_blamed_on_the_deadline(centre):
    cut_short(centre, 1, 1, 1, stopped=False)
    accept_forecast(centre, traffic_for(2, 1, 1), NOON, period=hours(0, 3))
    run_cycle(centre, NOON, partial(roll, planner=one_sector))
    assert [alarm.kind for alarm in read_status(centre, NOON).alarms] == ["overload"]
