"""The legs that flights fly from beacon to beacon, on a map where each of them is straight."""

from dataclasses import dataclass

import numpy as np
import shapely

from sectord.airspace.volumes import Airspace
from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.flights import Traffic
from sectord.traffic.points import EARTH_RADIUS_NM
from sectord.workload.great_circles import FEET_PER_LEVEL, unit_vectors

_TURN_NM = 1.0
"""A point that is no beacon counts only where the track bends by this much."""
_HORIZON = 0.1


class Gnomonic:
    """The gnomonic projection around an airspace, in nautical miles. Great circles are its straight lines."""

    def __init__(self, airspace: Airspace) -> None:
        self._airspace = airspace
        up = unit_vectors(*shapely.get_coordinates(airspace.footprint.centroid).T)[:, 0]
        east = np.cross([0, 0, 1], up)
        east /= np.linalg.norm(east)
        self._axes = np.array([east, np.cross(up, east), up])
        self.footprint = shapely.transform(airspace.footprint.segmentize(0.1), self.project)

    def project(self, places: Floats) -> Floats:
        """From rows of longitude and latitude. What lies beyond the horizon is only far away."""
        x, y, z = self._axes @ unit_vectors(*places.T)
        return np.asarray(np.column_stack([x, y]) / np.maximum(z, _HORIZON)[:, None] * EARTH_RADIUS_NM)

    def unproject(self, points: Floats) -> Floats:
        x, y, z = self._axes.T @ np.vstack([points.T / EARTH_RADIUS_NM, np.ones(len(points))])
        longitude, latitude = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
        return np.column_stack([self._airspace.unwrap(longitude), latitude])


@dataclass(frozen=True, eq=False)
class Legs:
    """Each use of a leg by a flight is a row of `leg`, `flight`, `time` and `level`."""

    points: Floats
    names: list[str]
    """Of each point. Two beacons may share a name, and a mere turn has none."""
    ends: Ints
    """Two columns: the points that each leg joins."""
    leg: Ints
    flight: Ints
    time: Floats
    """Two columns: at either of the leg's `ends`."""
    level: Floats


def find_legs(traffic: Traffic, flights: Ints, airspace: Airspace, chart: Gnomonic) -> Legs:
    """The legs on which some of the traffic's flights may be in the airspace."""
    traffic = traffic.select(flights)
    waypoint = np.full(len(traffic.time), "", object) if traffic.waypoint is None else traffic.waypoint
    points = chart.project(np.column_stack([traffic.longitude, traffic.latitude]))
    flight = np.repeat(np.arange(len(traffic)), np.diff(traffic.offsets))
    kept = np.flatnonzero((waypoint != "") | _turns(points, flight))
    rows = np.column_stack([kept[:-1], kept[1:]])
    level = traffic.altitude[rows] / FEET_PER_LEVEL
    rows = rows[
        (flight[rows[:, 0]] == flight[rows[:, 1]])
        & (points[rows[:, 0]] != points[rows[:, 1]]).any(axis=1)
        & (level.max(axis=1) >= airspace.lower)
        & (level.min(axis=1) < airspace.upper)
        & shapely.intersects(shapely.linestrings(points[rows]), chart.footprint)
    ]
    # A beacon is known by its place, not by its name.
    places, point = np.unique(points[rows.ravel()].round(3), axis=0, return_inverse=True)
    names = [""] * len(places)
    for each, name in zip(point.tolist(), waypoint[rows.ravel()], strict=True):
        names[each] = names[each] or name
    point = point.reshape(-1, 2)
    rows = np.take_along_axis(rows, point.argsort(axis=1), axis=1)
    ends, leg = np.unique(np.sort(point, axis=1), axis=0, return_inverse=True)
    level = traffic.altitude[rows] / FEET_PER_LEVEL
    return Legs(places, names, ends, leg, flights[flight[rows[:, 0]]], traffic.time[rows], level)


def _turns(points: Floats, flight: Ints) -> Bools:
    """The points that simplified tracks keep, the first and the last among them."""
    numbered = np.column_stack([points, np.arange(len(points))])
    tracks = shapely.linestrings(numbered, indices=flight) if len(points) else []
    simple = shapely.simplify(tracks, _TURN_NM, preserve_topology=False)
    return np.isin(np.arange(len(points)), shapely.get_coordinates(simple, include_z=True)[:, 2])
