"""Follow tracks and conflicts through a cut tree."""

import numpy as np

from sectord.arrays import Ints, Record, Records, compiled, compiled_inline
from sectord.graph.cells.tracks import Tracks
from sectord.graph.cells.tree import LEAF, LEVEL, ROOT, WALL, Tree, beyond
from sectord.graph.itineraries import VISIT

_PAST_CUT = 1e-7
"""The share of a leg by which to step over a cut, so that rounding cannot leave us before it."""


@compiled_inline
def side_of_track(cut: Record, track: Record) -> int:
    """1 or -1 for a track that lies wholly on the high or the low side of a cut, and 0 if it may not."""
    if cut.kind == WALL:
        first, last = beyond(cut, track.x0, track.y0), beyond(cut, track.x1, track.y1)
        return int(min(first, last) > track.radius) - int(max(first, last) < -track.radius)
    return int(track.lowest >= cut.band) - int(track.highest < cut.band)


@compiled_inline
def trace(tree: Tree, legs: Records, track: Record, visits: Records) -> int:
    """Write one track's visits and return their number. Any that find no room are added to the last.

    A place on a track is a number: its leg, plus the share of that leg which lies behind.
    """
    count, sector, place = 0, -1, float(track.first)
    while place + _PAST_CUT < track.last:
        leaf, leaving = _cell_at(tree, legs, track, place + _PAST_CUT)
        if tree[leaf].sector != sector and count < len(visits):
            leg, sector = legs[int(place)], tree[leaf].sector
            visits[count].sector = sector
            visits[count].enter = leg.t0 + (place - int(place)) * (leg.t1 - leg.t0)
            count += 1
        place = leaving
    for visit in range(count - 1):
        visits[visit].leave = visits[visit + 1].enter
    visits[count - 1].leave = legs[track.last - 1].t1
    return count


@compiled_inline
def _cell_at(tree: Tree, legs: Records, track: Record, place: float) -> tuple[int, float]:
    """The cell at a place on a track, and the place where the track leaves it."""
    at, leaving = ROOT, float(track.last)
    while tree[at].kind != LEAF:
        cut = tree[at]
        side = side_of_track(cut, track)
        if side:
            high = side > 0
        elif cut.kind == WALL:
            high, leaving = _follow_wall(cut, legs, place, leaving)
        else:
            high, leaving = _follow_level(cut, legs, place, leaving)
        at = cut.high if high else cut.low
    return at, leaving


@compiled_inline
def _follow_wall(wall: Record, legs: Records, place: float, limit: float) -> tuple[bool, float]:
    """The side of a wall that a place is on, and how far the track stays there, up to a limit."""
    index = int(place)
    behind, ahead = beyond(wall, legs[index].x0, legs[index].y0), beyond(wall, legs[index].x1, legs[index].y1)
    high = behind + (place - index) * (ahead - behind) >= 0
    while (ahead >= 0) == high:
        index += 1
        if index >= limit:
            return high, limit
        behind, ahead = ahead, beyond(wall, legs[index].x1, legs[index].y1)
    return high, min(limit, max(place, index + behind / (behind - ahead)))


@compiled_inline
def _follow_level(cut: Record, legs: Records, place: float, limit: float) -> tuple[bool, float]:
    index = int(place)
    high = legs[index].band >= cut.band
    while index < limit and (legs[index].band >= cut.band) == high:
        index += 1
    return high, min(limit, float(index))


@compiled
def trace_all(tree: Tree, tracks: Tracks) -> tuple[Ints, Records]:
    """Every track's visits laid end to end, after their offsets."""
    offsets = np.zeros(len(tracks.tracks) + 1, np.int64)
    visits = np.empty(len(tracks.legs) + 4 * len(tracks.tracks) + len(tree), VISIT)
    for index, track in enumerate(tracks.tracks):
        used = offsets[index]
        while len(visits) - used < (track.last - track.first) * len(tree):
            visits = np.concatenate((visits, visits))
        offsets[index + 1] = used + trace(tree, tracks.legs, track, visits[used:])
    return offsets, visits[: offsets[-1]]


@compiled_inline
def cells_near(tree: Tree, conflict: Record, distance: float, found: Ints) -> int:
    """Write the cells that may lie within a distance of a conflict at its level, its own first."""
    found[0] = ROOT
    done, count = 0, 1
    while done < count:
        node = tree[found[done]]
        if node.kind == LEAF:
            done += 1
        elif node.kind == LEVEL:
            found[done] = node.high if conflict.band >= node.band else node.low
        else:
            away = beyond(node, conflict.x, conflict.y)
            found[done], other = (node.high, node.low) if away >= 0 else (node.low, node.high)
            if away**2 < distance**2 * ((node.nx / conflict.stretch) ** 2 + node.ny**2):
                found[count] = other
                count += 1
    return count
