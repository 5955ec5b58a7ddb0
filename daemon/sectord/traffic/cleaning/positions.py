"""Positions that cannot be right. Points are in order of flight and time."""

from itertools import pairwise

import numpy as np

from sectord.arrays import Bools, Floats, Ints, select_runs
from sectord.traffic.cleaning.order import flight_offsets, joined, sort_points
from sectord.traffic.cleaning.tracks import MAX_NM_PER_SECOND, POSITION_ERROR_NM, WILD, untangle
from sectord.traffic.points import Points
from sectord.traffic.reading import Tally
from sectord.windows import HOUR

_NM_PER_DEGREE = 60.1
_FLYING_KNOTS = 50.0
_CATCHING_UP_KNOTS = 1000.0
_FROZEN_REPEATS = 3
_LONG_GAP_SECONDS = HOUR / 2
_HIGH_FT = 20_000.0
_STALLING_KNOTS = 120.0


def reach_nm(seconds: Floats) -> Floats:
    """How far apart two reports of one aircraft can lie."""
    return POSITION_ERROR_NM + MAX_NM_PER_SECOND * seconds


def find_duplicates(points: Points) -> Ints:
    """Rows that give the time of the row before, at the same place or nearly."""
    rows = 1 + np.flatnonzero(joined(points) & (np.diff(points.time) == 0))
    return rows[points.distance_nm(rows - 1, rows) <= POSITION_ERROR_NM]


def find_frozen(points: Points) -> Ints:
    """Rows in which a receiver repeats the last position that it heard, while the aircraft flies on.

    One or two repeats can be a hold, or rounding. They count only if the track then leaps to catch up.
    """
    linked = joined(points)
    still = linked & (np.diff(points.latitude) == 0) & (np.diff(points.longitude) == 0)
    edges = np.flatnonzero(np.diff(still, prepend=False, append=False))
    heard, last = edges[::2], edges[1::2]
    linked = np.append(linked, False)  # Also what precedes the first row.
    flying = _faster(points, linked, heard - 1, _FLYING_KNOTS) | _faster(points, linked, last, _FLYING_KNOTS)
    frozen = (flying & (last - heard >= _FROZEN_REPEATS)) | _faster(points, linked, last, _CATCHING_UP_KNOTS)
    # Between the edges, every other run is one of repeats.
    return select_runs(edges + 1, 2 * np.flatnonzero(frozen))[1]


def count_slow_gaps(points: Points) -> int:
    """Long legs, high up, that get nowhere: most likely the time between two flights under one id."""
    linked = joined(points)
    legs = np.flatnonzero(linked & (np.diff(points.time) > _LONG_GAP_SECONDS))
    high = np.minimum(points.altitude[legs], points.altitude[legs + 1]) > _HIGH_FT
    return int(np.count_nonzero(high & ~_faster(points, linked, legs, _STALLING_KNOTS)))


def separate_tracks(points: Points, tally: Tally) -> None:
    """Where a leg cannot be flown, drop wild points and give other aircraft an id of their own."""
    legs = _impossible_legs(points)
    if len(legs) == 0:
        return
    offsets = flight_offsets(points)
    offsets, rows = select_runs(offsets, np.unique(np.searchsorted(offsets, legs, "right") - 1))
    track = untangle(offsets, points.time[rows], points.in_space(rows))
    taken = set(points.ids)
    for first, last in pairwise(offsets):
        if track[first:last].max() > 0:
            tally.repaired["shared_id"] += _rename_others(points, rows[first:last], track[first:last], taken)
    tally.dropped["wild_position"] += points.drop(rows[track == WILD])
    sort_points(points)


def _faster(points: Points, linked: Bools, legs: Ints, knots: float) -> Bools:
    """For legs by their first row, whether they exist and are flown faster than a speed."""
    ends = np.minimum(legs + 1, len(points) - 1)
    reach = knots * (points.time[ends] - points.time[legs]) / HOUR
    return linked[legs] & (points.distance_nm(legs, ends) > reach)


def _impossible_legs(points: Points) -> Ints:
    reach = reach_nm(np.diff(points.time))
    # A bound that spares most legs the trigonometry.
    at_most = _NM_PER_DEGREE * (np.abs(np.diff(points.latitude)) + np.abs(np.diff(points.longitude)))
    legs = np.flatnonzero(joined(points) & (at_most > reach))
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
