"""Gaps in which one flight ends and the next begins unseen. Points are in order of flight and time."""

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.cleaning.order import flights_around, legs_where
from sectord.traffic.cleaning.speeds import HIGHEST_AIRFIELD_FT, TAXI_KNOTS, flat_knots
from sectord.traffic.flights import TURNAROUND_SECONDS
from sectord.traffic.points import Points
from sectord.windows import HOUR, MINUTE

_SLOW = (0, 10_000, 20_000, 30_000), (60, 90, 150, 250)
"""Feet, and the knots that an aircraft on its way keeps up there."""
_SHORTEST_GAP_SECONDS = 10 * MINUTE
_ROWS_FOR_PACE = 6
_STALLING_KNOTS, _CRUISE_KNOTS = 120.0, 480.0
_PARTING_SHARE, _DOUBTFUL_SHARE = 0.55, 0.65
"""Of an aircraft's own speed. A detour costs less, and so does a change of wind."""


def find_slow_gaps(points: Points) -> tuple[Ints, Bools]:
    """Long legs on which an aircraft gets nowhere, and which of them surely hide the end of a flight.

    The others could be a hold or a detour.
    """
    legs = legs_where(points, np.diff(points.time) >= _SHORTEST_GAP_SECONDS)
    seconds = points.time[legs + 1] - points.time[legs]
    knots = points.distance_nm(legs, legs + 1) / seconds * HOUR
    below_cruise = knots < _DOUBTFUL_SHARE * _CRUISE_KNOTS
    legs, seconds, knots = legs[below_cruise], seconds[below_cruise], knots[below_cruise]
    before, after = points.altitude[legs], points.altitude[legs + 1]
    pace, higher = _pace_around(points, legs), np.maximum(before, after)

    slow = knots < np.interp((before + after) / 2, *_SLOW)
    parked = (knots < TAXI_KNOTS) & (higher < HIGHEST_AIRFIELD_FT)
    # An aircraft that is last and first seen right over the runway needs no time to descend and climb.
    time_to_land = seconds >= np.interp(higher, (2_000, 6_000), (_SHORTEST_GAP_SECONDS, TURNAROUND_SECONDS))
    sure = time_to_land & (parked | (slow & (knots < _PARTING_SHARE * pace)))
    lagging = (knots < _DOUBTFUL_SHARE * pace) & (seconds * (pace - knots) >= _SHORTEST_GAP_SECONDS * pace)
    suspect = sure | lagging | (time_to_land & slow & (knots < _STALLING_KNOTS))
    return legs[suspect], sure[suspect]


def _pace_around(points: Points, legs: Ints) -> Floats:
    """How fast the aircraft flies before or after each leg, or 0 if it has no other."""
    first, last = flights_around(points, legs)
    pace = np.zeros(len(legs))
    for rows in (1, _ROWS_FOR_PACE):
        earlier, later = np.maximum(legs - rows, first), np.minimum(legs + 1 + rows, last)
        pace = np.fmax(pace, np.fmax(flat_knots(points, earlier, legs), flat_knots(points, legs + 1, later)))
    return np.minimum(pace, _CRUISE_KNOTS)
