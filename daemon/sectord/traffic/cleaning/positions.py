"""Positions that cannot be right. Points are in order of flight and time."""

from itertools import pairwise

import numpy as np

from sectord.arrays import Bools, Floats, Ints, select_runs
from sectord.traffic.cleaning.ground import STOP_SECONDS
from sectord.traffic.cleaning.order import flight_offsets, is_leg, legs_where, rows_between, runs_of
from sectord.traffic.cleaning.speeds import HIGHEST_AIRFIELD_FT, flat_knots
from sectord.traffic.cleaning.tracks import MAX_NM_PER_SECOND, POSITION_ERROR_NM, WILD, untangle
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally
from sectord.windows import HOUR

_NM_PER_DEGREE = 60.1
_FLYING_KNOTS = 50.0
_CATCHING_UP_KNOTS = 1000.0
_FROZEN_REPEATS = 3
_ECHO_NM, _ECHO_FT = 15.0, 2_000.0


def reach_nm(seconds: Floats) -> Floats:
    """How far apart two reports of one aircraft can lie."""
    return POSITION_ERROR_NM + MAX_NM_PER_SECOND * seconds


def find_duplicates(points: Points) -> Ints:
    """Rows that give the time of the row before, at the same place or nearly."""
    rows = 1 + legs_where(points, points.time[1:] == points.time[:-1])
    return rows[points.distance_nm(rows - 1, rows) <= POSITION_ERROR_NM]


def find_frozen(points: Points) -> Ints:
    """Rows in which a receiver repeats the last position that it heard, while the aircraft flies on.

    One or two repeats can be a hold, or rounding. They count only if the track then leaps to catch up.
    """
    still = (points.latitude[1:] == points.latitude[:-1]) & (points.longitude[1:] == points.longitude[:-1])
    still[still] = is_leg(points, np.flatnonzero(still))
    heard, last = runs_of(still)
    flying = _faster(points, heard - 1, _FLYING_KNOTS) | _faster(points, last, _FLYING_KNOTS)
    frozen = (flying & (last - heard >= _FROZEN_REPEATS)) | _faster(points, last, _CATCHING_UP_KNOTS)
    frozen &= ~_parked(points, heard, last)
    return rows_between(heard[frozen] + 1, last[frozen])


def separate_tracks(points: Points, tally: PointTally) -> Ints:
    """Where a leg cannot be flown, give other aircraft an id of their own, and return the wild rows."""
    legs = _impossible_legs(points)
    if len(legs) == 0:
        return legs
    offsets = flight_offsets(points)
    offsets, rows = select_runs(offsets, np.unique(np.searchsorted(offsets, legs, "right") - 1))
    track = untangle(offsets, points.time[rows], points.in_space(rows))
    taken = set(points.ids)
    for first, last in pairwise(offsets):
        if track[first:last].max() > 0:
            _mark_echoes(points, rows[first:last], track[first:last])
            tally.repaired["shared_id"] += _rename_others(points, rows[first:last], track[first:last], taken)
    wild: Ints = rows[track == WILD]
    return wild


def _parked(points: Points, first: Ints, last: Ints) -> Bools:
    """Which runs of one position are on the ground: said to be, or low, long and not made up for."""
    low = np.fmax(points.altitude[first], points.altitude[last]) < HIGHEST_AIRFIELD_FT
    lasting = points.time[last] - points.time[first] >= STOP_SECONDS
    after = np.minimum(last + 1, len(points) - 1)
    moved_on = is_leg(points, last) & (flat_knots(points, first, after) > _FLYING_KNOTS)
    parked: Bools = low & lasting & ~moved_on
    return parked if points.on_ground is None else parked | points.on_ground[last]


def _mark_echoes(points: Points, rows: Ints, track: Ints) -> None:
    """A track right beside the main one is the same aircraft, by a receiver that is late or off."""
    numbers, sizes = np.unique(track[track != WILD], return_counts=True)
    main = rows[track == numbers[sizes.argmax()]]
    profile = np.column_stack([points.in_space(main), points.altitude[main]])
    for number in np.delete(numbers, sizes.argmax()):
        own = rows[track == number]
        there = np.transpose(
            [np.interp(points.time[own], points.time[main], c, np.nan, np.nan) for c in profile.T]
        )
        near = np.linalg.norm(there[:, :3] - points.in_space(own), axis=1) <= _ECHO_NM
        if np.mean(near & (np.abs(there[:, 3] - points.altitude[own]) <= _ECHO_FT)) > 0.5:
            track[track == number] = WILD


def _faster(points: Points, legs: Ints, knots: float) -> Bools:
    """For legs by their first row, whether they exist and are flown faster than a speed."""
    ends = np.minimum(legs + 1, len(points) - 1)
    reach = knots * (points.time[ends] - points.time[legs]) / HOUR
    return is_leg(points, legs) & (points.distance_nm(legs, ends) > reach)


def _impossible_legs(points: Points) -> Ints:
    reach = reach_nm(np.diff(points.time))
    # A bound that spares most legs the trigonometry.
    at_most = _NM_PER_DEGREE * (np.abs(np.diff(points.latitude)) + np.abs(np.diff(points.longitude)))
    legs = legs_where(points, at_most > reach)
    return legs[points.distance_nm(legs, legs + 1) > reach[legs]]


def _rename_others(points: Points, rows: Ints, track: Ints, taken: set[str]) -> int:
    """The track that begins first keeps the id, and the others become `id#2` and so on."""
    rows, track = rows[track != WILD], track[track != WILD]
    _, begins, track = np.unique(track, return_index=True, return_inverse=True)
    flights = np.full(len(begins), points.flight[rows[0]])
    name, number = points.ids[flights[0]], 2
    for other in np.argsort(begins)[1:]:
        while f"{name}#{number}" in taken:
            number += 1
        flights[other] = len(points.ids)
        points.ids.append(f"{name}#{number}")
        taken.add(points.ids[-1])
    points.flight[rows] = flights[track]
    return len(flights) - 1
