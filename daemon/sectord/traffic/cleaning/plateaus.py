"""Altitudes that are wrong for many reports in a row. Points are in order of flight and time."""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.traffic.cleaning.envelope import too_fast, too_slow
from sectord.traffic.cleaning.order import flights_around, rows_between
from sectord.traffic.cleaning.speeds import leg_knots
from sectord.traffic.cleaning.spikes import ALTITUDE_ERROR_FT, from_a_sensor, too_steep
from sectord.traffic.points import Points

_VOTE_AGAINST_SPEED = 0.1
_JUMP_SHARE = 0.4
"""Of all votes. So at most a fifth of a track is cut off its end, and two thirds out of its middle."""
_FEET_PER_VOTE = 1_000.0
_LOOK_BACK = 8


def find_plateaus(points: Points, steep: Ints) -> Ints:
    """Rows of a sensor's track that lie off the profile which most of it agrees on."""
    first, last = map(np.unique, flights_around(points, steep))
    sensed = from_a_sensor(points, first, last)
    wrong = [np.empty(0, np.int64)]
    for start, end in zip(first[sensed], last[sensed] + 1, strict=True):
        wrong.append(start + _off_profile(points.part(slice(start, end))))
    return np.concatenate(wrong)


def find_jumps(points: Points, steep: Ints, spikes: Ints) -> Ints:
    """The steep legs that are not a spike's. A thinned track may cut one corner of its profile."""
    legs = steep[~np.isin(steep, spikes) & ~np.isin(steep + 1, spikes)]
    first, last = flights_around(points, legs)
    _, flight, jumps = np.unique(first, return_inverse=True, return_counts=True)
    return legs[from_a_sensor(points, first, last) | (jumps[flight] > 1)]


@dataclass(frozen=True)
class _Plateau:
    """Reports between two large changes of altitude. Each counts as a vote for it."""

    votes: float
    start: float
    end: float
    first_ft: float
    last_ft: float


def _off_profile(track: Points) -> Ints:
    knots = leg_knots(track)
    knots = np.append(knots, knots[-1])
    slow = too_slow(knots, track.altitude)
    if slow.all():  # None of it is flown, so no altitude is better than another.
        return np.empty(0, np.int64)
    first = np.append(0, 1 + np.flatnonzero(np.abs(np.diff(track.altitude)) > ALTITUDE_ERROR_FT))
    last = np.append(first[1:], len(track)) - 1
    votes = np.add.reduceat(np.where(slow | too_fast(knots, track.altitude), _VOTE_AGAINST_SPEED, 1), first)
    columns = (votes, track.time[first], track.time[last], track.altitude[first], track.altitude[last])
    kept = _best_profile([_Plateau(*row) for row in np.column_stack(columns).tolist()])
    return rows_between(first[~kept], last[~kept])


def _best_profile(stretches: list[_Plateau]) -> Bools:
    """The chain of stretches with the most votes, less a price for each jump and for each foot it bridges.

    What is cut off either end counts twice, so that an altitude to which the track returns wins.
    """
    before = np.cumsum([0, *(stretch.votes for stretch in stretches)]).tolist()
    total = before[-1]
    worth: list[float] = []
    link: list[int] = []
    best = 0
    for number, stretch in enumerate(stretches):
        options = [(-before[number], -1)]
        for earlier in {*range(max(0, number - _LOOK_BACK), number), best} - {number}:
            feet = abs(stretch.first_ft - stretches[earlier].last_ft)
            jump = _JUMP_SHARE * total * too_steep(feet, stretch.start - stretches[earlier].end)
            bridge = feet / _FEET_PER_VOTE if earlier < number - 1 and not jump else 0
            options.append((worth[earlier] - jump - bridge, earlier))
        value, earlier = max(options)
        worth.append(value + stretch.votes)
        link.append(earlier)
        best = max(best, number, key=worth.__getitem__)
    kept = np.zeros(len(stretches), bool)
    number = int(np.argmax(np.add(worth, before[1:])))
    while number >= 0:
        kept[number], number = True, link[number]
    return kept
