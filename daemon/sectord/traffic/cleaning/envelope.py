"""Speeds that do not go with their height. Points are in order of flight and time."""

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.cleaning.order import flights_around, runs_of
from sectord.traffic.cleaning.speeds import HIGHEST_AIRFIELD_FT
from sectord.traffic.points import Points
from sectord.windows import MINUTE

# Feet, and the knots below or above which no civil aircraft flies there, even in a gale.
_SLOWEST = (HIGHEST_AIRFIELD_FT, 25_000, 30_000), (20, 60, 100)
_FASTEST = (0, 10_000, 15_000, 20_000), (330, 410, 480, 600)
_TREETOPS_FT = 500.0

_FEWEST_LEGS = 9
_SHORTEST_SECONDS = 2 * MINUTE
_LONGEST_LEG_SECONDS = 2.5 * MINUTE
"""On a longer leg, an aircraft in a hold can seem slow."""
_FEWEST_WITNESSES = 3


def too_slow(knots: Floats, feet: Floats) -> Bools:
    slow: Bools = knots < np.interp(feet, *_SLOWEST, left=0)
    return slow


def too_fast(knots: Floats, feet: Floats) -> Bools:
    fast: Bools = knots > np.interp(feet, *_FASTEST, right=np.inf)
    return fast


def find_against_speed(points: Points, knots: Floats) -> tuple[Ints, Ints, Bools]:
    """The first and last row of each spell at a speed that does not go with its height, and which are sure.

    It takes a sound part of the same track to be sure: with none, the positions could as well be wrong.
    And military jets do fly low and fast, though not among the treetops.
    """
    cruising = knots >= _SLOWEST[1][-1]
    legs = np.flatnonzero(~cruising | (points.altitude[1:] <= _FASTEST[0][-1]))
    short = points.time[legs + 1] - points.time[legs] <= _LONGEST_LEG_SECONDS
    legs = legs[short | (knots[legs] < _SLOWEST[1][0])]
    ends = points.altitude[legs], points.altitude[legs + 1]
    slow, fast = too_slow(knots[legs], np.minimum(*ends)), too_fast(knots[legs], np.maximum(*ends))
    odd, impossible = np.zeros((2, len(knots)), bool)
    odd[legs], impossible[legs] = slow | fast, slow | (fast & (np.maximum(*ends) <= _TREETOPS_FT))

    (first, last), possible = _spells(points, impossible), _spells(points, odd & ~impossible)
    witnessed = np.zeros(len(first), bool)
    if len(first):
        witnesses = np.append(0, np.cumsum(cruising & ~odd))
        start, end = flights_around(points, first)
        witnessed = witnesses[end] - witnesses[start] >= _FEWEST_WITNESSES
    sure = np.append(witnessed, np.zeros(len(possible[0]), bool))
    return np.append(first, possible[0]), np.append(last, possible[1]), sure


def _spells(points: Points, legs: Bools) -> tuple[Ints, Ints]:
    first, last = runs_of(legs)
    lasting = (last - first >= _FEWEST_LEGS) & (points.time[last] - points.time[first] >= _SHORTEST_SECONDS)
    return first[lasting], last[lasting]
