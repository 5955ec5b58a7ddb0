"""How fast aircraft move. Points are in order of flight and time."""

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.traffic.cleaning.order import joined
from sectord.traffic.points import Points
from sectord.windows import HOUR

TAXI_KNOTS = 40.0
HIGHEST_AIRFIELD_FT = 15_000.0

_STRIDE_SECONDS = 30.0
_NM_PER_DEGREE = 60.0


def leg_knots(points: Points) -> Floats:
    """For each row but the last, the speed on the leg to the next, or NaN if there is no such leg.

    Short legs are taken half a minute at a time, because receivers repeat a position and then catch up.
    """
    if len(points) < 2:
        return np.empty(0)
    linked = joined(points)
    apart = ~linked | (np.diff(points.time) >= _STRIDE_SECONDS)
    stride = (points.time * (1 / _STRIDE_SECONDS)).astype(np.int32)
    marks = np.flatnonzero(np.append(True, apart | (stride[1:] != stride[:-1])) | np.append(apart, True))
    latitude = points.latitude[marks]
    knots = _knots(latitude[1:], *map(np.diff, (latitude, points.longitude[marks], points.time[marks])))
    knots[~linked[marks[:-1]]] = np.nan
    return np.repeat(knots, np.diff(marks))


def flat_knots(points: Points, first: Ints, second: Ints) -> Floats:
    """The speed between pairs of rows as on a flat map, which is quick and will do for short legs."""
    steps = (column[second] - column[first] for column in (points.latitude, points.longitude, points.time))
    return _knots(points.latitude[first], *steps)


def _knots(latitude: Floats, north: Floats, east: Floats, seconds: Floats) -> Floats:
    east = np.abs(east)
    east = np.minimum(east, 360 - east) * np.cos(latitude.astype(np.float32) * (np.pi / 180))
    with np.errstate(divide="ignore", invalid="ignore"):
        knots: Floats = _NM_PER_DEGREE * HOUR * np.sqrt(east * east + north * north) / seconds
    return knots
