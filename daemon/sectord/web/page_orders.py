"""Orders from the page. Several are given at once, and only if what the supervisor saw still holds."""

from collections.abc import Sequence

from pydantic import Field

from sectord.airspace.schedule import Schedule
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace
from sectord.orders.body import OrderBody
from sectord.orders.checks import MAX_STANDING, ContradictionError
from sectord.orders.instructions import Instruction, is_suspended, touches
from sectord.service.centre import Centre
from sectord.service.cycle.orders import can_stand, give_orders
from sectord.views.projection import Json
from sectord.web.fields import Asked
from sectord.windows import Window


class PageOrders(Asked):
    orders: list[OrderBody] = Field(min_length=1, max_length=MAX_STANDING)
    changes: int | None = None
    """How many changes of forecasts and orders there had been when they were tried."""
    shapes: list[str] | None = None
    """For a lock of the published sectors: the shapes that the supervisor saw."""

    def instructions(self, centre: Centre) -> list[Instruction]:
        return [order.instruction(centre.airspace, centre.schedule) for order in self.orders]

    def give(self, centre: Centre, now: float) -> list[Json]:
        instructions = self.instructions(centre)
        locked = {shape_id(volumes) for volumes in (instructions[0].sectors or {}).values()}
        if self.shapes is not None and locked != set(self.shapes):
            raise ContradictionError(
                "this window has just got other sectors, so nothing was locked: look again"
            )
        ids = give_orders(centre, instructions, now, self.changes)
        return [
            describe_order(each, centre.airspace) | {"id": key}
            for key, each in zip(ids, instructions, strict=True)
        ]


def orders_that_lock(
    centre: Centre, tried: Sequence[Instruction], outcome: Schedule, published: Schedule, now: float
) -> list[Instruction]:
    """Locks for the windows that a what-if covers or changes, after any of its orders that they need."""
    meant = (
        each
        for each in outcome
        if any(touches(order, each.window) for order in tried)
        or ((old := published.of(each.window)) and old.sectors != each.sectors)
    )
    locks = [
        Instruction(
            "lock", Window(max(run.window.start, now // 60 * 60), run.window.end), sectors=run.sectors
        )
        for run in Schedule(tuple(meant)).runs()
    ]
    # A lock makes a pin or fewer positions unnecessary, but an order that lowers capacity has to stay.
    alone = [*(order for order in tried if order.kind == "capacity"), *locks]
    return alone if can_stand(centre, alone, now) else [*tried, *locks]


def describe_order(given: Instruction, airspace: Airspace) -> Json:
    return {
        "kind": given.kind,
        "count": given.count or len(given.sectors or ()),
        "configuration": airspace.rules.name_of(given.sectors or ()),
        "share": given.share,
        "sector": given.place.sector,
        "blocks": given.place.blocks,
        "area": bool(given.place.area),
        "daily": given.daily,
        "note": given.note,
        "by": given.by,
        "isSuspended": is_suspended(given, airspace),
        **vars(given.period),
    }
