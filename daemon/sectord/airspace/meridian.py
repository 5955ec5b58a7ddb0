"""The 180th meridian. Files cut polygons along it; in memory they are whole, and longitudes run past 180."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from sectord.arrays import Floats

_SEAM = 180.0
_STRAIGHT_DEGREES = 1e-9


def unwrap_ring(ring: Floats) -> Floats:
    """A ring whose every edge takes the short way round. One that circles a pole no longer closes."""
    turns = np.concatenate([[0], np.cumsum((np.diff(ring[:, 0]) / 360).round())])
    return np.column_stack([ring[:, 0] - 360 * turns, ring[:, 1]])


def find_west(polygons: Sequence[shapely.Polygon]) -> float:
    """The longitude, from -180 to 180, east of the widest gap that the polygons leave around the Earth."""
    wests, _, easts, _ = shapely.bounds(polygons).T
    shift = 360 * np.floor((wests + _SEAM) / 360)
    order = np.argsort(wests - shift)
    wests, easts = (wests - shift)[order], (easts - shift)[order]
    reached = np.maximum.accumulate(np.concatenate([[easts.max() - 360], easts[:-1]]))
    return float(wests[np.argmax(wests - reached)])


def move_east_of(polygon: shapely.Polygon, west: float) -> shapely.Polygon:
    """The polygon, moved by whole turns so that it begins within the turn that starts at `west`."""
    return _turn(polygon, -math.floor((polygon.bounds[0] - west + _STRAIGHT_DEGREES) / 360))


def join(parts: Sequence[shapely.Polygon]) -> list[shapely.Polygon]:
    """Undo `cut`, for parts that have been moved next to each other."""
    at_seam = [part for part in parts if _SEAM in part.bounds[::2]]
    if len(at_seam) < 2:
        return list(parts)
    joined = [
        shapely.Polygon(_without_seam(whole.exterior), [_without_seam(hole) for hole in whole.interiors])
        for whole in shapely.get_parts(shapely.union_all(at_seam))
    ]
    return joined + [part for part in parts if part not in at_seam]


def cut(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """The parts of a polygon on each side of the meridian, with longitudes from -180 to 180."""
    polygon = move_east_of(polygon, -_SEAM)
    if polygon.bounds[2] <= _SEAM:
        return [polygon]
    sides = shapely.intersection(polygon, shapely.box([-_SEAM, _SEAM], -91, [_SEAM, _SEAM + 360], 91))
    return [move_east_of(part, -_SEAM) for part in shapely.get_parts(sides) if part.area > 0]


def _turn(polygon: shapely.Polygon, turns: int) -> shapely.Polygon:
    if turns == 0:
        return polygon
    return shapely.transform(polygon, lambda corners: corners + np.array([360 * turns, 0]))


def _without_seam(ring: shapely.LinearRing) -> Floats:
    """The ring without the points at which a straight edge was cut."""
    corners: Floats = shapely.get_coordinates(ring)[:-1]
    chords = shapely.linestrings(np.stack([np.roll(corners, 1, 0), np.roll(corners, -1, 0)], axis=1))
    straight = shapely.distance(chords, shapely.points(corners)) < _STRAIGHT_DEGREES
    kept: Floats = corners[~(straight & (corners[:, 0] == _SEAM))]
    return kept
