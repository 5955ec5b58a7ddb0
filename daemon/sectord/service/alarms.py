"""What is wrong with windows that it is too late to redraw. Only the supervisor can act on these."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from sectord.planning.orders import Order
from sectord.settings.model import LimitSettings
from sectord.store.plans import WindowPlan
from sectord.windows import Window

AlarmKind = Literal["overload", "occupancy", "order", "no_forecast"]


@dataclass(frozen=True)
class Alarm:
    kind: AlarmKind
    window: Window
    sector: str | None
    message: str


def find_alarms(plan: WindowPlan, order: Order, limits: LimitSettings) -> Iterator[Alarm]:
    window, count = plan.window, len(plan.configuration.sectors)
    for name, sector in plan.score.sectors.items():
        if sector.load > limits.load:
            message = f"{name} is overloaded: load {100 * sector.load:.0f} %, limit {100 * limits.load:.0f} %"
            yield Alarm("overload", window, name, message)
        if sector.occupancy > limits.occupancy:
            message = f"{name} holds {sector.occupancy} aircraft at once, limit {limits.occupancy}"
            yield Alarm("occupancy", window, name, message)
    if order.pinned not in (None, count):
        yield Alarm("order", window, None, _unmet(f"the count is pinned at {order.pinned}", count))
    elif order.positions is not None and order.positions < count:
        yield Alarm("order", window, None, _unmet(f"positions are down to {order.positions}", count))
    if plan.coverage == "none":
        yield Alarm("no_forecast", window, None, "no forecast covers this window: it keeps the last sectors")


def _unmet(order: str, count: int) -> str:
    return f"{order}, but the window is frozen with {count} open: only a lock can change it"
