"""Great-circle legs, as short legs that are straight in longitude and latitude, as walls are."""

import numpy as np
import shapely

from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints, offsets_of
from sectord.traffic.flights import Traffic
from sectord.traffic.points import EARTH_RADIUS_NM
from sectord.workload.demand import Passages

FEET_PER_LEVEL = 100.0

_TOLERANCE = 5 / 1852 / EARTH_RADIUS_NM  # five metres, in radians
_HIGHEST_LATITUDE = 89.9  # beyond it, no number of points would reach the tolerance


def unit_vectors(longitude: Floats, latitude: Floats) -> Floats:
    """Three rows: x, y and z on the unit sphere."""
    east, north = np.radians(longitude), np.radians(latitude)
    parallel = np.cos(north)
    return np.stack([parallel * np.cos(east), parallel * np.sin(east), np.sin(north)])


def tracks_near(traffic: Traffic, airspace: Airspace) -> Passages:
    """The stretches of flights that could be in the airspace, with points added where a leg bends."""
    vectors = unit_vectors(traffic.longitude, traffic.latitude)
    arcs = _angles(vectors[:, :-1], vectors[:, 1:])
    legs = _legs_near(traffic, vectors, arcs, airspace)
    pieces = _pieces_needed(traffic.latitude[legs], arcs[legs], airspace)

    # A leg gives its start and its inner points. The last of a stretch gives its end as well.
    points = pieces + (np.diff(legs, append=-1) != 1)
    row = np.repeat(legs, points)
    along = (np.arange(len(row)) - np.repeat(offsets_of(points)[:-1], points)) / np.repeat(pieces, points)
    given = row + (along == 1)
    time, longitude, latitude, altitude = (
        column[given].astype(float)
        for column in (traffic.time, traffic.longitude, traffic.latitude, traffic.altitude)
    )
    inner = np.flatnonzero((along > 0) & (along < 1))
    leg, share = row[inner], along[inner]
    time[inner] += share * (traffic.time[leg + 1] - time[inner])
    altitude[inner] += share * (traffic.altitude[leg + 1] - altitude[inner])
    x, y, z = vectors[:, leg] * np.sin((1 - share) * arcs[leg]) + vectors[:, leg + 1] * np.sin(
        share * arcs[leg]
    )
    longitude[inner], latitude[inner] = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    longitude = airspace.unwrap(longitude)

    # Longitudes jump by a turn on the far side of the globe, which is close by near a pole.
    ends = np.flatnonzero((along == 1) | (np.abs(np.diff(longitude, append=longitude[-1:])) > 180))
    offsets = np.concatenate([[0], ends + 1])
    flight = np.searchsorted(traffic.offsets, row[ends], "right") - 1
    tracks = Passages(flight, offsets, time, longitude, latitude, altitude / FEET_PER_LEVEL)
    return tracks.select(np.flatnonzero(np.diff(offsets) > 1))


def _angles(a: Floats, b: Floats) -> Floats:
    return np.asarray(2 * np.arcsin(np.minimum(np.linalg.norm(a - b, axis=0) / 2, 1)))


def _legs_near(traffic: Traffic, vectors: Floats, arcs: Floats, airspace: Airspace) -> Ints:
    """The first row of each leg that reaches the airspace's levels and the circle around it."""
    step = 0.1
    outline = shapely.segmentize(airspace.footprint.convex_hull, step)
    centre = unit_vectors(*shapely.get_coordinates(outline.centroid).T)
    radius = _angles(unit_vectors(*shapely.get_coordinates(outline).T), centre).max() + np.radians(step)
    away = _angles(vectors, centre)
    level = traffic.altitude / FEET_PER_LEVEL
    near = (
        ((away[:-1] + away[1:] - arcs) / 2 <= radius)
        & (np.maximum(level[:-1], level[1:]) >= airspace.lower)
        & (np.minimum(level[:-1], level[1:]) < airspace.upper)
    )
    near[traffic.offsets[1:-1] - 1] = False
    return np.flatnonzero(near)


def _pieces_needed(latitude: Floats, arcs: Floats, airspace: Airspace) -> Ints:
    """A straight piece of length s strays from the great circle by up to s² tan(latitude) / 7."""
    _, south, _, north = airspace.footprint.bounds
    highest = np.radians(min(max(-south, north) + 1, _HIGHEST_LATITUDE))
    bend = np.tan(np.minimum(np.radians(np.abs(latitude)) + arcs, highest)) / 7
    return np.asarray(np.maximum(np.ceil(arcs * np.sqrt(bend / _TOLERANCE)), 1), np.int64)
