"""The search space: an airspace as compiled code reads it. Places are in NM, and levels in feet."""

from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.plane import Plane
from sectord.airspace.shapes import CRUISE_STEP, MIN_LEVELS
from sectord.airspace.volumes import Airspace, levels_of
from sectord.arrays import Floats, Ints, Records, record_type

FEET_PER_LEVEL = 100
OUTLINE = 0
EDGE = record_type("wall", "x0 y0 x1 y1")
"""A side of a region, which lies on its left. It is on a wall, or on the `OUTLINE`."""
LAYER = record_type("first last lower upper")
"""One volume of the airspace, with its run of edges."""

_FRAME_NM = 3.0


class Space(NamedTuple):
    frame: Floats
    """The corners of a simple polygon just around the airspace."""
    edges: Records
    layers: Records
    level_cuts: Ints
    latitude: float


def space_of(airspace: Airspace, flat: bool = False) -> Space:
    plane = Plane.of(airspace)
    edges: list[tuple[float, ...]] = []
    layers = []
    for volume in airspace.layers:
        first = len(edges)
        for ring in shapely.get_rings(shapely.orient_polygons(volume.polygon.simplify(1e-5))):
            corners = plane.project(shapely.get_coordinates(ring))
            edges += [(OUTLINE, *ends) for ends in np.hstack([corners[:-1], corners[1:]]).tolist()]
        layers.append((first, len(edges), in_feet(volume.lower), in_feet(volume.upper)))
    around = shapely.transform(airspace.footprint, plane.project).buffer(_FRAME_NM, join_style="mitre")
    around = around if around.geom_type == "Polygon" else around.convex_hull
    frame = shapely.get_coordinates(shapely.orient_polygons(around.simplify(0.9 * _FRAME_NM)).exterior)[:-1]
    cuts = np.array([] if flat else [in_feet(level) for level in _level_cuts(airspace)], np.int64)
    return Space(frame, np.array(edges, EDGE), np.array(layers, LAYER), cuts, float(plane.latitude))


def in_feet(level: float) -> int:
    return round(float(level) * FEET_PER_LEVEL)


def _level_cuts(airspace: Airspace) -> Floats:
    """The airspace's own inner floors, and each level midway between cruise levels that is clear of them."""
    own = np.array(levels_of(airspace.layers))
    between = (np.arange(own[0] // CRUISE_STEP, own[-1] // CRUISE_STEP) + 0.5) * CRUISE_STEP
    levels = np.union1d(own, between[np.abs(between[:, None] - own).min(axis=1) >= MIN_LEVELS])
    return np.asarray(levels[np.minimum(levels - own[0], own[-1] - levels) >= MIN_LEVELS])
