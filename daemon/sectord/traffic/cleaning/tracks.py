"""Points under one id that no single aircraft could have flown: which are wild, and which another flight.

Positions are x, y and z in NM. Rows are in order of time.
"""

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.compiling import compiled

MAX_NM_PER_SECOND = 1200 / 3600
POSITION_ERROR_NM = 2.0
"""What receivers and rounded times add to a short leg."""
WILD = -1

_MIN_POINTS = 4
"""Fewer points that agree only with each other are wild. This many are a flight."""
_MIN_SHARE = 0.1
"""Scattered wild points can reach one another too. A flight has this share of the rows while it lasts."""
_OPEN_TRACKS = 16
_LOOK_BACK = 32


@compiled
def untangle(offsets: Ints, time: Floats, position: Floats) -> Ints:
    """For each point, the number of its track within its run of `offsets`, or `WILD`."""
    track = np.empty(len(time), np.int64)
    for run in range(len(offsets) - 1):
        first, last = offsets[run], offsets[run + 1]
        labels = track[first:last]
        tracks = _set_apart_parallel(time[first:last], position[first:last], labels)
        _keep_best_chains(time[first:last], position[first:last], labels, tracks)
    return track


@compiled
def _leg_nm(time: Floats, position: Floats, start: int, end: int) -> float:
    """The length of a leg, or infinity if it cannot be flown."""
    squared = 0.0
    for axis in range(3):
        squared += (position[end, axis] - position[start, axis]) ** 2
    length, seconds = float(np.sqrt(squared)), time[end] - time[start]
    return length if seconds > 0 and length <= POSITION_ERROR_NM + MAX_NM_PER_SECOND * seconds else np.inf


@compiled
def _follow_nearest(time: Floats, position: Floats) -> Ints:
    """For each point, the first point of its fragment, as a radar would follow them: by the nearest end."""
    fragment = np.empty(len(time), np.int64)
    ends = np.full(_OPEN_TRACKS, -1)
    for point in range(len(time)):
        slot, shortest = 0, np.inf
        for other in range(_OPEN_TRACKS):
            length = np.inf if ends[other] < 0 else _leg_nm(time, position, ends[other], point)
            if length < shortest or (shortest == np.inf and ends[other] < ends[slot]):
                slot, shortest = other, length
        fragment[point] = point if shortest == np.inf else fragment[ends[slot]]
        ends[slot] = point
    return fragment


@compiled
def _set_apart_parallel(time: Floats, position: Floats, labels: Ints) -> int:
    """Number the fragments that fly for some points beside an earlier one, and mark the rest `WILD`."""
    fragment = _follow_nearest(time, position)
    size, last = np.zeros(len(time), np.int64), np.zeros(len(time), np.int64)
    for point in range(len(time)):
        size[fragment[point]] += 1
        last[fragment[point]] = point
    tracks, busy_until = 0, -1
    for point in range(len(time)):
        labels[point] = WILD if fragment[point] == point else labels[fragment[point]]
        enough = max(_MIN_POINTS, _MIN_SHARE * (last[point] - point))
        if size[point] >= enough and _leg_nm(time, position, point, last[point]) > POSITION_ERROR_NM:
            if _count_up_to(fragment[point : max(point, busy_until)], point, _MIN_POINTS) == _MIN_POINTS:
                labels[point] = tracks
                tracks += 1
            else:
                busy_until = max(busy_until, last[point])
    return tracks


@compiled
def _count_up_to(values: Ints, wanted: int, enough: int) -> int:
    count = 0
    for value in values:
        count += value == wanted
        if count == enough:
            break
    return count


@compiled
def _keep_best_chains(time: Floats, position: Floats, labels: Ints, tracks: int) -> None:
    """Of the points still `WILD`, keep as many as can be flown in turn, and among equals the shortest way.

    The chain may jump, and so begin another track, at the price of nearly `_MIN_POINTS` points.
    """
    worth, before = np.zeros(len(time)), np.full(len(time), -1)
    recent, seen, best = np.full(_LOOK_BACK, -1), 0, -1
    for point in range(len(time)):
        if labels[point] != WILD:
            continue
        worth[point] = 1.0
        if best >= 0 and worth[best] > _MIN_POINTS - 0.5:
            worth[point], before[point] = worth[best] + 1 - (_MIN_POINTS - 0.5), best
        for earlier in recent[: min(seen, _LOOK_BACK)]:
            joined = worth[earlier] + 1 - 1e-6 * _leg_nm(time, position, earlier, point)
            if joined > worth[point]:
                worth[point], before[point] = joined, earlier
        recent[seen % _LOOK_BACK] = point
        seen += 1
        if best < 0 or worth[point] > worth[best]:
            best = point
    while best >= 0:
        labels[best] = tracks
        if before[best] >= 0 and _leg_nm(time, position, before[best], best) == np.inf:
            tracks += 1
        best = before[best]
