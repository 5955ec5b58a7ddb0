"""Whether a shape can be worked, and which shape it is. Answers are remembered, as they are often needed."""

import hashlib
import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from sectord.airspace.volumes import NM_PER_DEGREE, Airspace, Volume, levels_of

GAP_DEGREES = 1e-3
"""A gap or an overlap is a fault from this width on, and so is a difference between shapes: about 100 m."""
CRUISE_STEP = 10
"""Flights cruise at multiples of this level, so level cuts lie midway between them."""
MIN_LEVELS = 10.0
MIN_WIDTH_NM = 20.0
MIN_NECK_NM = 5.0
MIN_LOBE_NM2 = 25.0
"""A neck makes a volume narrow only if this much lies beyond it, once shrunk by half a neck's width."""
CORNER_DEGREES = 0.005
"""A bend that is smaller than this, or as close to the airspace's outline, is no corner."""
CLOSE_DEGREES = 0.1
"""Shapes whose bounds lie further apart than this are not the same."""


@lru_cache(maxsize=256)
def outline_at(airspace: Airspace, level: float) -> shapely.Geometry:
    """The airspace at one level, as seen from above."""
    return shapely.union_all([volume.polygon for volume in airspace.volumes if volume.spans(level)])


@lru_cache(maxsize=4096)
def is_narrow(volume: Volume, airspace: Airspace) -> bool:
    """Whether a volume is too thin, too small, or pinched where the airspace is not."""
    if volume.upper - volume.lower < MIN_LEVELS or volume.polygon.is_empty:
        return True
    latitude = volume.polygon.centroid.y
    shape = _in_miles(volume.polygon, latitude)
    if not _holds_circle(shape, MIN_WIDTH_NM / 2):
        return True
    if math.isclose(shape.area, shape.convex_hull.area):
        return False
    lobes = _parts_between_necks(shape)
    lobes = lobes[shapely.area(lobes) > MIN_LOBE_NM2]
    if len(lobes) < 2:
        return False
    rooms = _parts_between_necks(_in_miles(outline_at(airspace, volume.lower), latitude))
    return bool((shapely.intersects(rooms[:, None], lobes).sum(axis=1) > 1).any())


def count_corners(volumes: Iterable[Volume], airspace: Airspace) -> int:
    """The corners off the airspace's outline. One that several volumes share counts for each."""
    return sum(_corners_of(volume.polygon, airspace) for volume in volumes)


@lru_cache(maxsize=4096)
def _corners_of(polygon: shapely.Polygon, airspace: Airspace) -> int:
    corners = shapely.get_parts(shapely.extract_unique_points(polygon.simplify(CORNER_DEGREES)))
    outline = airspace.footprint.boundary
    shapely.prepare(outline)  # a copy of our own: threads cannot share a prepared geometry
    return int((~shapely.dwithin(outline, corners, CORNER_DEGREES)).sum())


def _in_miles(shape: shapely.Geometry, latitude: float) -> shapely.Geometry:
    scale = NM_PER_DEGREE * math.cos(math.radians(latitude)), NM_PER_DEGREE
    return shapely.transform(shape, lambda corners: corners * scale)


def _holds_circle(shape: shapely.Geometry, radius: float) -> bool:
    middle = shape.point_on_surface()
    # Shrinking is slow, and nearly every sector has plenty of room around its middle.
    return bool(shape.boundary.distance(middle) > 1.1 * radius or not shape.buffer(-radius).is_empty)


def _parts_between_necks(shape: shapely.Geometry) -> NDArray[np.object_]:
    return np.asarray(shapely.get_parts(shape.buffer(-MIN_NECK_NM / 2)))


@lru_cache(maxsize=4096)
def shape_id(volumes: tuple[Volume, ...]) -> str:
    """An id for the space that some volumes take up. It hashes their geometric moments, which add up the same
    however the space is divided."""
    polygons = [volume.polygon for volume in volumes]
    lower, upper = np.array([(volume.lower, volume.upper) for volume in volumes]).T
    size = shapely.area(polygons) * (upper - lower)
    x, y = np.nan_to_num(shapely.bounds(shapely.centroid(polygons))[:, :2].T)
    longitude, latitude, level = np.array([x, y, (lower + upper) / 2]) @ size / max(size.sum(), 1e-12)
    _, south, _, north = shapely.total_bounds(polygons)
    # The odd offset keeps round numbers away from the points where a tiny error changes the rounding.
    moments = np.array([size.sum() / 10, longitude % 360, latitude, level / 10, south, north]) * 1e5 + 0.318
    return hashlib.sha256(str(np.floor(moments).tolist()).encode()).hexdigest()[:10]


def is_same_shape(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> bool:
    """Whether two sets of volumes take up the same space, but for what is too thin to be a gap."""
    apart = np.subtract(*(shapely.total_bounds([v.polygon for v in side]) for side in (one, other)))
    if one == other or np.abs(apart).max() > CLOSE_DEGREES:
        return one == other
    for level in levels_of(one + other):
        a, b = (shapely.union_all([v.polygon for v in side if v.spans(level)]) for side in (one, other))
        if not a.symmetric_difference(b).buffer(-GAP_DEGREES / 2).is_empty:
            return False
    return True


@lru_cache(maxsize=4096)
def share_space(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> bool:
    """Whether two sets of volumes overlap, by more than is too thin to count."""
    return any(
        not a.polygon.intersection(b.polygon).buffer(-GAP_DEGREES / 2).is_empty
        for a in one
        for b in other
        if max(a.lower, b.lower) < min(a.upper, b.upper)
    )
