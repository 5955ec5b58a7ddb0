"""The airspace as the search sees it: a flat map in nautical miles, and bands of levels."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.shapes import MIN_LEVELS
from sectord.airspace.volumes import NM_PER_DEGREE, Airspace
from sectord.arrays import Bools, Floats, Ints, Records, compiled_in_place, record_type

OUTLINE = -1
EDGE = record_type("wall ring", "x0 y0 x1 y1")
"""A side of a region, which lies on its left. It is on the wall of a tree's node, or on the `OUTLINE`."""
LAYER = record_type("first last lower upper")
"""One volume of the airspace: a run of edges and a run of bands."""

_CRUISE_STEP = 10
_INNER_POINTS = 400
_ROUGH_DEGREES = 0.04


@dataclass(frozen=True)
class Plane:
    """Longitude and latitude, shifted and scaled. A straight line here is straight in GeoJSON too."""

    longitude: float
    latitude: float

    @property
    def _nm_per_degree_east(self) -> float:
        return NM_PER_DEGREE * math.cos(math.radians(self.latitude))

    def project(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        x = (longitude - self.longitude) * self._nm_per_degree_east
        return x, (latitude - self.latitude) * NM_PER_DEGREE

    def unproject(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return x / self._nm_per_degree_east + self.longitude, y / NM_PER_DEGREE + self.latitude


@compiled_in_place
def stretch_at(y: float, latitude: float) -> float:
    """How many true miles one mile of x is, `y` miles north of a plane's `latitude`."""
    return math.cos(math.radians(latitude + y / NM_PER_DEGREE)) / math.cos(math.radians(latitude))


class Outline(NamedTuple):
    """What compiled code needs of the airspace."""

    edges: Records
    layers: Records
    cuttable: Bools
    """Whether the bottom of each band may be a level cut."""
    latitude: float


class Ground:
    """One airspace. Band `b` is the levels from `levels[b]` up to `levels[b + 1]`."""

    def __init__(self, airspace: Airspace, flat: bool = False) -> None:
        west, south, east, north = airspace.footprint.bounds
        self.airspace = airspace
        self._flat = flat
        self.plane = Plane((west + east) / 2, (south + north) / 2)
        self.levels = _band_levels(airspace)
        self.outline = self._outline(0.0)
        self.rough_outline = self._outline(_ROUGH_DEGREES)

    def band_of(self, level: Floats) -> Ints:
        return np.searchsorted(self.levels[1:-1], level, side="right").astype(np.int64)

    def inner_points(self) -> tuple[Floats, Floats, Ints]:
        """Points spread evenly through the airspace, as x, y and band."""
        spread = np.random.default_rng(0)
        columns = []
        for volume in self.airspace.layers:
            longitude, latitude = grid_within(volume.polygon, _INNER_POINTS).T
            band = self.band_of(spread.uniform(volume.lower, volume.upper, len(longitude)))
            columns.append((*self.plane.project(longitude, latitude), band))
        x, y, band = map(np.concatenate, zip(*columns, strict=True))
        return x, y, band

    def _outline(self, tolerance: float) -> Outline:
        edges: list[tuple[float, ...]] = []
        layers = []
        for volume in self.airspace.layers:
            first = len(edges)
            polygon = shapely.orient_polygons(volume.polygon.simplify(tolerance))
            for number, ring in enumerate(shapely.get_rings(polygon)):
                x, y = self.plane.project(*shapely.get_coordinates(ring).T)
                edges += [(OUTLINE, number, x[i], y[i], x[i + 1], y[i + 1]) for i in range(len(x) - 1)]
            layers.append((first, len(edges), *np.searchsorted(self.levels, [volume.lower, volume.upper])))
        above_floor = self.levels - self.levels[0]
        below_ceiling = self.levels[-1] - self.levels
        cuttable = (np.minimum(above_floor, below_ceiling) >= MIN_LEVELS) & (not self._flat)
        return Outline(np.array(edges, EDGE), np.array(layers, LAYER), cuttable, self.plane.latitude)


def grid_within(polygon: shapely.Polygon, count: int) -> Floats:
    """About `count` points inside a polygon and never none, as rows of longitude and latitude."""
    west, south, east, north = polygon.bounds
    filled = max(polygon.area / polygon.envelope.area, 0.01)
    along = math.ceil(math.sqrt(count / filled))
    shares = (np.arange(along) + 0.5) / along
    grid = np.meshgrid(west + shares * (east - west), south + shares * (north - south))
    points = np.reshape(grid, (2, -1)).T
    own = shapely.from_wkb(polygon.wkb)  # the test prepares it, and threads cannot share what is prepared
    inside = points[shapely.contains_xy(own, *points.T)]
    return np.vstack([inside, shapely.get_coordinates(polygon.representative_point())])


def _band_levels(airspace: Airspace) -> Floats:
    """The airspace's own floors and ceilings, and each level midway between cruise levels clear of them."""
    own = np.unique([level for volume in airspace.layers for level in (volume.lower, volume.upper)])
    between = (np.arange(own[0] // _CRUISE_STEP, own[-1] // _CRUISE_STEP) + 0.5) * _CRUISE_STEP
    clear = np.abs(between[:, None] - own).min(axis=1) >= MIN_LEVELS
    return np.union1d(own, between[clear]).astype(np.float64)
