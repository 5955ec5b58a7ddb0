"""A flat map of an airspace, in nautical miles."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from sectord.airspace.volumes import NM_PER_DEGREE, Airspace
from sectord.arrays import Floats


@dataclass(frozen=True)
class Plane:
    """Longitude and latitude, shifted and scaled. A straight line here is straight in GeoJSON too."""

    longitude: float
    latitude: float

    @classmethod
    def of(cls, airspace: Airspace) -> "Plane":
        west, south, east, north = airspace.footprint.bounds
        return cls((west + east) / 2, (south + north) / 2)

    @property
    def _scale(self) -> tuple[float, float]:
        return NM_PER_DEGREE * math.cos(math.radians(self.latitude)), NM_PER_DEGREE

    def project(self, places: Floats) -> Floats:
        """Rows of longitude and latitude, as rows of x and y."""
        return np.asarray((places - (self.longitude, self.latitude)) * self._scale)

    def unproject(self, points: Floats) -> Floats:
        return np.asarray(points / self._scale + (self.longitude, self.latitude))


def spread_through(airspace: Airspace, count: int) -> Floats:
    """About so many places in each layer of the airspace, as rows of longitude, latitude and level."""
    random, places = np.random.default_rng(0), []
    for volume in airspace.layers:
        west, south, east, north = volume.polygon.bounds
        along = math.ceil(math.sqrt(count / max(volume.polygon.area / volume.polygon.envelope.area, 0.01)))
        shares = (np.arange(along) + 0.5) / along
        grid = np.reshape(
            np.meshgrid(west + shares * (east - west), south + shares * (north - south)), (2, -1)
        )
        # The test makes shapely prepare the polygon, and threads cannot share a prepared one.
        inside = grid.T[shapely.contains_xy(shapely.from_wkb(volume.polygon.wkb), *grid)]
        inside = np.vstack([inside, shapely.get_coordinates(volume.polygon.representative_point())])
        places.append(np.column_stack([inside, random.uniform(volume.lower, volume.upper, len(inside))]))
    return np.vstack(places)
