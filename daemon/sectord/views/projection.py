"""The plane of the map: nautical miles east and north of the airspace's middle, in true proportions."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import pyproj
import shapely
from numpy.typing import ArrayLike

from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats

Json = dict[str, Any]

_STEP_DEGREES = 0.5
"""An edge is straight in longitude and latitude, so on the map it bends: it is drawn in steps this long."""
_GRID_DEGREES = (0.25, 0.5, 1, 2, 5, 10, 20)
_MOST_GRID_LINES = 7


class Projection:
    def __init__(self, airspace: Airspace) -> None:
        self._bounds: tuple[float, float, float, float] = airspace.footprint.bounds
        west, south, east, north = self._bounds
        self._to_plane = pyproj.Proj(
            proj="sterea", lon_0=(west + east) / 2, lat_0=(south + north) / 2, ellps="WGS84", units="kmi"
        )
        self.volume = lru_cache(4096)(self._volume)  # A shape lasts for many windows.

    def points(self, longitude: ArrayLike, latitude: ArrayLike) -> Floats:
        """Two columns, east and north."""
        return np.column_stack(self._to_plane(longitude, latitude))

    def positions(self, points: ArrayLike) -> Floats:
        """The way back, to two columns: longitude and latitude."""
        east, north = np.transpose(points)
        return np.column_stack(self._to_plane(east, north, inverse=True))

    def shape(self, geometry: shapely.Geometry) -> shapely.Geometry:
        stepped = shapely.segmentize(geometry, _STEP_DEGREES)
        return shapely.transform(stepped, lambda corners: self.points(*corners.T))

    def _volume(self, volume: Volume) -> Json:
        """A volume's levels and rings, and the spot with the most room for its label."""
        polygon = self.shape(volume.polygon)
        radius = shapely.maximum_inscribed_circle(polygon, tolerance=0.5)
        middle = polygon.centroid
        # In an oblong the widest circle could lie anywhere, and the middle looks best.
        is_roomy = polygon.contains(middle) and polygon.boundary.distance(middle) > 0.8 * radius.length
        return {
            "lower": volume.lower,
            "upper": volume.upper,
            "rings": [_corners(ring) for ring in shapely.get_rings(polygon)],
            "label": _corners(middle if is_roomy else radius)[0],
            "room": round(radius.length, 1),
        }

    def graticule(self) -> list[Json]:
        """Meridians from south to north, and parallels from west to east, each with its name."""
        west, south, east, north = self._bounds
        span = max(east - west, north - south)
        step = next((step for step in _GRID_DEGREES if span / step <= _MOST_GRID_LINES), _GRID_DEGREES[-1])
        lines = [
            (_name((x + 180) % 360 - 180, "EW"), [(x, south), (x, north)])
            for x in _multiples(west, east, step)
        ]
        lines += [(_name(y, "NS"), [(west, y), (east, y)]) for y in _multiples(south, north, step)]
        return [
            {"name": name, "line": _corners(self.shape(shapely.LineString(ends)))} for name, ends in lines
        ]


def _corners(geometry: shapely.Geometry) -> list[list[float]]:
    corners: list[list[float]] = shapely.get_coordinates(geometry).round(2).tolist()
    return corners


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _name(degrees: float, sides: str) -> str:
    return f"{abs(degrees):g}°{sides[degrees < 0] if degrees else ''}"
