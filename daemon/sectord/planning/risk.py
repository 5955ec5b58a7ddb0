"""The planner's one hook for uncertainty: what to plan each window on, and how full a sector may be.

A sector's real workload is a sum over many flights and conflicts that err independently. So it is taken to
be normal, with a variance in proportion to its mean. That mean is the work of the forecast's flights, and of
the conflicts that are typical of them: the forecast's own conflicts are mere coincidences.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.forecast.uncertainty import Errors, Uncertainty
from sectord.planning.outcomes import draw_outcomes, errors_of, is_certain, typical_conflicts
from sectord.settings import Settings
from sectord.settings.model import WorkloadSettings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand

_HEADROOM = 0.045
"""Sectors are drawn this much below the highest load, so that the next forecast seldom redraws them."""
_CHANGING_SECTOR = 0.5
"""The share of wrong levels that take a flight from one sector to another."""
_MISPLACED = 1.4
"""The variance of a sector's conflicts over their number: 1 by chance, and more for a coarse sample."""


@dataclass(frozen=True)
class Spread:
    """How far a sector's real load in some window may lie from the expected one."""

    dispersion: float
    """The variance of a load, over that load."""
    limit: float
    """The forecast's load at which the real one is expected to be at its limit."""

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
    spread: Spread | None = None
    """None where the traffic is certain."""


def outlook(
    demand: Demand,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    uncertainty: Uncertainty | None,
    seed: int,
) -> list[Outlook]:
    """The outlook for each window. `demand` is that of the whole forecast."""
    limit, workload = settings.limits.load, settings.workload
    if uncertainty is None:
        return [Outlook(window, demand.during(window), limit, limit) for window in windows]
    errors = errors_of(demand, uncertainty)
    outcomes = draw_outcomes(demand, airspace, errors, workload, seed)
    allowed, remaining = settings.uncertainty.overload_chance, settings.uncertainty.remaining_conflict_share
    outlooks = []
    for window in windows:
        forecast, possible = demand.during(window), [outcome.during(window) for outcome in outcomes]
        expected = replace(forecast, conflicts=typical_conflicts(forecast, possible, errors, remaining))
        spread = _spread(expected, possible, errors, window, settings)
        highest = spread.load_at(allowed)
        # Less headroom will do where the error is small.
        drawn = max(spread.load_at(allowed / 3), highest * (1 - _HEADROOM))
        outlooks.append(Outlook(window, expected, drawn, highest, spread))
    return outlooks


def _spread(
    expected: Demand, outcomes: Sequence[Demand], errors: Errors, window: Window, settings: Settings
) -> Spread:
    """That of the undivided airspace. It is rounded, so that the order of a sum cannot change a plan."""
    workload = settings.workload
    by_flight = np.array([_flight_workloads(outcome, window, workload) for outcome in outcomes])
    work = by_flight.mean(axis=0)
    total = work.sum() + len(expected.conflicts) * workload.conflict_seconds
    if not total:
        return Spread(0.0, settings.limits.load)
    # A wrong level is one sector's loss and another's gain. Conflicts are rare events: a Poisson count.
    coming_or_going = errors.cancelled + errors.late + 2 * _CHANGING_SECTOR * errors.wrong_level
    conflicts = (
        _MISPLACED * np.count_nonzero(~is_certain(expected.conflicts, errors)) * workload.conflict_seconds**2
    )
    variance = by_flight.var(axis=0).sum() + coming_or_going @ work**2 + conflicts
    growth = (errors.late - errors.cancelled) @ work / total
    dispersion, limit = variance / total / window.seconds, settings.limits.load / (1 + growth)
    return Spread(round(float(dispersion), 9), round(float(limit), 9))


def _flight_workloads(demand: Demand, window: Window, workload: WorkloadSettings) -> Floats:
    """The seconds of monitoring and coordination that each flight brings to a window."""
    passages = demand.passages
    ends = np.stack([passages.enters, passages.leaves])
    inside = ends.clip(window.start, window.end)
    monitoring = (inside[1] - inside[0]) / MINUTE * workload.monitoring_seconds
    coordination = (inside == ends).sum(axis=0) * workload.coordination_seconds
    return np.bincount(passages.flight, monitoring + coordination, len(demand.flight_ids)).astype(float)
