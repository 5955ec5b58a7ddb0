"""Pairs of flights that come close to each other inside the airspace."""

from itertools import pairwise

import numpy as np

from sectord.arrays import Floats, Ints, offsets_of
from sectord.compiling import compiled
from sectord.settings.model import WorkloadSettings
from sectord.traffic.points import EARTH_RADIUS_NM
from sectord.workload.demand import Conflicts, Passages
from sectord.workload.great_circles import FEET_PER_LEVEL, unit_vectors
from sectord.workload.positions import positions_at
from sectord.workload.stays import run_starts

STEP_SECONDS = 10.0
"""Conflicts are looked for whenever the clock shows a multiple of this."""

_STEPS_AT_ONCE = 360  # keeps the memory that is needed from growing with the length of the traffic
_ROUNDING_FT = 1e-6
_AROUND_SECONDS = 30.0


def find_conflicts(passages: Passages, settings: WorkloadSettings) -> Conflicts:
    """One conflict per pair of flights, in order of time."""
    if passages.listed is not None:
        passages = passages.select(np.flatnonzero(passages.tracked))
    first, end = (np.ceil(t / STEP_SECONDS).astype(np.int64) for t in (passages.enters, passages.leaves))
    found = [np.empty((0, 4))]
    if len(passages):
        for start, stop in pairwise(range(first.min(), end.max() + _STEPS_AT_ONCE, _STEPS_AT_ONCE)):
            found.append(_close_pairs(passages, first.clip(start, stop), end.clip(start, stop), settings))
    one, other, time, distance = np.concatenate(found).T
    pairs = np.column_stack([one, other]).astype(np.int64)
    flights = np.sort(passages.flight[pairs], axis=1)

    order = np.lexsort((time, distance, *flights.T))
    closest = order[run_starts(*flights[order].T)]
    closest = closest[flights[closest, 0] != flights[closest, 1]]
    closest = closest[np.argsort(time[closest], kind="stable")]
    return Conflicts(flights[closest], time[closest], *_meetings(passages, pairs[closest], time[closest]))


def _meetings(passages: Passages, pairs: Ints, time: Floats) -> list[Floats]:
    """The place of each conflict, how many feet apart its flights are around it, and at what angle."""
    before, at, after = (
        np.array(
            [
                positions_at(passages, each, (time + off).clip(passages.enters[each], passages.leaves[each]))
                for each in pairs.T
            ]
        )
        for off in (-_AROUND_SECONDS, 0.0, _AROUND_SECONDS)
    )
    longitude, latitude, level = at.mean(axis=0)
    east, north, _ = (after - before).swapaxes(0, 1)
    one, other = np.degrees(np.arctan2(east * np.cos(np.radians(latitude)), north))
    apart = np.max([np.abs(each[0, 2] - each[1, 2]) for each in (before, at, after)], axis=0)
    return [longitude, latitude, level, apart * FEET_PER_LEVEL, np.abs((one - other + 180) % 360 - 180)]


def _close_pairs(passages: Passages, first: Ints, end: Ints, settings: WorkloadSettings) -> Floats:
    """Rows of two passages, the time and their distance, from each passage's first step up to its end."""
    passage = np.repeat(np.arange(len(passages)), end - first)
    step = np.arange(len(passage)) + (first - offsets_of(end - first)[:-1])[passage]
    longitude, latitude, level = positions_at(passages, passage, step * STEP_SECONDS)
    # One sort on one key: by step, and within a step from south to north.
    order = np.argsort((step - first.min()) * 360 + latitude)
    passage, step = passage[order], step[order]
    x, y, z = unit_vectors(longitude[order], latitude[order]) * EARTH_RADIUS_NM
    limits = settings.conflict_distance_nm, settings.conflict_height_ft - _ROUNDING_FT
    a, b = _sweep(step, x, y, z, level[order] * FEET_PER_LEVEL, *limits).reshape(-1, 2).T
    distance = np.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + (z[a] - z[b]) ** 2)
    # Rounded, so that for two flights at a steady distance the first moment wins, not a rounding error.
    return np.column_stack([passage[a], passage[b], step[a] * STEP_SECONDS, distance.round(9)])


@compiled
def _sweep(step: Ints, x: Floats, y: Floats, z: Floats, feet: Floats, distance: float, height: float) -> Ints:
    """The two rows of each close pair in turn. Rows are sorted by step, then by `z`."""
    found = [0][:0]
    for a in range(len(step)):
        for b in range(a + 1, len(step)):
            if step[b] != step[a] or z[b] - z[a] > distance:
                break
            apart = (x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2 + (z[b] - z[a]) ** 2
            if apart <= distance**2 and abs(feet[b] - feet[a]) < height:
                found.append(a)
                found.append(b)
    return np.array(found)
