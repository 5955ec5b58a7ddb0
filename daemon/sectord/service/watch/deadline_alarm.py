"""The alarm for windows that the solver's deadline left far from their demand."""

from collections.abc import Iterator, Sequence

from sqlalchemy import Connection

from sectord.airspace.orders import Order
from sectord.orders.instructions import Instruction, order_for
from sectord.service.centre import Centre
from sectord.service.cycle.problem import STOPPED
from sectord.service.watch.alarms import Alarm
from sectord.store.plans import WindowPlan, find_plans_at_stage
from sectord.windows import from_to
from sectord.workload.figures import WindowScore

_FAR_SHARE = 0.1
"""Of a window's demand. With more than this above its limits, a better plan is worth waiting for."""


def find_deadline_alarm(
    connection: Connection, centre: Centre, given: Sequence[Instruction], now: float
) -> Iterator[Alarm]:
    """One for the whole horizon, about the first such window."""
    far = [
        (plan, spare)
        for plan in find_plans_at_stage(connection, STOPPED, now)
        if _share_over(plan.score) > _FAR_SHARE
        and (spare := _spare_positions(plan, order_for(plan.window, given), centre)) > 0
    ]
    if far:
        (first, spare), more = far[0], len(far) - 1
        others = f", and {more} later window{'s' * (more > 1)} too" if more else ""
        message = (
            f"the deadline cut planning short: {from_to(first.window)}, "
            f"{100 * _share_over(first.score):.0f} % of the demand is over its limits "
            f"with {spare} position{'s' * (spare > 1)} to spare{others}"
        )
        yield Alarm("cut_short", first.window, None, message)


def _share_over(score: WindowScore) -> float:
    sectors = score.sectors.values()
    over = sum(max(sector.demand - sector.limit, 0) for sector in sectors)
    return over and over / sum(sector.demand for sector in sectors)


def _spare_positions(plan: WindowPlan, order: Order, centre: Centre) -> int:
    """None are spare where the supervisor has fixed the count."""
    limits, rostered = centre.settings.limits, centre.airspace.rules.positions(plan.window)
    staffed = order if order.positions or order.pinned or order.locked else Order(rostered)
    _, most = staffed.counts_within(limits.min_sectors, limits.max_sectors)
    return most - len(plan.configuration.sectors)
