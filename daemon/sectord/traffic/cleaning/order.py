"""Points in order of flight and time, and where one flight ends and the next begins."""

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.points import Points


def sort_points(points: Points) -> int:
    """Sort, so that the order of a file's rows changes nothing. Says how many came before their time."""
    if (points.flight[1:] < points.flight[:-1]).any():
        # Numpy sorts small integers in linear time.
        points.keep(np.argsort(points.flight.astype(np.min_scalar_type(len(points.ids))), kind="stable"))
    same = points.flight[1:] == points.flight[:-1]
    late = np.flatnonzero(same & (points.time[1:] < points.time[:-1]))
    tied = np.flatnonzero(same & (points.time[1:] == points.time[:-1]))
    if len(late) or len(tied):
        rows = np.flatnonzero(np.isin(points.flight, points.flight[np.append(late, tied)]))
        order = np.arange(len(points))
        order[rows] = rows[np.lexsort((points.time[rows], points.flight[rows]))]
        points.keep(order)
        _sort_ties(points, same)
    return len(late)


def joined(points: Points) -> Bools:
    """For each row but the last, whether the next belongs to the same flight."""
    linked: Bools = (points.flight[1:] == points.flight[:-1]) & (np.diff(points.time) <= MAX_GAP_SECONDS)
    return linked if points.sortie is None else linked & (points.sortie[1:] == points.sortie[:-1])


def is_leg(points: Points, rows: Ints) -> Bools:
    """As `joined`, for some rows only. There is no leg from row -1, nor from the last."""
    after = np.minimum(rows + 1, len(points) - 1)
    linked: Bools = (rows >= 0) & (rows < after) & (points.flight[rows] == points.flight[after])
    linked &= points.time[after] - points.time[rows] <= MAX_GAP_SECONDS
    return linked if points.sortie is None else linked & (points.sortie[rows] == points.sortie[after])


def legs_where(points: Points, condition: Bools) -> Ints:
    """The legs, by their first row, for which something holds that is known of each row but the last."""
    rows = np.flatnonzero(condition)
    return rows[is_leg(points, rows)]


def part_flights(points: Points, legs: Ints) -> int:
    """Let a new flight begin after each of these rows, whichever rows are dropped later. Says how many."""
    if len(legs):
        begins = np.zeros(len(points) + 1, np.int64)
        begins[legs + 1] = 1
        points.sortie = np.cumsum(begins[:-1]) + (0 if points.sortie is None else points.sortie)
    return len(legs)


def flight_offsets(points: Points) -> Ints:
    """The row at which each flight begins, and where the last one ends."""
    if len(points) == 0:
        return np.zeros(1, np.int64)
    return np.concatenate([[0], 1 + np.flatnonzero(~joined(points)), [len(points)]])


def flights_around(points: Points, rows: Ints) -> tuple[Ints, Ints]:
    """The first and the last row of the flight that each row belongs to."""
    if len(rows) == 0:
        return rows, rows
    offsets = flight_offsets(points)
    flight = np.searchsorted(offsets, rows, "right") - 1
    return offsets[flight], offsets[flight + 1] - 1


def runs_of(legs: Bools) -> tuple[Ints, Ints]:
    """The first and the last row of each run of these legs."""
    edges = np.flatnonzero(np.diff(legs, prepend=False, append=False))
    return edges[::2], edges[1::2]


def rows_between(first: Ints, last: Ints) -> Ints:
    """All rows from each first one to its last, both included."""
    lengths = last - first + 1
    rows: Ints = np.arange(lengths.sum()) + np.repeat(last + 1 - np.cumsum(lengths), lengths)
    return rows


def _sort_ties(points: Points, same_flight: Bools) -> None:
    """Rows of one moment go by their place, which brings copies together."""
    tied = same_flight & (np.diff(points.time) == 0)
    rows = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
    if len(rows):
        order = np.arange(len(points))
        keys = (points.longitude, points.latitude, points.time, points.flight)
        order[rows] = rows[np.lexsort([key[rows] for key in keys])]
        points.keep(order)
