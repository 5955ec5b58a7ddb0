"""Volumes as arrays, and where a point lies among them."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import NM_PER_DEGREE, Volume
from sectord.arrays import Bools, Floats, Ints, offsets_of
from sectord.compiling import compiled
from sectord.workload.grid import Grid, cell_of, index_boxes

OUTSIDE = -1

# Rounding must not take a flight off the wall or the floor that it flies along.
_ON_WALL = 1e-9  # degrees
_ON_FLOOR = 1e-6  # levels


class Prisms(NamedTuple):
    """Volume `i` belongs to `owner[i]`, and its walls are `walls[offsets[i]:offsets[i + 1]]`."""

    owner: Ints
    lower: Floats
    upper: Floats
    offsets: Ints
    walls: Floats
    """Four columns: longitude and latitude of one end, then of the other."""
    grid: Grid


def prisms_of(groups: Iterable[Sequence[Volume]]) -> Prisms:
    """Lay out groups of volumes, such as sectors. A volume's owner is the place of its group."""
    owners, volumes = zip(*((i, volume) for i, group in enumerate(groups) for volume in group), strict=True)
    polygons = np.array([volume.polygon for volume in volumes], object)
    parts, volume_of_part = shapely.get_parts(polygons, return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    return Prisms(
        np.array(owners, np.int64),
        np.array([volume.lower for volume in volumes], float),
        np.array([volume.upper for volume in volumes], float),
        offsets_of(np.bincount(volume_of_part[part_of_ring[ring[starts]]], minlength=len(volumes))),
        np.hstack([corners[starts], corners[starts + 1]]),
        index_boxes(shapely.bounds(polygons)),
    )


def sector_prisms(sectors: Sectors) -> Prisms:
    """The last few are remembered, since most windows have the sectors of the one before."""
    return _remembered(tuple(map(tuple, sectors.values())))


_remembered = lru_cache(maxsize=16)(prisms_of)


def locate(prisms: Prisms, longitude: Floats, latitude: Floats, level: Floats) -> Ints:
    """The owner of the first volume that holds each point, walls included, or `OUTSIDE`."""
    owners = np.full(len(level), OUTSIDE)
    _locate(prisms, longitude, latitude, level + _ON_FLOOR, owners)
    return owners


def assign(prisms: Prisms, longitude: Floats, latitude: Floats, level: Floats) -> Ints:
    """As `locate`, but a point in a sliver or a gap goes to the nearest volume, at its level if any is."""
    owners = locate(prisms, longitude, latitude, level)
    lost = np.flatnonzero(owners == OUTSIDE)
    if len(lost):
        away = _distances(
            prisms, longitude[lost], latitude[lost], np.ones(len(lost)), _at(prisms, level[lost])
        )
        levels_away = np.abs(level[lost, None] - np.clip(level[lost, None], prisms.lower, prisms.upper))
        nearest = np.where(np.isfinite(away).any(axis=1), away.argmin(axis=1), levels_away.argmin(axis=1))
        owners[lost] = prisms.owner[nearest]
    return owners


def distance_to_others_nm(
    prisms: Prisms, longitude: Floats, latitude: Floats, level: Floats, owner: Ints
) -> Floats:
    """How far each point is from the nearest volume at its level that has another owner."""
    others = _at(prisms, level) & (prisms.owner != owner[:, None])
    degrees = _distances(prisms, longitude, latitude, np.cos(np.radians(latitude)), others)
    return np.asarray(degrees.min(axis=1) * NM_PER_DEGREE)


def _at(prisms: Prisms, level: Floats) -> Bools:
    """For each point and volume, whether the volume spans the point's level."""
    raised = level[:, None] + _ON_FLOOR
    return (prisms.lower <= raised) & (raised < prisms.upper)


def _distances(prisms: Prisms, longitude: Floats, latitude: Floats, squeeze: Floats, wanted: Bools) -> Floats:
    """Degrees from each point to each wanted volume, with longitudes shortened by `squeeze`."""
    distances = np.full(wanted.shape, np.inf)
    _measure(prisms, longitude, latitude, squeeze, wanted, distances)
    return distances


@compiled
def _locate(prisms: Prisms, longitude: Floats, latitude: Floats, level: Floats, owners: Ints) -> None:
    grid = prisms.grid
    for point in range(len(level)):
        column, row = cell_of(grid, longitude[point], latitude[point])
        cell = row * grid.side + column
        for volume in grid.items[grid.offsets[cell] : grid.offsets[cell + 1]]:
            if prisms.lower[volume] <= level[point] < prisms.upper[volume]:
                walls = prisms.walls[prisms.offsets[volume] : prisms.offsets[volume + 1]]
                if _encloses(walls, longitude[point], latitude[point]):
                    owners[point] = prisms.owner[volume]
                    break


@compiled
def _measure(
    prisms: Prisms, longitude: Floats, latitude: Floats, squeeze: Floats, wanted: Bools, distances: Floats
) -> None:
    for point in range(len(longitude)):
        x, y = longitude[point], latitude[point]
        for volume in range(len(prisms.owner)):
            if wanted[point, volume]:
                walls = prisms.walls[prisms.offsets[volume] : prisms.offsets[volume + 1]]
                least = 0.0 if _encloses(walls, x, y) else math.inf
                for i in range(len(walls)):
                    x0, x1 = (walls[i, 0] - x) * squeeze[point], (walls[i, 2] - x) * squeeze[point]
                    least = min(least, _squared_distance(x0, walls[i, 1] - y, x1, walls[i, 3] - y))
                distances[point, volume] = math.sqrt(least)


@compiled
def _encloses(walls: Floats, x: float, y: float) -> bool:
    """Whether the point is on a wall, or has an odd number of walls to its east."""
    inside = False
    for i in range(len(walls)):
        y0, y1 = walls[i, 1] - y, walls[i, 3] - y
        if min(y0, y1) > _ON_WALL or max(y0, y1) < -_ON_WALL:
            continue
        x0, x1 = walls[i, 0] - x, walls[i, 2] - x
        if _squared_distance(x0, y0, x1, y1) <= _ON_WALL**2:
            return True
        if (y0 > 0) != (y1 > 0) and x0 - y0 * (x1 - x0) / (y1 - y0) > 0:
            inside = not inside
    return inside


@compiled
def _squared_distance(x0: float, y0: float, x1: float, y1: float) -> float:
    """From the origin to a segment."""
    dx, dy = x1 - x0, y1 - y0
    along = min(max(-(x0 * dx + y0 * dy) / max(dx * dx + dy * dy, 1e-300), 0.0), 1.0)
    return (x0 + along * dx) ** 2 + (y0 + along * dy) ** 2
