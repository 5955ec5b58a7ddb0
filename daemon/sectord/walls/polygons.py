"""From cells to volumes, and back."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from sectord.airspace.plane import Plane
from sectord.airspace.shapes import outline_at
from sectord.airspace.volumes import Airspace, Volume, dissolve
from sectord.arrays import Floats, Record, Records
from sectord.walls.cells import CELL, MOST_CELLS, line_of, wall_through
from sectord.walls.regions import divide, fewest_cells, slab
from sectord.walls.space import FEET_PER_LEVEL, Space, in_feet

FINEST_GRAIN = 0.25
"""Every wall that the search draws is on the lattice of this many NM."""
_WELD_DEGREES = 1e-7
"""Cells of one sector meet along walls that rounding has made differ by far less than this."""
_DECIMALS = 9
_ON_WALL_NM = 2e-3
_EXACT_GRAIN = 1e-5
_MOST_WALLS_READ = 10


def draw(cells: Records, airspace: Airspace) -> tuple[Volume, ...]:
    """The volumes that some cells take up in the airspace."""
    levels = {in_feet(level): level for layer in airspace.layers for level in (layer.lower, layer.upper)}
    prisms = [
        Volume(
            _polygon_of(cell, airspace),
            *(levels.get(feet, feet / FEET_PER_LEVEL) for feet in (int(cell["lower"]), int(cell["upper"]))),
        )
        for cell in cells
    ]
    clipped = [
        Volume(polygon, max(volume.lower, layer.lower), min(volume.upper, layer.upper))
        for volume in _weld(prisms)
        for layer in airspace.layers
        if volume.lower < layer.upper and layer.lower < volume.upper
        for polygon in shapely.get_parts(volume.polygon.intersection(layer.polygon))
        if polygon.area > _WELD_DEGREES * polygon.length
    ]
    return tuple(map(_rounded, _stack(clipped)))


def _rounded(volume: Volume) -> Volume:
    """To a tenth of a millimetre. A corner that is only the last digit off a neighbour's wall upsets GEOS."""
    polygon = shapely.transform(volume.polygon, lambda corners: corners.round(_DECIMALS))
    return Volume(polygon, volume.lower, volume.upper) if polygon.is_valid else volume


class WallReader:
    """Reads cells from anyone's volumes. Sectors that share a wall get the very same one."""

    def __init__(self, airspace: Airspace, space: Space) -> None:
        self._airspace, self._space, self._plane = airspace, space, Plane.of(airspace)
        self._lines: dict[int, tuple[float, float, float]] = {}

    def cells_of(self, volumes: Sequence[Volume]) -> Records | None:
        """None if the shape is too intricate."""
        found = []
        for volume in volumes:
            walls = list(dict.fromkeys(self._walls_of(volume)))
            if len(walls) > _MOST_WALLS_READ:
                return None
            found += self._inside(slab(volume.lower, volume.upper, self._space), walls, volume)
        # The layers of the airspace may each have given the same cell.
        cells = np.concatenate([np.zeros(0, CELL), *found], dtype=CELL)
        cells = fewest_cells(cells[np.sort(np.unique(cells["measure"], return_index=True)[1])], self._space)
        return cells if 0 < len(cells) <= MOST_CELLS else None

    def _inside(self, cell: Records, walls: list[int], volume: Volume) -> list[Records]:
        if not len(cell):
            return []
        here = _polygon_of(cell[0], self._airspace).intersection(outline_at(self._airspace, volume.lower))
        shared, slack = here.intersection(volume.polygon).area, 1e-4 * here.length
        if here.area > slack and shared > here.area - slack:
            return [cell]
        if shared <= slack or not walls:
            return []
        return [
            found
            for side in divide(cell, walls[0], self._space)
            for found in self._inside(side, walls[1:], volume)
        ]

    def _walls_of(self, volume: Volume) -> Iterator[int]:
        """Those off the airspace's outline, longest first."""
        outline = outline_at(self._airspace, volume.lower).boundary
        corners = [shapely.get_coordinates(ring) for ring in shapely.get_rings(volume.polygon.simplify(1e-6))]
        sides = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in corners])
        sides = sides[shapely.distance(shapely.points(sides.mean(axis=1)), outline) > 1e-5]
        for ends in sorted(self._plane.project(sides), key=lambda ends: -math.dist(*ends))[
            : _MOST_WALLS_READ + 1
        ]:
            (x, y), (dx, dy) = ends.mean(axis=0), ends[1] - ends[0]
            degrees = math.degrees(math.atan2(dx, -dy))
            ours, exact = (wall_through(x, y, degrees, grain) for grain in (FINEST_GRAIN, _EXACT_GRAIN))
            lines = {ours: line_of(ours), **self._lines}
            wall = next(
                (w for w, (a, b, c) in lines.items() if np.abs(ends @ (a, b) - c).max() < _ON_WALL_NM), exact
            )
            wall = max(wall, ~wall)
            self._lines[wall] = line_of(wall)
            yield wall


def _polygon_of(cell: Record, airspace: Airspace) -> shapely.Polygon:
    """Cut from a box around the airspace."""
    plane = Plane.of(airspace)
    west, south, east, north = np.add(airspace.footprint.bounds, (-0.5, -0.5, 0.5, 0.5))
    corners = plane.project(np.array([(west, south), (east, south), (east, north), (west, north)]))
    for wall in cell["walls"][: cell["count"]].tolist():
        corners = _side(corners, wall)
    return shapely.Polygon(plane.unproject(corners)) if len(corners) > 2 else shapely.Polygon()


def _side(corners: Floats, wall: int) -> Floats:
    """The corners of what lies on a wall's side, of a convex polygon."""
    a, b, c = line_of(wall)
    away, kept = (corners @ (a, b) - c).tolist(), []
    for this in range(len(corners)):
        last = this - 1
        if away[last] * away[this] < 0:
            kept.append(
                corners[last] + (corners[this] - corners[last]) * away[last] / (away[last] - away[this])
            )
        if away[this] >= 0:
            kept.append(corners[this])
    return np.reshape(kept, (-1, 2))


def _weld(cells: list[Volume]) -> list[Volume]:
    if len(cells) < 2:
        return cells
    corners = shapely.multipoints(shapely.get_coordinates([cell.polygon for cell in cells]))
    snapped = [
        Volume(polygon, cell.lower, cell.upper)
        for cell in cells
        for polygon in _valid_parts(shapely.snap(cell.polygon, corners, _WELD_DEGREES))
    ]
    return [
        Volume(volume.polygon.simplify(_WELD_DEGREES), volume.lower, volume.upper)
        for volume in dissolve(snapped)
    ]


def _valid_parts(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """Snapping can fold a ring over itself, where two corners all but coincide."""
    if polygon.is_valid:
        return [polygon]
    mended = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    return [part for part in shapely.get_parts(mended) if not part.is_empty]


def _stack(volumes: list[Volume]) -> tuple[Volume, ...]:
    """Join the volumes that lie on top of each other with one outline, but for rounding."""
    stacked: list[Volume] = []
    for volume in sorted(volumes, key=lambda volume: volume.lower):
        for index, below in enumerate(stacked):
            if (
                below.upper == volume.lower
                and below.polygon.hausdorff_distance(volume.polygon) < _WELD_DEGREES
            ):
                stacked[index] = Volume(below.polygon, below.lower, volume.upper)
                break
        else:
            stacked.append(volume)
    return tuple(stacked)
