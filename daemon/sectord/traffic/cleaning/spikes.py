"""Altitudes that cannot be right. Points are in order of flight and time."""

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.cleaning.order import flight_offsets, joined
from sectord.traffic.points import Points
from sectord.windows import MINUTE

_MAX_FEET_PER_SECOND = 10_000 / MINUTE
_ALTITUDE_ERROR_FT = 2_000.0
_WITNESSES = 6
_FEWEST_WITNESSES = 4
_EVEN_RATIO = 2.0
_EVEN_SHARE = 0.75
_FEWEST_EVEN_LEGS = 15


def find_spikes(points: Points) -> tuple[Ints, Bools]:
    """Rows whose altitude the aircraft could neither reach nor leave, and which of them are surely wrong.

    We are sure where reports come at a sensor's even pace. A thinned track keeps only its turning points,
    and those cannot outvote one another.
    """
    linked, climb = joined(points), np.diff(points.altitude)
    steep = linked & _too_steep(climb, np.diff(points.time))
    rows = np.unique(np.flatnonzero(steep)[:, None] + np.array([0, 1]))
    # One more entry stands for the leg before the first row and the one after the last.
    linked, steep, climb = np.append(linked, False), np.append(steep, False), np.append(climb, 0)
    inner = steep[rows - 1] & steep[rows] & (climb[rows - 1] * climb[rows] < 0)
    outer = ~linked[rows - 1] | ~linked[rows]
    rows, inner = rows[inner | outer], inner[inner | outer]
    if len(rows) == 0:
        return rows, inner
    offsets = flight_offsets(points)
    flight = np.searchsorted(offsets, rows, "right") - 1
    first, last = offsets[flight], offsets[flight + 1] - 1
    sure = _outvoted(points, rows, first, last) | (inner & _evenly_reported(points, first, last))
    return rows[inner | sure], sure[inner | sure]


def _too_steep(feet: Floats, seconds: Floats) -> Bools:
    steep: Bools = np.abs(feet) > _ALTITUDE_ERROR_FT + _MAX_FEET_PER_SECOND * seconds
    return steep


def _evenly_reported(points: Points, first: Ints, last: Ints) -> Bools:
    """For flights by their first and last row, whether nearly every leg lasts as long as the one before."""
    pace = np.diff(points.time)
    steady = np.append(0, np.cumsum(np.abs(np.diff(pace)) <= pace[1:] / 4))
    pairs = last - first - 1
    even: Bools = (pairs >= _FEWEST_EVEN_LEGS) & (steady[last - 1] - steady[first] >= _EVEN_SHARE * pairs)
    return even


def _outvoted(points: Points, rows: Ints, first: Ints, last: Ints) -> Bools:
    """Whether the points around each row come at an even pace and agree with each other."""
    start = np.maximum(np.minimum(rows - _WITNESSES // 2, last - _WITNESSES), first)
    # In a short flight the last row stands in for those that are lacking.
    around = np.minimum(start[:, None] + np.arange(_WITNESSES + 1), last[:, None])
    pace = np.diff(points.time[around])
    even = pace.max(axis=1) <= _EVEN_RATIO * np.where(pace > 0, pace, np.inf).min(axis=1)
    neighbour = np.where(rows > first, rows - 1, rows + 1)
    others = np.where(around == rows[:, None], neighbour[:, None], around)
    agree = ~_too_steep(np.diff(points.altitude[others]), np.diff(points.time[others])).any(axis=1)
    outvoted: Bools = even & agree & (last - first >= _FEWEST_WITNESSES)
    return outvoted
