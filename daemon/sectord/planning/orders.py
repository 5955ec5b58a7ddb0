"""The supervisor's word."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sectord.airspace.schedule import Sectors
from sectord.errors import InputError
from sectord.forecast.outlook import Outlook
from sectord.windows import Window
from sectord.workload.figures import ScheduleScore, WindowScore


@dataclass(frozen=True)
class Order:
    """All that the supervisor has said of one window. An order that contradicts itself is refused."""

    positions: int | None = None
    """How many sectors can be staffed."""
    pinned: int | None = None
    """How many sectors to open."""
    locked: Sectors | None = None
    """The very sectors to open."""
    capacities: tuple[tuple[str | None, float], ...] = ()
    """The share of its capacity that is left to a named sector, or with None to all."""
    spared: Sectors | None = field(default=None, repr=False)
    """For an opening scheme without a full forecast: sectors to keep open as far as the rules allow."""
    since: float | None = field(default=None, repr=False)
    """For an opening scheme: when the window got its sectors, if that was while it was under way."""

    def __post_init__(self) -> None:
        for name, count in (("positions", self.positions), ("pinned sectors", self.pinned)):
            if count is not None and count < 1:
                raise InputError(f"the number of {name} must be at least 1, not {count}")
        if self.locked is not None and self.pinned not in (None, len(self.locked)):
            raise InputError(f"{len(self.locked)} sectors are locked, but {self.pinned} are pinned")
        wanted = self.pinned if self.locked is None else len(self.locked)
        if wanted is not None and self.positions is not None and wanted > self.positions:
            raise InputError(
                f"{wanted} sectors are ordered, but only {self.positions} positions are available"
            )

    def locking(self, sectors: Sectors) -> "Order":
        """A lock counts more than a pin and than the positions."""
        positions = self.positions and max(self.positions, len(sectors))
        return replace(self, positions=positions, pinned=None, locked=sectors)

    def share_of(self, sector: str | None = None) -> float:
        """How much of its capacity a sector has. The lowest share counts."""
        return min((share for name, share in self.capacities if name in (None, sector)), default=1.0)

    def counts_within(self, fewest: int, most: int) -> tuple[int, int]:
        """The fewest and the most sectors to open. The supervisor's word outranks the settings."""
        if self.locked is not None:
            return len(self.locked), len(self.locked)
        if self.pinned is not None:
            return self.pinned, self.pinned
        most = min(most, self.positions or most)
        return min(fewest, most), most

    def cause_of_misses(self, count: int) -> str | None:
        """What in this order binds so many sectors, if anything does."""
        if self.locked is not None:
            return "these sectors may no longer change"
        if self.pinned is not None:
            return f"the number of sectors is pinned at {count}"
        if count == self.positions:
            return f"all {count} positions are in use" if count > 1 else "there is only one position"
        return None


def lowered(outlook: Outlook, order: Order) -> Outlook:
    """With the load limit that an order leaves to all sectors."""
    if (share := order.share_of()) == 1:
        return outlook
    spread = outlook.spread and replace(outlook.spread, limit=outlook.spread.limit * share)
    return replace(outlook, load_limit=outlook.load_limit * share, spread=spread)


def under_orders(score: ScheduleScore, orders: Mapping[Window, Order], limit: float) -> ScheduleScore:
    """A score against the load limits that orders leave. With declared capacities there is no such limit."""

    def judge(own: WindowScore) -> WindowScore:
        if (share := orders.get(own.window, Order()).share_of()) == 1 or own.excess is not None:
            return own
        overloaded = sum(sector.load > limit * share for sector in own.sectors.values())
        return replace(own, overloaded=overloaded, load_limit=limit * share)

    return replace(score, windows=tuple(map(judge, score.windows)))
