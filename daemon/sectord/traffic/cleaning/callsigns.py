"""Callsigns that an aircraft sends garbled, or not at all. Points are in order of flight and time."""

import numpy as np
import pandas as pd

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.cleaning.order import runs_of
from sectord.traffic.cleaning.positions import reach_nm
from sectord.traffic.points import Points
from sectord.windows import MINUTE

_UNBROKEN_SECONDS = 5 * MINUTE
_LASTING_SECONDS = 5 * MINUTE
_LASTING_SHARE = 1 / 3
_MOST_LEAPS_SHARE = 0.25
_FEW_LEAPS = 3


def mend_callsigns(points: Points) -> int:
    """Give each row the id that its address has around that time, and say how many had another."""
    if not points.addresses:
        return 0
    address, _ = pd.factorize(np.array([points.addresses.get(name) for name in points.ids], object))
    shared = (address >= 0) & (np.bincount(address + 1)[address + 1] > 1)
    if not shared.any():
        return 0
    rows = np.flatnonzero(shared[points.flight])
    rows = rows[np.lexsort((points.time[rows], address[points.flight[rows]]))]
    flight, time = points.flight[rows], points.time[rows]
    named = np.array([points.addresses.get(name) != name.casefold() for name in points.ids], bool)

    unbroken = _one_aircraft(points, rows, address[flight])
    for first, last in zip(*_mixed_runs(unbroken, flight), strict=True):
        own = slice(first, last + 1)
        points.flight[rows[own]] = _right_ids(flight[own], time[own], named)
    return int(np.count_nonzero(points.flight[rows] != flight))


def _one_aircraft(points: Points, rows: Ints, address: Ints) -> Bools:
    """For each of the rows but the last, whether the next is the same aircraft a moment later."""
    seconds = np.diff(points.time[rows])
    unbroken: Bools = (np.diff(address) == 0) & (seconds <= _UNBROKEN_SECONDS)
    changes = np.flatnonzero(unbroken & (np.diff(points.flight[rows]) != 0))
    # Rows of one whole minute may have lost their seconds.
    seconds[(seconds == 0) & (points.time[rows[1:]] % MINUTE == 0)] = MINUTE
    leaps = points.distance_nm(rows[changes], rows[changes + 1]) > reach_nm(seconds[changes])
    # Where the track keeps leaping as the callsign changes, several aircraft have one address.
    _, owner, count = np.unique(address[changes], return_inverse=True, return_counts=True)
    crowded = np.bincount(owner, leaps) > np.maximum(_FEW_LEAPS, _MOST_LEAPS_SHARE * count)
    unbroken[changes[leaps | crowded[owner]]] = False
    return unbroken


def _mixed_runs(unbroken: Bools, flight: Ints) -> tuple[Ints, Ints]:
    first, last = runs_of(unbroken)
    changes = np.append(0, np.cumsum(np.diff(flight) != 0))
    mixed = changes[last] > changes[first]
    return first[mixed], last[mixed]


def _right_ids(flight: Ints, time: Floats, named: Bools) -> Ints:
    """The most frequent callsign is right, and so is one that lasts, before or after it."""
    ids, counts = np.unique(flight, return_counts=True)
    right: dict[int, tuple[float, float]] = {}
    for candidate in ids[np.lexsort((-counts, ~named[ids]))]:
        own = flight == candidate
        start, end = time[own][[0, -1]]
        lasts = own.mean() >= _LASTING_SHARE or np.diff(time)[own[:-1] & own[1:]].sum() >= _LASTING_SECONDS
        apart = all(end < other_start or start > other_end for other_start, other_end in right.values())
        if not right or (named[candidate] and lasts and apart):
            right[candidate] = start, end
    away = [np.maximum(start - time, time - end) for start, end in right.values()]
    nearest: Ints = np.array(list(right))[np.argmin(away, axis=0)]
    return nearest
