"""Walls with the fewest corners that still leave some places on the side where they are."""

import numpy as np
import shapely

from sectord.arrays import Floats, Ints
from sectord.graph.block_map import Shapes

_CORNER = 1e3
"""What a corner counts for, in degrees of length."""
_MARGIN = 0.01
"""Radians. Seen from a place that must stay clear, a wall's ends are at least this far from opposite."""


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
    steps = np.arange(len(wall))
    previous, length = steps - 1, steps * _CORNER
    for end in steps[2:]:
        clear = np.abs(bearing[:, :end] - bearing[:, end, None]).max(axis=0, initial=0) < np.pi - _MARGIN
        clear &= corners[:end] != corners[end]
        clear[-1] = True
        # Of walls with equally few corners, the shorter wins.
        lengths = np.where(clear, length[:end] + _CORNER + np.abs(corners[:end] - corners[end]), np.inf)
        previous[end], length[end] = lengths.argmin(), lengths.min()
    chosen = [len(wall) - 1]
    while chosen[-1]:
        chosen.append(previous[chosen[-1]])
    return wall[chosen[::-1]]
