"""What a lock leaves of the past, and what a withdrawal brings back."""

from dataclasses import replace

import pytest

from sectord.service.cycle.briefings import briefing_at
from sectord.service.cycle.orders import give_order, try_order, withdraw_order
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store.orders import Instruction
from sectord.windows import MINUTE, Window
from tests.builders import NOON, busy_traffic
from tests.centres import hours
from tests.planners import solve_in_strips, strips, traffic_for

EARLY = NOON - 30 * MINUTE


def plan_of(centre, period=None):
    plans = centre.plans(period or hours(0, 2))
    return [((plan.window.start - NOON) / MINUTE, plan.configuration.sectors) for plan in plans]


def under_way(centre):
    accept_forecast(centre, traffic_for(2, 2), EARLY, period=hours(0, 2))
    run_cycle(centre, EARLY, solve_in_strips)


def lock(centre, count, minute, solve=solve_in_strips):
    now = NOON + minute * MINUTE
    give_order(centre, Instruction("lock", Window(now, hours(0, 1).end), sectors=strips(count)), now)
    run_cycle(centre, now, solve, lambda: now)


def test_each_lock_takes_effect_as_it_is_given(centre):
    under_way(centre)
    lock(centre, 3, 20.5, roll)
    lock(centre, 3, 30)
    assert (
        centre.plans(hours(0, 1))[1].score.transfers
        == len(briefing_at(centre, NOON + 20 * MINUTE).transfers)
        > 0
    )
    lock(centre, 1, 40)
    assert plan_of(centre, hours(0, 1)) == [(0, strips(2)), (20, strips(3)), (40, strips(1))]
    assert briefing_at(centre, NOON + 21 * MINUTE) is None


def test_a_lock_that_is_withdrawn_while_it_is_planned_leaves_the_window_whole(centre):
    def withdraw_and_solve(problem):
        for order in centre.instructions(NOON):
            withdraw_order(centre, order, NOON + 20 * MINUTE)
        return solve_in_strips(problem)

    under_way(centre)
    lock(centre, 3, 20, withdraw_and_solve)
    assert plan_of(centre) == [(0, strips(2)), (60, strips(2))]


def test_a_what_if_thaws_a_window_for_an_order_that_stands_already(centre):
    under_way(centre)
    now, positions = NOON + 20 * MINUTE, Instruction("positions", hours(0, 1), 1)
    give_order(centre, positions, now)
    run_cycle(centre, now, solve_in_strips)
    assert try_order(centre, positions, now, solve_in_strips)[0].configuration.sectors == strips(1)


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_a_withdrawal_brings_back_the_plan_only_where_it_still_holds(centre):
    def pin_and_withdraw(forecast):
        for count in (4, 1):  # The second replaces the first.
            order = give_order(centre, Instruction("pin", hours(1, 2), count), EARLY)
            run_cycle(centre, EARLY, roll)
        accept_forecast(centre, forecast, EARLY, period=hours(0, 2))
        withdraw_order(centre, order, EARLY)
        run_cycle(centre, EARLY, roll)

    traffic = busy_traffic((60, 60))
    accept_forecast(centre, traffic, EARLY, period=hours(0, 2))
    run_cycle(centre, EARLY, roll)
    first = plan_of(centre)
    pin_and_withdraw(replace(traffic, time=traffic.time + 2))
    assert plan_of(centre) == first
    pin_and_withdraw(busy_traffic((60, 120)))
    assert len(plan_of(centre)[1][1]) > len(first[1][1])
