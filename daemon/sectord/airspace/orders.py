"""The supervisor's orders, as they apply to one window."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple

from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import shape_id
from sectord.airspace.volumes import Airspace, Volume
from sectord.windows import Window, cut


@dataclass(frozen=True, repr=False)
class Place:
    """The blocks of a named sector, some blocks, or an area. With none of them, all of the airspace."""

    sector: str | None = None
    blocks: tuple[str, ...] = ()
    area: tuple[Volume, ...] = ()

    def volumes_in(self, airspace: Airspace) -> tuple[Volume, ...]:
        """Raises if the airspace has no sector or block of that name."""
        if self.sector is None and not self.blocks:
            return self.area or airspace.volumes
        return airspace.volumes_named(self.sector, self.blocks)

    def __repr__(self) -> str:
        """Digests are made of this text, and a polygon's own `repr` would leave out most of its corners."""
        return f"Place{self.sector, self.blocks, self.area and shape_id(self.area)}"


EVERYWHERE = Place()
LOCKED = "locked by the supervisor"


class Lowering(NamedTuple):
    """For a period, a place has only a share of its capacity."""

    period: Window
    share: float
    place: Place = EVERYWHERE


def lowerings_within(window: Window, lowerings: Iterable[Lowering]) -> tuple[Lowering, ...]:
    return tuple(
        each._replace(period=each.period.within(window)) for each in lowerings if each.period.overlaps(window)
    )


def mean_share(window: Window, lowerings: Iterable[Lowering]) -> float:
    """The mean share of capacity over a window. At each moment, the lowest share counts."""
    if not (own := lowerings_within(window, lowerings)):
        return 1.0
    parts = cut(window, (edge for each in own for edge in (each.period.start, each.period.end)))
    return sum(
        part.seconds / window.seconds * min((e.share for e in own if part.start in e.period), default=1.0)
        for part in parts
    )


@dataclass(frozen=True)
class Order:
    """All the orders for one window. If they disagree, a lock wins, and then the positions."""

    positions: int | None = None
    """How many sectors can be staffed."""
    pinned: int | None = None
    """How many sectors to open."""
    locked: Sectors | None = None
    """Exactly which sectors to open."""
    capacities: tuple[Lowering, ...] = ()
    spared: Sectors | None = field(default=None, repr=False)
    """Sectors that should stay open if they can, because the forecast is missing, partial or doubted."""
    is_unknown: bool = field(default=False, repr=False)
    """Whether no forecast covers the window at all. Exactly the `spared` sectors should then stay open."""
    is_doubted: bool = False
    """Whether the forecast is doubted. The published sectors then change only to mend an overload."""
    since: float | None = field(default=None, repr=False)
    """When the window got its sectors, if that was while it was under way."""

    is_frozen: bool = field(default=False, repr=False)
    """Whether it is the freeze time that locks it, and not the supervisor."""

    def locking(self, sectors: Sectors) -> "Order":
        positions = self.positions and max(self.positions, len(sectors))
        return replace(self, positions=positions, pinned=None, locked=sectors)

    def counts_within(self, fewest: int, most: int) -> tuple[int, int]:
        """The fewest and the most sectors to open. The supervisor's word outranks the settings."""
        if self.locked is not None:
            return len(self.locked), len(self.locked)
        if self.pinned is not None:
            return (min(self.pinned, self.positions or self.pinned),) * 2
        most = min(most, self.positions or most)
        return min(max(fewest, len(self.spared or ())), most), most

    def at_once(self) -> "Order":
        """Turn "keep the last sectors" into a lock or a pin. Only for plans with no minimum durations."""
        if not (self.is_unknown and self.spared) or self.locked is not None:
            return self
        count = self.pinned or min(len(self.spared), self.positions or len(self.spared))
        return self.locking(self.spared) if count == len(self.spared) else replace(self, pinned=count)

    def cause_of_change(self, before: int, after: int) -> str | None:
        """In words, what in this order makes the number of sectors change, if anything does."""
        if self.is_frozen:
            return "these sectors could no longer change"
        if self.locked is not None:
            return "with no forecast, the last sectors stay" if self.is_unknown else LOCKED
        if self.positions is not None and after < before > self.positions:
            return f"positions are down to {self.positions}"
        if before != after == self.pinned:
            return f"the count is pinned at {after}"
        if before < after <= len(self.spared or ()):
            return "no sector closes without a full and trusted forecast"
        return None

    def cause_of_misses(self, count: int) -> str | None:
        """In words, what in this order holds the window to `count` sectors, if anything does."""
        if self.locked is not None:
            return "these sectors may no longer change"
        if self.pinned is not None:
            return f"the number of sectors is pinned at {count}"
        if count == self.positions:
            return f"all {count} positions are in use" if count > 1 else "there is only one position"
        return None

    def unmet_by(self, count: int) -> str | None:
        """The pin or the positions that so many open sectors do not meet, in words."""
        if self.pinned not in (None, count):
            return f"the count is pinned at {self.pinned}"
        if self.positions is not None and self.positions < count:
            return f"positions are down to {self.positions}"
        return None


Orders = Mapping[Window, Order]
"""For periods that do not overlap: the windows of a plan, or any others where a schedule is only scored."""
NO_ORDERS: Orders = MappingProxyType({})


def orders_during(window: Window, orders: Orders) -> list[tuple[Window, Order]]:
    """The parts of a window, each with its order."""
    if window in orders:
        return [(window, orders[window])]
    own = {period.within(window): order for period, order in orders.items() if period.overlaps(window)}
    parts = cut(window, (edge for period in own for edge in (period.start, period.end)))
    return [(part, own.get(part, Order())) for part in parts]


def lowerings_during(window: Window, orders: Orders) -> tuple[Lowering, ...]:
    parts = orders_during(window, orders)
    return tuple(each for part, order in parts for each in lowerings_within(part, order.capacities))
