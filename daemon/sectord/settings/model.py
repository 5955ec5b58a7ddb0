"""The model's numbers: what counts as workload, what a sector may carry, and how the rest trades."""

from typing import Self

from pydantic import Field, model_validator

from sectord.settings.section import Section

_HEAVIEST = 1000
"""Keeps all that trades by weights cheaper than missing a rank."""


class WorkloadSettings(Section):
    """Controller time. The defaults are assumptions, not a calibrated standard."""

    monitoring_seconds: float = Field(3.0, ge=0)
    """Seconds of work per aircraft and minute in the sector."""
    coordination_seconds: float = Field(15.0, ge=0)
    """Seconds of work per entry and per exit, whether or not another sector is on the far side."""
    conflict_seconds: float = Field(60.0, ge=0)
    """Seconds of work per conflict."""
    conflict_distance_nm: float = Field(10.0, gt=0, le=100)
    """Two flights are in conflict within this distance, if they are also close in height."""
    conflict_height_ft: float = Field(800.0, gt=0)
    """Two flights are close in height at less than this."""


class LimitSettings(Section):
    """What a configuration should keep to."""

    load: float = Field(0.70, gt=0, le=1)
    """A sector is overloaded above this share of the window."""
    occupancy: int = Field(18, ge=1)
    """Most aircraft in one sector at once."""
    imbalance: float = Field(0.20, ge=0)
    """The share by which a load may differ from the mean. A limit if set, and with `--fluid` or `--strict`;
    otherwise going beyond it only has a price."""
    published_imbalance: float = Field(0.35, ge=0)
    """The wider limit on imbalance: where `imbalance` is no limit, and for sectors already published."""
    quiet_load: float = Field(0.35, ge=0, le=1)
    """Balance is waived while every sector is under this load."""
    min_visit_seconds: float = Field(60.0, ge=0)
    """A shorter visit is a violation, unless it is the passage's only one."""
    min_distance_nm: float = Field(5.0, ge=0, le=100)
    """A conflict closer than this to another sector is a violation."""
    min_sectors: int = Field(1, ge=1)
    """The fewest sectors to open."""
    max_sectors: int = Field(60, ge=1, le=200)
    """The most sectors to open."""
    min_open_minutes: float = Field(60.0, ge=0)
    """The least time that a sector stays open."""

    @model_validator(mode="after")
    def _fewest_within_most(self) -> Self:
        if self.min_sectors > self.max_sectors:
            raise ValueError(f"min_sectors ({self.min_sectors}) is above max_sectors ({self.max_sectors})")
        return self


class WeightSettings(Section):
    """Prices. Among the plans that keep load, occupancy and balance, the planner takes the cheapest."""

    sector_hour: float = Field(50.0, ge=0, le=_HEAVIEST)
    """One sector open for an hour."""
    brief_sector: float = Field(300.0, ge=0, le=_HEAVIEST)
    """A sector that closes within `limits.min_open_minutes`. It is multiplied by that setting in hours."""
    new_shape: float = Field(12.0, ge=0, le=_HEAVIEST)
    """A shape that the centre has not had before, however often the plan opens it."""
    beyond_repertoire: float = Field(48.0, ge=0, le=_HEAVIEST)
    """What a new shape costs on top of that, where the centre has a repertoire."""
    known_shape: float = Field(2.0, ge=0, le=_HEAVIEST)
    """A shape that the centre has had before, but that is not in force as the plan begins."""
    opening: float = Field(8.0, ge=0, le=_HEAVIEST)
    """Each time that a shape opens."""
    overload: float = Field(115.0, ge=0, le=_HEAVIEST)
    """On a forecast, an hour of overload in one sector. A sector pays this times its chance of it."""
    excess: float = Field(200.0, ge=0, le=_HEAVIEST)
    """On a forecast, an entry that is expected above a declared capacity."""
    crowded_minute: float = Field(20.0, ge=0, le=_HEAVIEST)
    """On a forecast, an aircraft-minute above a declared occupancy."""
    imbalance: float = Field(10.0, ge=0, le=_HEAVIEST)
    """Per sector-hour, times the share of the mean load by which a sector exceeds `limits.imbalance`."""
    violation: float = Field(8.0, ge=0, le=_HEAVIEST)
    """A re-entry, a short visit, or a conflict near a boundary. If unset, `--fluid` takes 12."""
    near_vertex: float = Field(0.5, ge=0, le=_HEAVIEST)
    """On a route network, a wall too close to a vertex where flows cross or merge."""
    narrow: float = Field(100.0, ge=0, le=_HEAVIEST)
    """A narrow sector."""
    handoff: float = Field(1.0, ge=0, le=_HEAVIEST)
    """A handoff."""
    change: float = Field(2.0, ge=0, le=_HEAVIEST)
    """Any change of the sectors from one window to the next, however small."""
    moved_hour: float = Field(9.0, ge=0, le=_HEAVIEST)
    """An aircraft-hour that a change puts into another sector. Without `--fluid`, 15 % of this counts."""
    revised_hour: float = Field(10.0, ge=0, le=_HEAVIEST)
    """An aircraft-hour that lies in another sector than in the plan already published."""
    flown_reentry: float = Field(3.0, ge=0, le=_HEAVIEST)
    """A likely re-entry, where a wall moves past a flight. Without `--fluid`, 15 % of this counts."""
    volume: float = Field(2.5, ge=0, le=_HEAVIEST)
    """Each volume of a sector beyond its first."""
    corner: float = Field(0.25, ge=0, le=_HEAVIEST)
    """A corner off the airspace's outline."""
