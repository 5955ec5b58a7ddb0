"""From cells to volumes."""

import numpy as np
import shapely

from sectord.airspace.plane import Plane
from sectord.airspace.volumes import Airspace, Volume, dissolve, levels_of
from sectord.arrays import Floats, Record, Records
from sectord.walls.cells import line_of
from sectord.walls.space import FEET_PER_LEVEL, in_feet

FINEST_GRAIN = 0.25
"""Every wall that the search draws is on the lattice of this many NM."""
_WELD_DEGREES = 1e-7
"""Cells of one sector meet along walls that rounding has made differ by far less than this."""
_DECIMALS = 9


def draw(cells: Records, airspace: Airspace) -> tuple[Volume, ...]:
    """The volumes that some cells take up in the airspace."""
    levels = {in_feet(level): level for level in levels_of(airspace.layers)}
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
    """To a tenth of a millimetre. GEOS can fail on a corner that is a last digit off a neighbour's wall."""
    polygon = shapely.transform(volume.polygon, lambda corners: corners.round(_DECIMALS))
    return Volume(polygon, volume.lower, volume.upper) if polygon.is_valid else volume


def _polygon_of(cell: Record, airspace: Airspace) -> shapely.Polygon:
    """Cut from a box around the airspace."""
    plane = Plane.of(airspace)
    west, south, east, north = np.add(airspace.footprint.bounds, (-0.5, -0.5, 0.5, 0.5))
    corners = plane.project(np.array([(west, south), (east, south), (east, north), (west, north)]))
    for wall in cell["walls"][: cell["count"]].tolist():
        corners = side_of(corners, wall)
    return shapely.Polygon(plane.unproject(corners)) if len(corners) > 2 else shapely.Polygon()


def side_of(corners: Floats, wall: int, margin: float = 0.0) -> Floats:
    """Clip a convex polygon to a wall's side, and return its corners."""
    a, b, c = line_of(wall)
    away, kept = (corners @ (a, b) - c - margin).tolist(), []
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
            if below.upper == volume.lower and _is_same_outline(below.polygon, volume.polygon):
                stacked[index] = Volume(below.polygon, below.lower, volume.upper)
                break
        else:
            stacked.append(volume)
    return tuple(stacked)


def _is_same_outline(one: shapely.Polygon, other: shapely.Polygon) -> bool:
    """Hausdorff's distance says the same, but takes time by the square of the corners."""
    pairs = (one.boundary, other.boundary), (other.boundary, one.boundary)
    shapely.prepare([outline for outline, _ in pairs])
    return all(
        shapely.dwithin(outline, shapely.points(shapely.get_coordinates(corners)), _WELD_DEGREES).all()
        for outline, corners in pairs
    )
