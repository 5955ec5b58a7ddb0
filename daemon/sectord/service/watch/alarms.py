"""What only a person can put right: the kinds of alarm, and those about frozen windows and orders."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

from sectord.airspace.orders import Order
from sectord.airspace.rules import Rules
from sectord.airspace.volumes import Airspace
from sectord.explain.hotspots import limits_passed
from sectord.graph.blocked import find_misfit
from sectord.orders.checks import beyond_roster
from sectord.orders.instructions import Instruction, is_suspended
from sectord.store.plans import WindowPlan
from sectord.windows import Window

AlarmKind = Literal[
    "no_planner",
    "cycle_overdue",
    "cycle_failed",
    "compiling",
    "flights_lost",
    "issued_ahead",
    "outranked",
    "cut_short",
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


def find_order_alarms(
    order_id: int, instruction: Instruction, given: Sequence[Instruction], airspace: Airspace,
    windows: Sequence[Window],
) -> Iterator[Alarm]:  # fmt: skip
    """Alarms for an order that no longer fits the centre's files. It still covers `windows`."""
    window = windows[0]
    if is_suspended(instruction, airspace):
        if instruction.kind == "lock":
            message = f"the lock of order {order_id} is suspended: its sectors do not fit this airspace"
            yield Alarm("lock", window, None, message, order=order_id)
        else:
            message = f"order {order_id} is suspended: the centre's files no longer have its place"
            yield Alarm("order", window, None, message, order=order_id)
        return
    if instruction.sectors and (misfit := find_misfit(instruction.sectors, airspace)):
        yield Alarm("lock", window, None, f"the lock of order {order_id} holds, but {misfit}", order=order_id)
    others = [instruction, *(each for each in given if each.kind == "positions")]
    for window in windows if instruction.kind in ("pin", "lock") else ():
        if words := beyond_roster(window, others, airspace.rules):
            yield Alarm("order", window, None, f"by order {order_id}, {words}", order=order_id)
            return


def find_alarms(plan: WindowPlan, order: Order, rules: Rules) -> Iterator[Alarm]:
    """The alarms of a frozen window."""
    window, count = plan.window, len(plan.configuration.sectors)
    yield from (Alarm(kind, window, name, message) for kind, name, message in limits_passed(plan.score))
    # A lock beyond the roster has an alarm of its own.
    staffed = order if order.positions or order.locked else replace(order, positions=rules.positions(window))
    if unmet := staffed.unmet_by(count):
        message = f"{unmet}, but the window is frozen with {count} open: only a lock can change it"
        yield Alarm("order", window, None, message)
    if plan.coverage == "none":
        yield Alarm("no_forecast", window, None, "no forecast covers this window: it keeps the last sectors")
