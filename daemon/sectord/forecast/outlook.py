"""The planner's one hook for uncertainty: the outcomes of each window, and how full a sector may be.

A sector's real workload is a sum over many flights and conflicts that err independently. So it is taken to
be normal, with a variance in proportion to its mean. That mean is taken over the outcomes.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import ndtr, ndtri

from sectord.airspace.orders import Lowering
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.forecast.outcomes import draw_deviations, outcome_of
from sectord.forecast.uncertainty import Errors, Uncertainty, first_entries
from sectord.forecast.worlds import Mixture, Worlds
from sectord.settings import Settings
from sectord.settings.model import WorkloadSettings
from sectord.traffic.flights import Traffic
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Conflicts, Demand, Outcome
from sectord.workload.great_circles import tracks_near

_CHANGING_SECTOR = 0.5
"""The share of wrong levels that take a flight from one sector to another."""
_MISPLACED = 1.2
"""Variance over mean of a sector's conflicts: 1 for a Poisson count, and more as the sample is coarse."""
_SAME_LEVEL_FT, _IN_TRAIL, _HEAD_ON = 300.0, 15.0, 135.0
_SPACING = np.array([[4.0, 1.2, 0.1], [1.2, 0.1, 0.1]])
"""Exponents of `remaining_conflict_share`. Rows: level, climbing. Columns: in trail, crossing, head on."""


@dataclass(frozen=True)
class Spread:
    """How far a sector's real load in some window may lie from the expected one."""

    dispersion: float
    """The variance of a load, over that load."""
    limit: float
    """The expected load at which an overload is as likely as not."""

    def chance(self, load: float, share: float = 1.0) -> float:
        """The chance of overload at this expected load, if only a `share` of the limit is left."""
        deviation, limit = math.sqrt(self.dispersion * load), self.limit * share
        return float(ndtr((load - limit) / deviation) if deviation else load > limit)

    def load_at(self, chance: float) -> float:
        """The expected load that runs this chance of overload."""
        half = -float(ndtri(chance)) * math.sqrt(self.dispersion) / 2
        return (math.sqrt(half**2 + self.limit) - half) ** 2 if half else self.limit


@dataclass(frozen=True, eq=False)
class Outlook:
    """What is to be expected of one window."""

    window: Window
    outcomes: Sequence[Outcome]
    """The first is the traffic as given, and the only one if that is certain."""
    load_limit: float
    """The highest load that a sector may have, as the mean over the outcomes."""
    spread: Spread | None = None
    """None where the traffic is certain."""
    mixture: Mixture | None = None
    lowerings: Sequence[Lowering] = ()

    @property
    def demand(self) -> Demand:
        return self.outcomes[0].demand


def find_outlooks(
    traffic: Traffic, demand: Demand, airspace: Airspace, windows: Sequence[Window], settings: Settings,
    uncertainty: Uncertainty | None, seed: int, executor: Executor,
) -> list[Outlook]:  # fmt: skip
    """`demand` is that of all the traffic."""
    if uncertainty is None:
        return [Outlook(w, [Outcome.certain(demand.during(w))], settings.limits.load) for w in windows]
    enters = first_entries(traffic, demand.passages)
    errors = uncertainty.errors(enters)
    deviations = draw_deviations(demand, errors, seed)
    turn_out = partial(
        outcome_of,
        tracks=tracks_near(traffic, airspace),
        forecast=demand,
        airspace=airspace,
        workload=settings.workload,
    )
    others = executor.map(turn_out, deviations)
    mixture = Mixture.of(Worlds.draw(traffic.ids, enters, errors, seed), deviations)
    demands = [demand, *others]
    return [replace(_outlook(window, demands, errors, settings), mixture=mixture) for window in windows]


def _outlook(window: Window, demands: Sequence[Demand], errors: Errors, settings: Settings) -> Outlook:
    model, outcomes = settings.uncertainty, []
    for whole in demands:
        demand = whole.during(window)
        # Flights that have yet to enter are spaced on their way in, which prevents some of their conflicts.
        unsure = (errors.time[demand.conflicts.flights] > 0).any(axis=1)
        remaining = model.remaining_conflict_share ** _spacing(demand.conflicts)
        outcomes.append(Outcome(demand, np.where(unsure, remaining, 1.0)))
    spread = _spread(outcomes, errors, window, settings)
    return Outlook(window, outcomes, spread.load_at(model.overload_chance), spread)


def _spacing(conflicts: Conflicts) -> Floats:
    climbing = (conflicts.feet_apart > _SAME_LEVEL_FT).astype(int)
    return np.asarray(_SPACING[climbing, np.digitize(conflicts.angle, (_IN_TRAIL, _HEAD_ON))])


def _spread(outcomes: Sequence[Outcome], errors: Errors, window: Window, settings: Settings) -> Spread:
    """For the undivided airspace. It is rounded, so that the order of a sum cannot change a
    plan."""
    workload = settings.workload
    by_flight = np.array([_flight_workloads(each.demand, window, workload) for each in outcomes])
    work = by_flight.mean(axis=0)
    chances = np.concatenate([each.conflict_chances for each in outcomes]) / len(outcomes)
    unsure = np.concatenate([errors.time[each.demand.conflicts.flights].any(axis=1) for each in outcomes])
    total = work.sum() + chances.sum() * workload.conflict_seconds
    if not total:
        return Spread(0.0, settings.limits.load)
    # A wrong level is one sector's loss and another's gain. Conflicts are rare events: a Poisson count.
    coming_or_going = errors.cancelled + errors.late + 2 * _CHANGING_SECTOR * errors.wrong_level
    conflicts = _MISPLACED * chances[unsure].sum() * workload.conflict_seconds**2
    variance = by_flight.var(axis=0).sum() + coming_or_going @ work**2 + conflicts
    growth = (errors.late - errors.cancelled) @ work / total
    dispersion, limit = variance / total / window.seconds, settings.limits.load / (1 + growth)
    # Lateness that flights share moves traffic over both edges of the window.
    slip = np.minimum(errors.shared * (errors.time / window.seconds) ** 2, 0.5) @ work / total
    dispersion += 2 * slip * limit
    return Spread(round(float(dispersion), 9), round(float(limit), 9))


def _flight_workloads(demand: Demand, window: Window, workload: WorkloadSettings) -> Floats:
    """The seconds of monitoring and coordination that each flight brings to a window."""
    passages = demand.passages
    ends = np.stack([passages.enters, passages.leaves])
    inside = ends.clip(window.start, window.end)
    monitoring = (inside[1] - inside[0]) / MINUTE * workload.monitoring_seconds
    coordination = (inside == ends).sum(axis=0) * workload.coordination_seconds
    return np.bincount(passages.flight, monitoring + coordination, len(demand.flight_ids)).astype(float)
