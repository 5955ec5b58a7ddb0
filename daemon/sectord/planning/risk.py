"""The planner's one hook for uncertainty: what to plan each window on, and how full a sector may be.

A sector's real workload is a sum over many flights and conflicts that err independently. So it is taken to
be normal about its mean over some outcomes of the forecast, with a variance in proportion to that mean.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.forecast.uncertainty import Errors, Uncertainty
from sectord.planning.outcomes import draw_outcomes, errors_of, overlay
from sectord.settings import Settings
from sectord.settings.model import WorkloadSettings
from sectord.traffic.flights import Traffic
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand
from sectord.workload.loads import workload_parts
from sectord.workload.prisms import assign, prisms_of
from sectord.workload.visits import visits_among

_HEADROOM = 0.5
"""Sectors are drawn for this share of the allowed chance, so that the next forecast seldom redraws them."""
_CHANGING_SECTOR = 0.3
"""The share of wrong levels that take a flight from one sector to another."""


@dataclass(frozen=True)
class Spread:
    """How far a sector's real load in some window may lie from the expected one."""

    dispersion: float
    """The variance of a load, over that load."""
    limit: float

    def chance(self, load: float) -> float:
        deviation = math.sqrt(self.dispersion * load)
        return float(ndtr((load - self.limit) / deviation) if deviation else load > self.limit)

    def load_at(self, chance: float) -> float:
        """The expected load that runs this chance of overload."""
        half = -float(ndtri(chance)) * math.sqrt(self.dispersion) / 2
        return (math.sqrt(half**2 + self.limit) - half) ** 2 if half else self.limit


@dataclass(frozen=True, eq=False)
class Outlook:
    """What is to be expected of one window."""

    window: Window
    demand: Demand
    """What the search plans on."""
    load_limit: float
    """The highest load on that demand to plan for."""
    redraw_load: float
    """The load on that demand above which a published configuration is redrawn."""
    workload: WorkloadSettings
    spread: Spread | None = None

    def overload_chances(self, sectors: Sectors) -> Mapping[str, float]:
        """Each sector's chance of overload; none where the traffic is certain."""
        if self.spread is None:
            return {}
        prisms, conflicts = prisms_of(sectors.values()), self.demand.conflicts
        visits = visits_among(self.demand.passages, tuple(sectors), prisms)
        conflict_sectors = assign(prisms, conflicts.longitude, conflicts.latitude, conflicts.level)
        parts = workload_parts(visits, conflict_sectors, self.window, self.workload)
        loads = parts.sum(axis=0) * self.demand.share / self.window.seconds
        return {name: self.spread.chance(load) for name, load in zip(sectors, loads.tolist(), strict=True)}


def outlook(
    traffic: Traffic,
    demand: Demand,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    uncertainty: Uncertainty | None,
    seed: int,
) -> list[Outlook]:
    """The outlook for each window. `demand` is that of `traffic` in the airspace."""
    limit, workload = settings.limits.load, settings.workload
    if uncertainty is None:
        return [Outlook(window, demand.during(window), limit, limit, workload) for window in windows]
    errors = errors_of(demand, uncertainty)
    outcomes = draw_outcomes(demand, airspace, errors, settings, seed)
    allowed = settings.uncertainty.overload_chance
    outlooks = []
    for window in windows:
        possible = [outcome.during(window) for outcome in outcomes]
        spread = Spread(_dispersion(possible, errors, window, workload), limit)
        loads = spread.load_at(allowed * _HEADROOM), spread.load_at(allowed)
        outlooks.append(Outlook(window, overlay(possible), *loads, workload, spread))
    return outlooks


def _dispersion(
    outcomes: Sequence[Demand], errors: Errors, window: Window, workload: WorkloadSettings
) -> float:
    """That of the undivided airspace. It is rounded, so that the order of a sum cannot change a plan."""
    by_flight = np.array([_flight_workloads(outcome, window, workload) for outcome in outcomes])
    expected = by_flight.mean(axis=0)
    pairs = np.concatenate([outcome.conflicts.flights for outcome in outcomes])
    open_conflicts = (errors.time[pairs] > 0).any(axis=1).sum() / len(outcomes)
    variance = (
        by_flight.var(axis=0).sum()
        + 2 * _CHANGING_SECTOR * errors.wrong_level @ expected**2  # one sector's loss is another's gain
        + open_conflicts * workload.conflict_seconds**2  # as rare events: a Poisson count
    )
    total = expected.sum() + len(pairs) / len(outcomes) * workload.conflict_seconds
    # The mean of a few outcomes has an error of its own.
    return round(float((1 + 1 / len(outcomes)) * variance / total / window.seconds), 9) if total else 0.0


def _flight_workloads(demand: Demand, window: Window, workload: WorkloadSettings) -> Floats:
    """The seconds of monitoring and coordination that each flight brings to a window."""
    passages = demand.passages
    ends = np.stack([passages.enters, passages.leaves])
    inside = ends.clip(window.start, window.end)
    monitoring = (inside[1] - inside[0]) / MINUTE * workload.monitoring_seconds
    coordination = (inside == ends).sum(axis=0) * workload.coordination_seconds
    return np.bincount(passages.flight, monitoring + coordination, len(demand.flight_ids)).astype(float)
