from sqlalchemy import func, select

from sectord.orders.instructions import Instruction
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store import tables
from sectord.store.retention import present_of, prune_inputs, prune_plans
from sectord.windows import HOUR, Window
from tests.builders import NOON
from tests.centres import hours
from tests.planners import solve_in_strips, traffic_for


def prune(centre, now, kept=2 * HOUR):
    lease = centre.take_lease()
    with centre.database.writing() as connection:
        cutoff = present_of(connection, now) - kept
        prune_plans(connection, lease, cutoff)
        assert not prune_inputs(connection, cutoff)


def rows(centre):
    with centre.database.reading() as connection:
        return {
            t.name: connection.scalar(select(func.count()).select_from(t))
            for t in tables.metadata.sorted_tables
        }


def live_an_hour(centre, hour):
    now = NOON + hour * HOUR
    accept_forecast(centre, traffic_for(1, first_hour=hour + 1), now, period=hours(hour + 1, hour + 2))
    give_order(centre, Instruction("pin", hours(hour + 1, hour + 2), 1 + hour % 2), now)
    run_cycle(centre, now, solve_in_strips)
    prune(centre, now)


def test_no_table_grows_once_the_retention_time_has_passed(centre):
    roster = give_order(centre, Instruction("positions", Window(0, 24 * HOUR), 5, daily=True), NOON)
    counted = []
    for hour in range(13):
        live_an_hour(centre, hour)
        counted.append(rows(centre))
    assert counted[12] == counted[10] != counted[4]
    assert centre.plans(hours(0, 99))[0].window == hours(9, 10)
    assert roster in centre.instructions(NOON + 12 * HOUR)


def test_a_clock_that_jumps_years_ahead_deletes_nothing(centre):
    live_an_hour(centre, 0)
    before = rows(centre)
    prune(centre, NOON + 50_000 * HOUR)
    assert rows(centre) == before
