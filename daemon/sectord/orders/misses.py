"""Where a schedule that is not ours does not do as it was ordered."""

from collections.abc import Iterator
from dataclasses import replace

from sectord.airspace.orders import Order, Orders, orders_during
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.shapes import is_same_shape
from sectord.windows import from_to


def with_unmet_orders(schedule: Schedule, orders: Orders) -> Schedule:
    return Schedule(tuple(replace(each, misses=(*each.misses, *_unmet(each, orders))) for each in schedule))


def _unmet(configuration: Configuration, orders: Orders) -> Iterator[str]:
    count = len(configuration.sectors)
    for part, order in orders_during(configuration.window, orders):
        if words := order.unmet_by(count):
            yield f"{words} {from_to(part)}, but {count} {'is' if count == 1 else 'are'} open"
        elif not _keeps_lock(configuration, order):
            yield f"other sectors are locked {from_to(part)}"


def _keeps_lock(configuration: Configuration, order: Order) -> bool:
    own = configuration.sectors.values()
    return all(any(is_same_shape(each, locked) for each in own) for locked in (order.locked or {}).values())
