"""The exact cut of tracks with volumes.

Each leg is intersected with the walls, floors and ceilings. Between two crossings nothing changes, so a
flight is located only next to one. The model counts whole seconds, so it is located only on those. A stay
that includes no whole second, such as the clipping of a corner, is dropped.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints
from sectord.compiling import compiled
from sectord.workload.demand import Passages
from sectord.workload.grid import Grid, cell_of, index_boxes
from sectord.workload.positions import positions_at
from sectord.workload.prisms import Prisms

_INSTANT = 1e-3  # seconds
_SLACK = 1e-6  # of a leg or a wall; a crossing too many costs nothing, but one too few is an error

Locator = Callable[[Prisms, Floats, Floats, Floats], Ints]


class Stays(NamedTuple):
    """Unbroken stays with one owner, by track and time. A track's stays follow on without a gap."""

    track: Ints
    owner: Ints
    enter: Floats
    leave: Floats


def find_stays(tracks: Passages, prisms: Prisms, locator: Locator) -> Stays:
    track, moment = _find_crossings(tracks, prisms)
    # Look at two whole seconds: the one nearest to a crossing may lie before it, but the next is after it.
    track, moment = np.repeat(track, 2), np.repeat(moment, 2)
    second = np.floor(moment + 0.5)
    second[1::2] += 1
    order = np.lexsort((moment > second + _INSTANT, second, track))
    order = order[(second >= tracks.enters[track])[order] & (second < tracks.leaves[track])[order]]
    order = order[run_starts(track[order], second[order])]
    track, moment, second = track[order], moment[order], second[order]

    owner = locator(prisms, *positions_at(tracks, track, second))
    changes = run_starts(track, owner)
    track, owner, second = track[changes], owner[changes], second[changes]
    enter = np.clip(moment[changes], second - 1 + _INSTANT, second)
    is_last = np.roll(run_starts(track), -1)
    return Stays(track, owner, enter, np.where(is_last, tracks.leaves[track], np.roll(enter, -1)))


def run_starts(*columns: Ints | Floats) -> Bools:
    """Whether each row differs from the row before in any of the columns."""
    starts = np.ones(len(columns[0]), bool)
    starts[1:] = np.logical_or.reduce([column[1:] != column[:-1] for column in columns])
    return starts


def _find_crossings(tracks: Passages, prisms: Prisms) -> tuple[Ints, Floats]:
    """The track and time of each crossing, and of each track's start."""
    ends = prisms.walls[:, :2], prisms.walls[:, 2:]
    grid = index_boxes(np.hstack([np.minimum(*ends), np.maximum(*ends)]))
    walls_of = np.diff(prisms.offsets)
    heights = np.repeat(prisms.lower, walls_of), np.repeat(prisms.upper, walls_of)
    walls = np.column_stack([prisms.walls, *heights])
    floors = np.union1d(prisms.lower, prisms.upper)
    found = _cross(tracks.offsets, tracks.longitude, tracks.latitude, tracks.level, walls, grid, floors)
    row, along = found[0::2].astype(np.int64), found[1::2]
    moment = tracks.time[row] + along * (tracks.time[row + 1] - tracks.time[row])
    return np.searchsorted(tracks.offsets, row, "right") - 1, moment


@compiled
def _cross(
    offsets: Ints, x: Floats, y: Floats, level: Floats, walls: Floats, grid: Grid, floors: Floats
) -> Floats:
    """For each crossing in turn, the first row of its leg and the share of the leg flown."""
    found = [0.0][:0]
    for track in range(len(offsets) - 1):
        found.append(float(offsets[track]))
        found.append(0.0)
        for row in range(offsets[track], offsets[track + 1] - 1):
            low, high = min(level[row], level[row + 1]), max(level[row], level[row + 1])
            for floor in floors:
                if low < high and low - _SLACK <= floor <= high + _SLACK:
                    found.append(float(row))
                    found.append(min(max((floor - level[row]) / (level[row + 1] - level[row]), 0.0), 1.0))
            west, south = cell_of(grid, min(x[row], x[row + 1]), min(y[row], y[row + 1]))
            east, north = cell_of(grid, max(x[row], x[row + 1]), max(y[row], y[row + 1]))
            for line in range(south * grid.side, (north + 1) * grid.side, grid.side):
                for item in range(grid.offsets[line + west], grid.offsets[line + east + 1]):
                    wall = grid.items[item]
                    if high + _SLACK < walls[wall, 4] or low > walls[wall, 5]:
                        continue
                    along = _meet(
                        x[row + 1] - x[row],
                        y[row + 1] - y[row],
                        (walls[wall, 0] - x[row], walls[wall, 1] - y[row]),
                        (walls[wall, 2] - x[row], walls[wall, 3] - y[row]),
                    )
                    if -_SLACK <= along <= 1 + _SLACK:
                        found.append(float(row))
                        found.append(along)
    return np.array(found)


@compiled
def _meet(dx: float, dy: float, a: tuple[float, float], b: tuple[float, float]) -> float:
    """The multiple of (dx, dy) at which a line from the origin meets the wall `a`-`b`; -1 if it misses."""
    left_a, left_b = dx * a[1] - dy * a[0], dx * b[1] - dy * b[0]
    slack = _SLACK * abs(left_a - left_b)
    if slack == 0 or min(left_a, left_b) > slack or max(left_a, left_b) < -slack:
        return -1.0
    return (a[0] * b[1] - a[1] * b[0]) / (left_b - left_a)
