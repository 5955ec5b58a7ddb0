"""Strain: work as it counts against the limit, which is 1 / share times where capacity is lowered."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sectord.airspace.orders import EVERYWHERE, Lowering, Place, mean_share
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.settings.model import WorkloadSettings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand, Passages
from sectord.workload.figures import WindowScore
from sectord.workload.positions import positions_at
from sectord.workload.prisms import OUTSIDE, Prisms, locate, sector_prisms
from sectord.workload.stays import find_stays
from sectord.workload.visits import Visits


def surcharges_at(
    lowerings: Sequence[Lowering], airspace: Airspace, time: Floats, places: Sequence[Floats]
) -> Floats:
    """How many times more the work at each moment and place counts. `places` are its three coordinates."""
    surcharges = np.zeros(len(time))
    for period, share, place in lowerings:
        inside = (time >= period.start) & (time < period.end)
        if place != EVERYWHERE:
            inside[inside] = locate(_prisms(place, airspace), *(each[inside] for each in places)) != OUTSIDE
        surcharges[inside] = np.maximum(surcharges[inside], 1 / share - 1)
    return surcharges


def added_strain(
    demand: Demand, visits: Visits, conflict_sectors: Ints, window: Window, lowerings: Sequence[Lowering],
    airspace: Airspace, settings: WorkloadSettings, chances: Floats | float = 1.0,
) -> Floats:  # fmt: skip
    """By sector, the seconds that count against its limit beyond its workload."""
    added, passages, conflicts = np.zeros(len(visits.names)), demand.passages, demand.conflicts
    if not lowerings:
        return added

    def charge(rows: Ints, time: Floats, seconds: Floats | float, own: Visits) -> None:
        places = positions_at(passages, own.passage[rows], time)
        np.add.at(added, own.sector[rows], seconds * surcharges_at(lowerings, airspace, time, places))

    inside = visits.clipped(window)
    visit, start, end = _even_stretches(inside, passages, lowerings, airspace)
    charge(visit, start, (end - start) * settings.monitoring_seconds / MINUTE, inside)
    for time in (visits.enter, visits.leave - 1):
        due = np.flatnonzero((time >= window.start) & (time < window.end))
        charge(due, time[due], settings.coordination_seconds, visits)
    places = conflicts.longitude, conflicts.latitude, conflicts.level
    surcharges = surcharges_at(lowerings, airspace, conflicts.time, places)
    np.add.at(added, conflict_sectors, chances * surcharges * settings.conflict_seconds)
    return added


def with_strain(
    score: WindowScore, added: Floats, lowerings: Sequence[Lowering], load_limit: float
) -> WindowScore:
    """Lower each sector's limit so that its workload passes it just when its strain passes the usual one."""
    if not lowerings:
        return score
    idle_share = mean_share(score.window, (each for each in lowerings if each.place == EVERYWHERE))
    sectors = {}
    for (name, sector), extra in zip(score.sectors.items(), added.tolist(), strict=True):
        share = round(sector.workload / (sector.workload + extra), 9) if sector.workload else idle_share
        sectors[name] = replace(sector, share=share, limit=load_limit * score.window.seconds * share)
    least = min(sector.share for sector in sectors.values())
    return replace(score, sectors=sectors, load_limit=round(load_limit * least, 6) if least < 1 else None)


def _even_stretches(
    visits: Visits, passages: Passages, lowerings: Sequence[Lowering], airspace: Airspace
) -> tuple[Ints, Floats, Floats]:
    """The visit, start and end of each stretch through which the surcharge stays the same."""
    listed = np.repeat(np.arange(len(passages)), np.diff(passages.offsets))
    rows = ~passages.tracked[listed]
    cuts = [(visits.passage, visits.enter), (listed[rows], passages.time[rows])]
    for period, _, place in lowerings:
        cuts += [(visits.passage, np.full(len(visits), edge)) for edge in (period.start, period.end)]
        if place != EVERYWHERE and len(passages):
            stays = find_stays(passages, _prisms(place, airspace), locate)
            cuts.append((stays.track, stays.enter))
    # Complex numbers sort by passage, and then by time.
    moments = np.unique(np.concatenate([passage + 1j * np.ceil(time) for passage, time in cuts]))
    firsts, ends = (
        np.searchsorted(moments, visits.passage + 1j * np.ceil(t)) for t in (visits.enter, visits.leave)
    )
    visit = np.repeat(np.arange(len(visits)), ends - firsts)
    own = firsts[visit] + np.arange(len(visit)) - np.searchsorted(visit, visit)
    following = moments.imag[np.minimum(own + 1, len(moments) - 1)]
    return visit, moments.imag[own], np.where(own + 1 < ends[visit], following, visits.leave[visit])


def _prisms(place: Place, airspace: Airspace) -> Prisms:
    return sector_prisms({"": place.volumes_in(airspace)})
