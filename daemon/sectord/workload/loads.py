"""Workload, occupancy and balance of the sectors of one window."""

import numpy as np

from sectord.airspace.schedule import Sectors
from sectord.arrays import Floats, Ints
from sectord.settings.model import WorkloadSettings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand
from sectord.workload.prisms import assign, prisms_of
from sectord.workload.visits import Visits, visits_among


def sector_workloads(demand: Demand, window: Window, sectors: Sectors, settings: WorkloadSettings) -> Floats:
    """Each sector's seconds of work, for when no other figure is needed."""
    demand = demand.during(window)
    prisms, conflicts = prisms_of(sectors.values()), demand.conflicts
    visits = visits_among(demand.passages, tuple(sectors), prisms)
    conflict_sectors = assign(prisms, conflicts.longitude, conflicts.latitude, conflicts.level)
    return np.asarray(workload_parts(visits, conflict_sectors, window, settings).sum(axis=0))


def workload_parts(
    visits: Visits,
    conflict_sectors: Ints,
    window: Window,
    settings: WorkloadSettings,
    chances: Floats | None = None,
) -> Floats:
    """Three rows, with a column for each sector: seconds of monitoring, coordination and conflict.

    With `chances`, each conflict counts by its own.
    """
    count = len(visits.names)
    inside = visits.clipped(window)
    entries = visits.begin_in(window)
    exits = (visits.leave > window.start) & (visits.leave <= window.end)
    return np.stack(
        [
            np.bincount(inside.sector, inside.leave - inside.enter, count)
            * settings.monitoring_seconds
            / MINUTE,
            np.bincount(visits.sector, entries.astype(float) + exits, count) * settings.coordination_seconds,
            np.bincount(conflict_sectors, chances, count) * settings.conflict_seconds,
        ]
    )


def peak_occupancies(visits: Visits) -> Ints:
    """The most visits that each sector has at once."""
    sector = np.tile(visits.sector, 2)
    change = np.repeat([-1, 1], len(visits))
    order = np.lexsort((change, np.concatenate([visits.leave, visits.enter]), sector))
    peaks = np.zeros(len(visits.names), np.int64)
    np.maximum.at(peaks, sector[order], np.cumsum(change[order]))
    return peaks


def imbalance_of(workloads: Floats) -> float:
    """How far the furthest workload lies from the mean, as a share of the mean."""
    mean = workloads.mean()
    return float(np.abs(workloads - mean).max() / mean) if mean > 0 else 0.0
