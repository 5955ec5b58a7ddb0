"""From anyone's volumes back to cells.

The frame is halved along the sectors' own cuts until each part holds one sector. So the cells fill the frame,
also where it has no airspace, and their measures add up as those of the search do.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.faults import rest_of
from sectord.airspace.plane import Plane
from sectord.airspace.shapes import outline_at
from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats, Records
from sectord.walls.cells import MOST_CELLS, is_level, line_of, unsigned, wall_through
from sectord.walls.polygons import FINEST_GRAIN, side_of
from sectord.walls.regions import divide, fewest_cells, joined, slab
from sectord.walls.space import Space, in_feet

_ON_WALL_NM, _SLIVER_NM = 2e-3, 1e-2
_EXACT_GRAIN = 1e-5
_MOST_WALLS_READ = 10
_NOBODY = -1

_Lines = dict[int, tuple[float, float, float]]
"""Walls, each with its line."""


class _Part(NamedTuple):
    """A volume or a part of one, in NM and feet."""

    sector: int
    polygon: shapely.Polygon
    lower: int
    upper: int
    cuts: tuple[int, ...] = ()


def read_cells(sectors: Sequence[Sequence[Volume]], airspace: Airspace, space: Space) -> list[Records | None]:
    """For each of some sectors that do not overlap; none for one that is too intricate."""
    plane, lines = Plane.of(airspace), _Lines()

    def part_of(sector: int, volume: Volume, walls: Sequence[int] = ()) -> _Part:
        levels = in_feet(volume.lower), in_feet(volume.upper)
        polygon = shapely.transform(volume.polygon, plane.project)
        return _Part(sector, polygon, *levels, () if sector == _NOBODY else (*levels, *walls))

    parts = [part_of(_NOBODY, volume) for volume in rest_of([v for each in sectors for v in each], airspace)]
    for sector, volumes in enumerate(sectors):
        walls = [_walls_of(volume, airspace, lines) for volume in volumes]
        owner = _NOBODY if any(len(each) > _MOST_WALLS_READ for each in walls) else sector
        parts += [part_of(owner, volume, own) for volume, own in zip(volumes, walls, strict=True)]
    leaves = list(_halve(slab(airspace.lower, airspace.upper, space), parts, space))

    def cells_of(sector: int) -> Records | None:
        own = [(cell, owners) for cell, owners in leaves if sector in owners]
        if not own or any(len(owners) > 1 for _, owners in own):
            return None
        cells = fewest_cells(joined([cell for cell, _ in own]), space)
        return cells if len(cells) <= MOST_CELLS else None

    return [cells_of(sector) for sector in range(len(sectors))]


def _halve(cell: Records, parts: Sequence[_Part], space: Space) -> Iterator[tuple[Records, set[int]]]:
    """Cells, each with the sectors that it holds. There are several only where no cut parts them."""
    owners = {part.sector for part in parts}
    if len(owners) > 1 and (cut := _best_cut(parts)) is not None:
        halves = divide(cell, cut, space)
        if all(map(len, halves)):
            for high, half in enumerate(halves):
                yield from _halve(half, [kept for part in parts for kept in _clip(part, cut, high)], space)
            return
    yield cell, owners


def _best_cut(parts: Sequence[_Part]) -> int | None:
    """The one that runs through the fewest sectors."""
    crossed = {}
    for cut in dict.fromkeys(cut for part in parts for cut in part.cuts):
        reaches = [(part.sector, _reaches(part, cut)) for part in parts]
        low, high = ({sector for sector, sides in reaches if sides[side]} for side in (0, 1))
        if low and high:
            crossed[cut] = len(low & high)
            if not crossed[cut]:
                break
    return min(crossed, key=crossed.__getitem__, default=None)


def _reaches(part: _Part, cut: int) -> tuple[bool, bool]:
    """Whether a part reaches to the low side of a cut, and to the high one."""
    if is_level(cut):
        return part.lower < cut, part.upper > cut
    a, b, c = line_of(cut)
    beyond = shapely.get_coordinates(part.polygon) @ (a, b) - c
    return beyond.min(initial=0) < -_SLIVER_NM, beyond.max(initial=0) > _SLIVER_NM


def _clip(part: _Part, cut: int, high: int) -> list[_Part]:
    """What a part has on one side of a cut."""
    reaches = _reaches(part, cut)
    if not all(reaches):
        return [part] * bool(reaches[high])
    if is_level(cut):
        return [part._replace(lower=cut) if high else part._replace(upper=cut)]
    around = shapely.get_coordinates(part.polygon.envelope)[:-1]
    # A little off the wall, or a side of the part that lies on it would leave a needle behind.
    side = shapely.Polygon(side_of(around, cut if high else ~cut, _SLIVER_NM))
    polygons = shapely.get_parts(part.polygon.intersection(side))
    return [part._replace(polygon=polygon) for polygon in polygons if polygon.area]


def _walls_of(volume: Volume, airspace: Airspace, lines: _Lines) -> list[int]:
    """Those off the airspace's outline, longest first. `lines` gathers them, so that sectors share them."""
    outline = outline_at(airspace, volume.lower).boundary
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(volume.polygon.simplify(1e-6))]
    sides = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    sides = sides[shapely.distance(shapely.points(sides.mean(axis=1)), outline) > 1e-5]
    walls = dict[int, None]()
    for ends in sorted(Plane.of(airspace).project(sides), key=lambda ends: -math.dist(*ends)):
        wall = _wall_along(ends, lines)
        walls[wall], lines[wall] = None, line_of(wall)
        if len(walls) > _MOST_WALLS_READ:
            break
    return list(walls)


def _wall_along(ends: Floats, lines: _Lines) -> int:
    """The wall along a line: a known one if possible, else one of the search's lattice, else an exact one."""
    (x, y), (dx, dy) = ends.mean(axis=0), ends[1] - ends[0]
    degrees = math.degrees(math.atan2(dx, -dy))
    ours, exact = (wall_through(x, y, degrees, grain) for grain in (FINEST_GRAIN, _EXACT_GRAIN))
    near = (
        wall
        for wall, (a, b, c) in (lines | {ours: line_of(ours)}).items()
        if np.abs(ends @ (a, b) - c).max() < _ON_WALL_NM
    )
    return unsigned(next(near, exact))
