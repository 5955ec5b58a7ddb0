"""From traffic to what it asks of an airspace."""

import numpy as np

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints, offsets_of
from sectord.settings.model import WorkloadSettings
from sectord.traffic.flights import Traffic
from sectord.workload.conflicts import find_conflicts
from sectord.workload.crossings import listed_crossings, passages_through
from sectord.workload.demand import Crossings, Demand, Passages
from sectord.workload.great_circles import tracks_near
from sectord.workload.positions import legs_at, positions_at
from sectord.workload.prisms import OUTSIDE, locate, prisms_of
from sectord.workload.stays import find_stays


def find_demand(traffic: Traffic, airspace: Airspace, settings: WorkloadSettings) -> Demand:
    listed = listed_crossings(traffic, airspace)
    passages = passages_of(tracks_near(traffic, airspace), listed, airspace)
    return Demand(traffic.ids, passages, find_conflicts(passages, settings), listed)


def find_passages(traffic: Traffic, airspace: Airspace) -> Passages:
    """The passages in order of flight and time, each from the moment it enters to the moment it leaves."""
    return passages_of(tracks_near(traffic, airspace), listed_crossings(traffic, airspace), airspace)


def passages_of(tracks: Passages, listed: Crossings, airspace: Airspace) -> Passages:
    """The parts of some tracks that lie in the airspace, and then those of entry lists."""
    stays = find_stays(tracks, prisms_of([airspace.volumes]), locate)
    inside = (stays.owner != OUTSIDE) & (stays.leave > stays.enter)
    passages = _trim(tracks, stays.track[inside], stays.enter[inside], stays.leave[inside])
    np.clip(passages.level, airspace.lower, airspace.upper, out=passages.level)  # rounding, at either end
    return Passages.of([passages, passages_through(listed, airspace)]) if len(listed.flight) else passages


def _trim(tracks: Passages, track: Ints, enter: Floats, leave: Floats) -> Passages:
    """The part of each given track between two times."""
    first, last = legs_at(tracks, track, enter), legs_at(tracks, track, leave)
    lengths = last - first + 1 + (tracks.time[last] < leave)
    offsets = offsets_of(lengths)
    rows = np.arange(offsets[-1]) + np.repeat(first - offsets[:-1], lengths)
    columns = [column[rows] for column in (tracks.time, tracks.longitude, tracks.latitude, tracks.level)]
    for ends, time in ((offsets[:-1], enter), (offsets[1:] - 1, leave)):
        for column, values in zip(columns, (time, *positions_at(tracks, track, time)), strict=True):
            column[ends] = values
    time, longitude, latitude, level = columns
    return Passages(tracks.flight[track], offsets, time, longitude, latitude, level)
