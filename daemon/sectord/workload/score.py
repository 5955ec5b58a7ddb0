"""Every figure of a configuration or a schedule, ours or not, from its true geometry."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sectord.airspace.faults import find_faults
from sectord.airspace.orders import Lowering
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.shapes import count_corners, is_narrow
from sectord.airspace.steadiness import steadiness_by_window
from sectord.airspace.volumes import Airspace
from sectord.settings import Settings
from sectord.windows import HOUR
from sectord.workload.change import find_flown_visits, find_transfers, seconds_elsewhere
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore, SectorScore, WindowScore
from sectord.workload.loads import imbalance_of, peak_occupancies, workload_parts
from sectord.workload.prisms import assign, sector_prisms
from sectord.workload.strain import added_strain, with_strain
from sectord.workload.violations import conflict_violations, visit_violations
from sectord.workload.visits import Visits, find_visits, visits_among


def score_window(
    demand: Demand,
    airspace: Airspace,
    configuration: Configuration,
    settings: Settings,
    lowerings: Sequence[Lowering] = (),
) -> WindowScore:
    """With no change from any window before."""
    window, sectors, limits = configuration.window, configuration.sectors, settings.limits
    demand = demand.during(window)
    conflicts = demand.conflicts
    prisms = sector_prisms(sectors)
    visits = visits_among(demand.passages, tuple(sectors), prisms)
    inside = visits.clipped(window)
    conflict_sectors = assign(prisms, conflicts.longitude, conflicts.latitude, conflicts.level)

    parts = workload_parts(visits, conflict_sectors, window, settings.workload)
    workloads = parts.sum(axis=0)
    occupancies = peak_occupancies(inside)
    capacity = limits.load * window.seconds
    handoffs = int(np.count_nonzero(visits.handed_over & visits.begin_in(window)))
    undivided = workloads.sum() - 2 * settings.workload.coordination_seconds * handoffs
    violations = [
        *visit_violations(demand, visits, window, limits),
        *conflict_violations(demand, conflict_sectors, visits.names, prisms, limits),
    ]
    volumes = [volume for group in sectors.values() for volume in group]
    score = WindowScore(
        window=window,
        sectors={
            name: SectorScore(
                demand=float(workloads[i]),
                limit=capacity,
                unit="seconds",
                occupancy_limit=limits.occupancy,
                monitoring=float(parts[0, i]),
                coordination=float(parts[1, i]),
                conflict=float(parts[2, i]),
                load=float(workloads[i] / window.seconds),
                occupancy=int(occupancies[i]),
                narrow=any(is_narrow(volume, airspace) for volume in sectors[name]),
            )
            for i, name in enumerate(sectors)
        },
        faults=find_faults(sectors, airspace),
        violations=tuple(sorted(violations, key=lambda violation: violation.time)),
        flights=len(np.unique(demand.passages.flight[inside.passage])),
        conflicts=len(conflicts),
        visits=len(inside),
        handoffs=handoffs,
        floor=max(1, math.ceil(undivided / capacity)),
        imbalance=imbalance_of(workloads),
        aircraft_hours=inside.seconds / HOUR,
        moved=0.0,
        transfers=0,
        volumes=len(volumes),
        corners=count_corners(volumes, airspace),
        is_listed=demand.passages.listed is not None and bool(demand.passages.listed.all()),
    )
    added = added_strain(demand, visits, conflict_sectors, window, lowerings, airspace, settings.workload)
    return with_strain(score, added, lowerings, limits.load)


def score_changes(
    demand: Demand, schedule: Schedule, scores: Sequence[WindowScore], settings: Settings,
    last: Configuration | None, against: Schedule | None,
) -> ScheduleScore:  # fmt: skip
    """Add to the scores of a schedule's windows what its changes do. `last` is in force as it begins."""
    windows = [
        _after(before, configuration, score, demand)
        for before, configuration, score in zip((last, *schedule), schedule, scores, strict=False)
    ]
    flown = find_flown_visits(demand.passages, schedule)
    earlier = None if against is None else find_flown_visits(demand.passages, against)
    # A visit that the schedule's own start or end cuts off is not short for that.
    whole = (flown.enter > windows[0].window.start) & (flown.leave < windows[-1].window.end)
    short = flown.shorter_than(settings.limits.min_visit_seconds) & whole
    tracked = demand.passages.tracked[flown.passage]
    return ScheduleScore(
        tuple(windows),
        reentry_times=tuple(sorted(flown.enter[flown.reentries & tracked].tolist())),
        flown_short_visits=int(np.count_nonzero(short & tracked)),
        steadiness_by_window=tuple(steadiness_by_window(schedule)),
        revised=None if earlier is None else _share_elsewhere(flown, earlier),
    )


def _after(
    before: Configuration | None, now: Configuration, score: WindowScore, demand: Demand
) -> WindowScore:
    if before is None or before.sectors == now.sectors:
        return score
    passages = demand.during(now.window).passages
    inside, earlier = (
        find_visits(passages, now.sectors).clipped(now.window),
        find_visits(passages, before.sectors),
    )
    return replace(
        score,
        moved=_share_elsewhere(inside, earlier),
        transfers=len(find_transfers(inside, earlier, now.window.start)[0]),
    )


def _share_elsewhere(visits: Visits, others: Visits) -> float:
    return seconds_elsewhere(visits, others) / visits.seconds if len(visits) else 0.0
