"""One window's traffic as the search sees it: few straight legs, each within one band of levels."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints, Records, compiled, record_type
from sectord.graph.cells.ground import Ground, stretch_at
from sectord.graph.cells.measures import distance_to_segment
from sectord.windows import Window
from sectord.workload.demand import Demand

LEG = record_type("band", "x0 y0 t0 x1 y1 t1")
TRACK = record_type("first last lowest highest", "x0 y0 x1 y1 radius")
"""A passage: its run of legs, its range of bands, and a line that it keeps within `radius` of."""
CONFLICT = record_type("band junction", "x y stretch price")
"""Junctions of routes come first. They are no work and no violation; a wall near one has its `price`."""

_NM_PER_SECOND = 0.04
"""Weighs an error of time against one of place. Being a little early matters less than being off track."""


class Tracks(NamedTuple):
    legs: Records
    tracks: Records
    conflicts: Records
    start: float
    end: float


def simplify_tracks(demand: Demand, window: Window, ground: Ground, tolerance_nm: float) -> Tracks:
    """Tracks that keep within a tolerance of the true ones, and change band at exactly the same times."""
    passages = demand.passages
    x, y = ground.plane.project(passages.longitude, passages.latitude)
    points = np.column_stack([x, y, passages.time, passages.level])
    crossings = int(np.abs(np.diff(ground.band_of(passages.level))).sum())
    legs, tracks = np.zeros(len(points) + crossings, LEG), np.zeros(len(passages), TRACK)
    used = _simplify(points, passages.offsets, ground.levels[1:-1].copy(), tolerance_nm, legs, tracks)

    conflicts = conflicts_at(
        ground, demand.conflicts.longitude, demand.conflicts.latitude, demand.conflicts.level
    )
    return Tracks(legs[:used].copy(), tracks, conflicts, float(window.start), float(window.end))


def conflicts_at(ground: Ground, longitude: Floats, latitude: Floats, level: Floats) -> Records:
    conflicts = np.zeros(len(level), CONFLICT)
    conflicts["x"], conflicts["y"] = ground.plane.project(longitude, latitude)
    conflicts["band"] = ground.band_of(level)
    conflicts["stretch"] = [stretch_at(north, ground.plane.latitude) for north in conflicts["y"]]
    return conflicts


@compiled
def _simplify(
    points: Floats, offsets: Ints, levels: Floats, tolerance: float, legs: Records, tracks: Records
) -> int:
    used = 0
    for passage in range(len(tracks)):
        first = used
        last = _split_at_levels(points[offsets[passage] : offsets[passage + 1]], levels, legs, first)
        leg = first
        while leg < last:
            reach = _straight_reach(legs, leg, last, tolerance)
            x1, y1, t1 = legs[reach].x1, legs[reach].y1, legs[reach].t1
            legs[used] = legs[leg]
            legs[used].x1, legs[used].y1, legs[used].t1 = x1, y1, t1
            used, leg = used + 1, reach + 1
        _enclose(legs, first, used, tracks[passage])
    return used


@compiled
def _split_at_levels(points: Floats, levels: Floats, legs: Records, used: int) -> int:
    for row in range(len(points) - 1):
        x0, y0, t0, level0 = points[row]
        x1, y1, t1, level1 = points[row + 1]
        band, final = _band(levels, level0), _band(levels, level1)
        step = 1 if final >= band else -1
        begin = 0.0
        for passed in range(band, final + step, step):
            end = 1.0 if passed == final else (levels[passed + min(step, 0)] - level0) / (level1 - level0)
            if end > begin:
                leg = legs[used]
                leg.x0, leg.y0, leg.t0 = (
                    x0 + begin * (x1 - x0),
                    y0 + begin * (y1 - y0),
                    t0 + begin * (t1 - t0),
                )
                leg.x1, leg.y1, leg.t1 = x0 + end * (x1 - x0), y0 + end * (y1 - y0), t0 + end * (t1 - t0)
                leg.band = passed
                used, begin = used + 1, end
    return used


@compiled
def _band(levels: Floats, level: float) -> int:
    band = 0
    while band < len(levels) and levels[band] <= level:
        band += 1
    return band


@compiled
def _straight_reach(legs: Records, first: int, last: int, tolerance: float) -> int:
    """The last leg that one straight leg from the start of `first` can stand in for."""
    start = legs[first]
    for reach in range(first + 1, last):
        end = legs[reach]
        if end.band != start.band:
            return reach - 1
        dx, dy, dt = end.x1 - start.x0, end.y1 - start.y0, (end.t1 - start.t0) * _NM_PER_SECOND
        for passed in range(first, reach):
            px, py = legs[passed].x1 - start.x0, legs[passed].y1 - start.y0
            pt = (legs[passed].t1 - start.t0) * _NM_PER_SECOND
            along = (px * dx + py * dy + pt * dt) / (dx * dx + dy * dy + dt * dt)
            if (px - along * dx) ** 2 + (py - along * dy) ** 2 + (pt - along * dt) ** 2 > tolerance**2:
                return reach - 1
    return last - 1


@compiled
def _enclose(legs: Records, first: int, last: int, track: Records) -> None:
    track.first, track.last = first, last
    track.x0, track.y0, track.x1, track.y1 = (
        legs[first].x0,
        legs[first].y0,
        legs[last - 1].x1,
        legs[last - 1].y1,
    )
    track.lowest = track.highest = legs[first].band
    for leg in legs[first:last]:
        track.lowest, track.highest = min(track.lowest, leg.band), max(track.highest, leg.band)
        track.radius = max(track.radius, distance_to_segment(leg.x1, leg.y1, track, 1.0))
