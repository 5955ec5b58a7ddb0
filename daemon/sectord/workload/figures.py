"""The figures of the model, for a sector, a window and a whole schedule."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from sectord.airspace.steadiness import Steadiness, added_up
from sectord.windows import Window

ViolationKind = Literal["reentry", "short_visit", "near_boundary"]
Unit = Literal["seconds", "entries"]


@dataclass(frozen=True)
class Violation:
    kind: ViolationKind
    flights: tuple[str, ...]
    sector: str
    time: float
    longitude: float
    latitude: float
    level: float


@dataclass(frozen=True)
class Count:
    """The entries of a sector in one period, while it is open."""

    sector: str
    period: Window
    entries: int
    allowed: int
    flights: tuple[str, ...] = ()
    """In order of entry. They are kept only for a hotspot."""
    parts: tuple[Window, ...] = ()
    """Those of the period for which the sector is open, unless that is all of it."""

    @property
    def open_seconds(self) -> float:
        return sum(part.seconds for part in self.parts or [self.period])

    @property
    def span(self) -> Window:
        """From the first moment that it counts to the last."""
        return Window(self.parts[0].start, self.parts[-1].end) if self.parts else self.period

    @property
    def over(self) -> int:
        return max(self.entries - self.allowed, 0)


@dataclass(frozen=True)
class Declared:
    """One sector in one window, in the terms of a centre's file."""

    entries: int
    capacity: float
    """Entries per hour, less what an order has taken away."""
    counts: tuple[Count, ...]
    """Those that overlap the window."""
    excess: float
    """This window's part of the counts' excess."""
    crowded_seconds: float
    """Aircraft-seconds above its declared occupancy."""

    @property
    def tightest(self) -> Count:
        return max(self.counts, key=lambda count: count.entries - count.allowed)


@dataclass(frozen=True)
class Shortage:
    """A stretch that is short of staff."""

    period: Window
    positions: int
    excess: float
    removable: float
    """By how much the excess of the best scheme falls, with one more position for this stretch."""


@dataclass(frozen=True)
class SectorScore:
    """One sector in one window."""

    demand: float
    limit: float
    unit: Unit
    """Of the demand and the limit: seconds of work in the window, or the entries of its fullest count."""
    monitoring: float
    coordination: float
    conflict: float
    """The three parts of its workload, in seconds."""
    load: float
    occupancy: int
    occupancy_limit: int | None
    narrow: bool
    overload_chance: float | None = None
    """Known only of a forecast. With a declared capacity, it is that of a count above it."""
    declared: Declared | None = None
    crowding_chance: float | None = None
    """The same, of more aircraft at once than it may hold."""
    share: float = 1.0
    """How much of the usual load limit the orders leave to it."""

    @property
    def workload(self) -> float:
        return self.monitoring + self.coordination + self.conflict

    @property
    def strain(self) -> float:
        """Its workload, as that counts against the usual limit."""
        return self.workload / self.share

    @property
    def use(self) -> float:
        """The demand as a share of the limit. A capacity of 0 counts as half an entry."""
        return self.demand / (self.limit or 0.5)

    @property
    def is_overloaded(self) -> bool:
        return self.demand > self.limit

    @property
    def is_crowded(self) -> bool:
        return self.occupancy_limit is not None and self.occupancy > self.occupancy_limit


@dataclass(frozen=True)
class WindowScore:
    window: Window
    sectors: Mapping[str, SectorScore]
    faults: tuple[str, ...]
    violations: tuple[Violation, ...]
    flights: int
    conflicts: int
    visits: int
    handoffs: int
    floor: int
    imbalance: float
    aircraft_hours: float
    moved: float
    transfers: int
    volumes: int
    corners: int
    excess: float | None = None
    """Known only where capacities are declared."""
    shortage: Shortage | None = None
    load_limit: float | None = None
    """The lowest of any sector, where an order has lowered it."""
    gap: float | None = None
    """Of an unproved opening scheme: how much excess the best one may save, over all its windows."""
    is_listed: bool = False
    """Whether all its traffic is from entry lists, which tell of no conflicts and no violations."""

    @property
    def overloaded(self) -> list[str]:
        return [name for name, sector in self.sectors.items() if sector.is_overloaded]

    @property
    def crowded(self) -> list[str]:
        return [name for name, sector in self.sectors.items() if sector.is_crowded]

    @property
    def declared(self) -> dict[str, Declared]:
        return {name: sector.declared for name, sector in self.sectors.items() if sector.declared}

    @property
    def counts(self) -> list[Count]:
        return [count for sector in self.declared.values() for count in sector.counts]

    @property
    def peak_load(self) -> float:
        return max(sector.load for sector in self.sectors.values())

    @property
    def peak_occupancy(self) -> int:
        return max(sector.occupancy for sector in self.sectors.values())

    @property
    def narrow(self) -> int:
        return sum(sector.narrow for sector in self.sectors.values())

    def count(self, kind: ViolationKind) -> int:
        return sum(violation.kind == kind for violation in self.violations)


@dataclass(frozen=True)
class ScheduleScore:
    windows: tuple[WindowScore, ...]
    reentry_times: tuple[float, ...] = ()
    """Of the re-entries as flown, in order."""
    flown_short_visits: int = 0
    steadiness_by_window: tuple[Steadiness, ...] = ()
    revised: float | None = None
    """Known only against an earlier plan."""

    @property
    def steadiness(self) -> Steadiness:
        return added_up(self.steadiness_by_window)

    @property
    def flown_reentries(self) -> int:
        return len(self.reentry_times)

    @property
    def counts(self) -> list[Count]:
        counts = {count for window in self.windows for count in window.counts}
        return sorted(counts, key=lambda count: (count.period, count.sector))

    @property
    def shortages(self) -> list[Shortage]:
        return list(dict.fromkeys(window.shortage for window in self.windows if window.shortage))
