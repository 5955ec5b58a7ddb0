"""Single altitudes that cannot be right. Points are in order of flight and time."""

from typing import Any

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.traffic.cleaning.order import flights_around, is_leg, legs_where
from sectord.traffic.points import Points
from sectord.windows import MINUTE

ALTITUDE_ERROR_FT = 2_000.0

_MAX_FEET_PER_SECOND = 10_000 / MINUTE
_WITNESSES = 6
_FEWEST_WITNESSES = 4
_EVEN_RATIO = 2.0
_EVEN_SHARE = 0.75
_FEWEST_EVEN_LEGS = 15
_QUICK_SECONDS = 60.0
_QUICK_SHARE = 0.9


def find_steep_legs(points: Points) -> Ints:
    legs = legs_where(points, np.abs(np.diff(points.altitude)) > ALTITUDE_ERROR_FT)
    climb, seconds = (column[legs + 1] - column[legs] for column in (points.altitude, points.time))
    steep: Ints = legs[too_steep(climb, seconds)]
    return steep


def find_spikes(points: Points, steep: Ints) -> tuple[Ints, Bools]:
    """Rows whose altitude the aircraft could neither reach nor leave, and which of them are surely wrong.

    We are sure where reports come at a sensor's even pace. A thinned track keeps only its turning points,
    and those cannot outvote one another.
    """
    climb = np.zeros(len(points), np.int8)  # The last entry also stands for the leg before the first row.
    climb[steep] = np.sign(points.altitude[steep + 1] - points.altitude[steep])
    rows = np.flatnonzero(climb | np.roll(climb, 1))
    inner = climb[rows - 1] * climb[rows] < 0
    outer = ~is_leg(points, rows - 1) | ~is_leg(points, rows)
    rows, inner = rows[inner | outer], inner[inner | outer]
    if len(rows) == 0:
        return rows, inner
    first, last = flights_around(points, rows)
    sure = _outvoted(points, rows, first, last) | (inner & from_a_sensor(points, first, last))
    return rows[inner | sure], sure[inner | sure]


def too_steep(feet: Any, seconds: Any) -> Any:
    """For numbers or for arrays of them."""
    return abs(feet) > ALTITUDE_ERROR_FT + _MAX_FEET_PER_SECOND * seconds


def from_a_sensor(points: Points, first: Ints, last: Ints) -> Bools:
    """For flights by their first and last row, whether reports come at an even pace, or thick and fast."""
    if len(first) == 0:
        return np.empty(0, bool)
    pace = np.diff(points.time)
    steady = np.append(0, np.cumsum(np.abs(np.diff(pace)) <= pace[1:] / 4))
    quick = np.append(0, np.cumsum(pace <= _QUICK_SECONDS))
    pairs, even_pairs = last - first - 1, steady[last - 1] - steady[first]
    even = (even_pairs >= _EVEN_SHARE * pairs) | (quick[last] - quick[first] >= _QUICK_SHARE * (last - first))
    sensed: Bools = np.where(pairs >= _FEWEST_EVEN_LEGS, even, (pairs >= _WITNESSES) & (even_pairs == pairs))
    return sensed


def _outvoted(points: Points, rows: Ints, first: Ints, last: Ints) -> Bools:
    """Whether the points around each row come at an even pace and agree with each other."""
    start = np.maximum(np.minimum(rows - _WITNESSES // 2, last - _WITNESSES), first)
    # In a short flight the last row stands in for those that are lacking.
    around = np.minimum(start[:, None] + np.arange(_WITNESSES + 1), last[:, None])
    pace = np.diff(points.time[around])
    even = pace.max(axis=1) <= _EVEN_RATIO * np.where(pace > 0, pace, np.inf).min(axis=1)
    neighbour = np.where(rows > first, rows - 1, rows + 1)
    others = np.where(around == rows[:, None], neighbour[:, None], around)
    agree = ~too_steep(np.diff(points.altitude[others]), np.diff(points.time[others])).any(axis=1)
    outvoted: Bools = even & agree & (last - first >= _FEWEST_WITNESSES)
    return outvoted
