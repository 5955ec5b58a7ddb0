"""Points in order of flight and time, and where one flight ends and the next begins."""

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.points import Points


def sort_points(points: Points) -> int:
    """Sort, so that the order of a file's rows changes nothing. Says how many came before their time."""
    if (np.diff(points.flight) < 0).any():
        # Numpy sorts small integers in linear time.
        points.keep(np.argsort(points.flight.astype(np.min_scalar_type(len(points.ids))), kind="stable"))
    same = np.diff(points.flight) == 0
    late = np.flatnonzero(same & (np.diff(points.time) < 0))
    tied = np.flatnonzero(same & (np.diff(points.time) == 0))
    if len(late) or len(tied):
        rows = np.flatnonzero(np.isin(points.flight, points.flight[np.append(late, tied)]))
        order = np.arange(len(points))
        order[rows] = rows[np.lexsort((points.time[rows], points.flight[rows]))]
        points.keep(order)
        _sort_ties(points, same)
    return len(late)


def joined(points: Points) -> Bools:
    """For each row but the last, whether the next belongs to the same flight."""
    linked: Bools = (np.diff(points.flight) == 0) & (np.diff(points.time) <= MAX_GAP_SECONDS)
    return linked


def flight_offsets(points: Points) -> Ints:
    """The row at which each flight begins, and where the last one ends."""
    if len(points) == 0:
        return np.zeros(1, np.int64)
    return np.concatenate([[0], 1 + np.flatnonzero(~joined(points)), [len(points)]])


def _sort_ties(points: Points, same_flight: Bools) -> None:
    """Rows of one moment go by their place, which brings copies together."""
    tied = same_flight & (np.diff(points.time) == 0)
    rows = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
    if len(rows):
        order = np.arange(len(points))
        keys = (points.longitude, points.latitude, points.time, points.flight)
        order[rows] = rows[np.lexsort([key[rows] for key in keys])]
        points.keep(order)
