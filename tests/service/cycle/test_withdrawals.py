"""What a lock leaves of the past, and what a withdrawal brings back."""

from dataclasses import replace

import numpy as np
import pytest

from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.briefings import briefing_at
from sectord.service.cycle.orders import give_order, try_orders, withdraw_order
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.forecasts import acknowledge_forecast, withdraw_forecast
from sectord.service.intake.ingest import accept_forecast
from sectord.windows import MINUTE, Window
from tests.builders import NOON, airspace_of, busy_traffic
from tests.centres import hours, quick_settings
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
    assert try_orders(centre, [positions], now, solve_in_strips)[0].configuration.sectors == strips(1)


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
@pytest.mark.slow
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


def busy_day(centre, solve=roll):
    accept_forecast(centre, busy_traffic((60, 110, 60)), EARLY, period=hours(0, 3))
    run_cycle(centre, EARLY, solve)
    return plan_of(centre, hours(0, 3))


def cut_off(centre):
    """A forecast with one flight in ten."""
    traffic = busy_traffic((60, 110, 60))
    return accept_forecast(
        centre, traffic.select(np.arange(0, len(traffic), 10)), EARLY, period=hours(0, 3)
    ).forecast.id


def cycle(centre, now=EARLY):
    run_cycle(centre, now, roll, lambda: now)
    return plan_of(centre, hours(0, 3))


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
@pytest.mark.parametrize("uncertain", [False, True])
def test_no_sector_closes_on_a_doubted_forecast_until_it_is_acknowledged(database, uncertain):
    centre = Centre(database, airspace_of(), quick_settings(uncertainty={"enabled": uncertain}))
    first = busy_day(centre)
    doubted = cut_off(centre)
    assert cycle(centre) == first
    acknowledge_forecast(centre, doubted, EARLY)
    assert [len(sectors) for _, sectors in cycle(centre)] == [1, 1, 1]
    withdraw_forecast(centre, doubted, EARLY)
    assert cycle(centre) == first
    assert {plan.change.partition(";")[0] for plan in centre.plans(hours(0, 3))} == {
        f"forecast {doubted} was withdrawn"
    }


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_on_a_doubted_forecast_orders_hold_and_an_overload_is_mended(centre):
    counts = [len(sectors) for _, sectors in busy_day(centre)]
    accept_forecast(centre, busy_traffic((3, 3, 160)), EARLY, period=hours(0, 3))
    give_order(centre, Instruction("positions", hours(1, 2), 2), EARLY)
    now = [len(sectors) for _, sectors in cycle(centre)]
    assert (now[0], now[1], now[2] > counts[2]) == (counts[0], 2, True)


@pytest.mark.slow
def test_overlapping_orders_that_are_withdrawn_oldest_first_leave_the_plan_as_it_was(centre):
    first, given = busy_day(centre), []
    for instruction in (Instruction("pin", hours(0, 2), 5), Instruction("capacity", hours(1, 3), share=0.6)):
        given.append(give_order(centre, instruction, EARLY))
        cycle(centre)
    for order in given:
        assert plan_of(centre, hours(0, 3)) != first
        withdraw_order(centre, order, EARLY)
        cycle(centre)
    assert plan_of(centre, hours(0, 3)) == first
    assert centre.plans(hours(2, 3))[0].change.startswith("an order was withdrawn")


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_a_forecast_that_is_sent_again_brings_back_its_plan(centre):
    first = busy_day(centre)
    accept_forecast(centre, busy_traffic((95, 130, 60), seed=1), EARLY, period=hours(0, 3))
    assert cycle(centre) != first
    assert busy_day(centre) == first
