"""The figures of the model, for a sector, a window and a whole schedule."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sectord.airspace.steadiness import Steadiness
from sectord.windows import Window

ViolationKind = Literal["reentry", "short_visit", "near_boundary"]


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
class SectorScore:
    """One sector in one window. The three parts of its workload are in seconds."""

    monitoring: float
    coordination: float
    conflict: float
    load: float
    occupancy: int
    narrow: bool
    overload_chance: float | None = None
    """Known only where the traffic is a forecast."""

    @property
    def workload(self) -> float:
        return self.monitoring + self.coordination + self.conflict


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
    overloaded: int
    imbalance: float
    aircraft_hours: float
    moved: float
    transfers: int
    volumes: int
    corners: int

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
    flown_reentries: int
    flown_short_visits: int
    steadiness: Steadiness = field(default_factory=Steadiness)
    revised: float | None = None
    """Known only against an earlier plan."""
