"""Landings, and time on the ground. Points are in order of flight and time."""

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.cleaning.order import is_leg, rows_between, runs_of
from sectord.traffic.cleaning.speeds import HIGHEST_AIRFIELD_FT, TAXI_KNOTS, flat_knots
from sectord.traffic.points import Points
from sectord.windows import MINUTE

STOP_SECONDS = 5 * MINUTE
"""A standstill in mid-track that is shorter could be a helicopter's hover."""

_RUNWAY_KNOTS = 200.0
_ALTIMETER_NOISE_FT = 50.0
_LEVEL_FEET_PER_SECOND = 200 / MINUTE
_SHORTEST_TAXI_SECONDS = 30.0
_FEWEST_TAXI_LEGS = 3
_TOUCH_AND_GO_SECONDS = MINUTE


def find_ground(points: Points, knots: Floats) -> tuple[Ints, Ints]:
    """The rows on the ground, and the legs on which one flight ends, each by its first row."""
    reported, landings = _reported_ground(points, knots)
    first, last = _standstills(points, knots)
    # Where it touches down and where it lifts off stay, as the ends of its flights.
    standing = rows_between(first + is_leg(points, first - 1), last - is_leg(points, last))
    return np.union1d(reported, standing), np.append(landings, first)


def _reported_ground(points: Points, knots: Floats) -> tuple[Ints, Ints]:
    """The rows that the file puts on the ground, unless their speed belies it, and the landings."""
    if points.on_ground is None:
        return np.empty(0, np.int64), np.empty(0, np.int64)
    flying = np.fmin(np.append(np.nan, knots), np.append(knots, np.nan)) > _RUNWAY_KNOTS
    believed = points.on_ground & ~flying
    first, after = runs_of(believed)
    away = points.time[np.minimum(after, len(points) - 1)] - points.time[np.maximum(first - 1, 0)]
    return np.flatnonzero(believed | np.isnan(points.altitude)), first[away >= _TOUCH_AND_GO_SECONDS]


def _standstills(points: Points, knots: Floats) -> tuple[Ints, Ints]:
    """The first and last row of each spell at walking or taxiing pace, low and level."""
    low = points.altitude < HIGHEST_AIRFIELD_FT
    legs = np.flatnonzero(low[:-1] & low[1:] & (knots < _RUNWAY_KNOTS))
    before, after = points.altitude[legs], points.altitude[legs + 1]
    seconds = points.time[legs + 1] - points.time[legs]
    level = np.abs(after - before) <= _ALTIMETER_NOISE_FT + _LEVEL_FEET_PER_SECOND * np.minimum(
        seconds, MINUTE
    )
    taxiing = level & (np.fmin(knots[legs], flat_knots(points, legs, legs + 1)) < TAXI_KNOTS)
    # Tracking sites and flight plans write 0 for the ground at any elevation, the runway included.
    at_zero = (before == 0) & (after == 0)
    grounded = np.zeros(len(knots), bool)
    grounded[legs[taxiing | at_zero]] = True
    first, last = runs_of(grounded)

    def total(values: Floats | Bools) -> Floats:
        sums: Floats = np.append(0, np.cumsum(values))
        return sums[np.searchsorted(legs, last)] - sums[np.searchsorted(legs, first)]

    hovering = is_leg(points, first - 1) & is_leg(points, last) & (total(at_zero) == 0)
    lasting = total(seconds * taxiing) >= np.where(hovering, STOP_SECONDS, _SHORTEST_TAXI_SECONDS)
    stopped = lasting & ((last - first >= _FEWEST_TAXI_LEGS) | (total(at_zero) > 0))
    return first[stopped], last[stopped]
