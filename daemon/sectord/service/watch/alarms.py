"""What only a person can put right: the kinds of alarm, and those about frozen windows and locks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from sectord.airspace.volumes import Airspace
from sectord.explain.hotspots import Limit, limits_passed
from sectord.planning.orders import Order
from sectord.service.blocks import find_misfit
from sectord.service.cycle.instructions import is_suspended
from sectord.settings.model import LimitSettings
from sectord.store.orders import Instruction
from sectord.store.plans import WindowPlan
from sectord.windows import Window
from sectord.workload.figures import WindowScore

AlarmKind = Literal[
    "no_planner",
    "cycle_overdue",
    "cycle_failed",
    "compiling",
    "flights_lost",
    "issued_ahead",
    "outranked",
    "overload",
    "occupancy",
    "order",
    "lock",
    "no_forecast",
    "stale",
]
"""Worst first. A fault of the daemon or of a forecast can hide any overload, and so comes before one."""


@dataclass(frozen=True)
class Alarm:
    kind: AlarmKind
    window: Window
    sector: str | None
    message: str
    forecast: int | None = None
    """The forecast to withdraw or acknowledge."""
    order: int | None = None
    """The order to withdraw."""


def worst_first(alarms: Iterable[Alarm]) -> tuple[Alarm, ...]:
    return tuple(sorted(alarms, key=lambda alarm: (get_args(AlarmKind).index(alarm.kind), alarm.window)))


def find_lock_alarm(order_id: int, lock: Instruction, airspace: Airspace, window: Window) -> Iterator[Alarm]:
    if is_suspended(lock, airspace):
        message = f"the lock of order {order_id} is suspended: its sectors do not fit this airspace"
        yield Alarm("lock", window, None, message, order=order_id)
    elif lock.sectors and (misfit := find_misfit(lock.sectors, airspace)):
        yield Alarm("lock", window, None, f"the lock of order {order_id} holds, but {misfit}", order=order_id)


def find_alarms(plan: WindowPlan, order: Order, limits: LimitSettings) -> Iterator[Alarm]:
    window, count = plan.window, len(plan.configuration.sectors)
    passed = _loads_passed(plan.score, limits) if plan.score.excess is None else limits_passed(plan.score)
    yield from (Alarm(kind, window, name, message) for kind, name, message in passed)
    if order.pinned not in (None, count):
        yield Alarm("order", window, None, _unmet(f"the count is pinned at {order.pinned}", count))
    elif order.positions is not None and order.positions < count:
        yield Alarm("order", window, None, _unmet(f"positions are down to {order.positions}", count))
    if plan.coverage == "none":
        yield Alarm("no_forecast", window, None, "no forecast covers this window: it keeps the last sectors")


def _loads_passed(score: WindowScore, limits: LimitSettings) -> Iterator[tuple[Limit, str, str]]:
    limit = score.load_limit or limits.load
    for name, sector in sorted(score.sectors.items(), key=lambda named: -named[1].load):
        if sector.load > limit:
            yield (
                "overload",
                name,
                f"{name} is overloaded: load {100 * sector.load:.0f} %, limit {100 * limit:.0f} %",
            )
        if sector.occupancy > limits.occupancy:
            yield (
                "occupancy",
                name,
                f"{name} holds {sector.occupancy} aircraft at once, limit {limits.occupancy}",
            )


def _unmet(order: str, count: int) -> str:
    return f"{order}, but the window is frozen with {count} open: only a lock can change it"
