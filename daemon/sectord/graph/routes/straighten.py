"""Walls with the fewest corners that still leave some places on the side where they are."""

import numpy as np
import shapely
from numpy.typing import NDArray

from sectord.arrays import Floats, Ints
from sectord.compiling import compiled, compiled_inline
from sectord.graph.block_map import Shapes

_CORNER = 1e3
"""What a corner counts for, in degrees of length."""
_HALF_TURN = np.pi - 0.01
"""Seen from a place that must stay clear, a wall's ends are less than this far apart."""


def walls_between(regions: Shapes) -> list[Floats]:
    """The corners of each wall, from one meeting of walls or outline to the next."""
    rims = shapely.union_all(shapely.boundary(regions))
    outline = shapely.union_all(regions).boundary
    inner = shapely.line_merge(rims.difference(outline))
    return [shapely.get_coordinates(wall) for wall in shapely.get_parts(inner) if not wall.is_empty]


def straighten(regions: Shapes, walls: list[Floats], kept: Floats) -> tuple[Shapes, Ints]:
    """The faces between the straightened walls, and the region that each stands for.

    No wall is moved across a place of `kept`. So a straight route between two of them is never crossed
    more often than it was.
    """
    whole = shapely.union_all(regions)
    fixed = np.vstack([kept, shapely.get_coordinates(whole)])
    walls = list(walls)
    for _ in range(2):  # a jagged neighbour may have been in the way the first time
        for index, wall in enumerate(walls):
            walls[index] = _shortcut(wall, np.vstack([fixed, *walls[:index], *walls[index + 1 :]]))
    lines = shapely.union_all([whole.boundary, *map(shapely.linestrings, walls)])
    faces = shapely.get_parts(shapely.polygonize([lines]))
    faces = faces[shapely.intersects(shapely.point_on_surface(faces), whole)]
    # A thin region may have moved off all its old ground, but never off the places that it keeps.
    within, held = (shapely.contains_xy(shapes[:, None], kept).astype(float) for shapes in (faces, regions))
    shared = shapely.area(shapely.intersection(faces[:, None], regions)) / shapely.area(faces)[:, None]
    return faces, (within @ held.T + shared / 2).argmax(axis=1)


def _shortcut(wall: Floats, places: Floats) -> Floats:
    """The fewest of a wall's corners that pass each place on the same side as all of them do."""
    corners, spots = wall @ (1, 1j), places @ (1, 1j)
    (west, south), (east, north) = wall.min(axis=0), wall.max(axis=0)
    near = (spots.real >= west) & (spots.real <= east) & (spots.imag >= south) & (spots.imag <= north)
    # Going straight passes a place on the same side if the wall turns less than half way around it.
    bearing = np.unwrap(np.angle(corners - spots[near & ~np.isin(spots, corners), None]), axis=1)
    previous = _previous_corners(
        corners, np.ascontiguousarray(bearing[np.ptp(bearing, axis=1) >= _HALF_TURN].T)
    )
    chosen = [len(wall) - 1]
    while chosen[-1]:
        chosen.append(previous[chosen[-1]])
    return wall[chosen[::-1]]


@compiled
def _previous_corners(corners: NDArray[np.complexfloating], bearing: Floats) -> Ints:
    """For each corner, the one before it on the best way there. `bearing` is by corner and place."""
    previous, length = np.arange(len(corners)) - 1, np.zeros(len(corners))
    obstacles = np.zeros(len(corners), np.int64)
    for end in range(1, len(corners)):
        length[end] = np.inf
        for start in range(end):
            # Of walls with equally few corners, the shorter wins.
            way = length[start] + _CORNER + abs(corners[start] - corners[end])
            if way < length[end] and (
                start == end - 1
                or (corners[start] != corners[end] and _is_clear(bearing, start, end, obstacles))
            ):
                previous[end], length[end] = start, way
    return previous


@compiled_inline
def _is_clear(bearing: Floats, start: int, end: int, obstacles: Ints) -> bool:
    """It looks first at the place that was last in the way from this start, which as a rule still is."""
    for _ in range(bearing.shape[1]):
        if abs(bearing[start, obstacles[start]] - bearing[end, obstacles[start]]) >= _HALF_TURN:
            return False
        obstacles[start] = (obstacles[start] + 1) % bearing.shape[1]
    return True
