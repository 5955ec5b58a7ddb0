"""Cells: what lies on one side of each of a few straight walls, between two levels.

A wall is a whole number that holds its angle and its offset, and `~wall` is its other side. A cut is a wall
or a level in feet. Most sectors are one cell; a second one gives a bend in a wall, or a step in a floor.

Each cell has a `measure`, which serves as a fingerprint. It is the cell's volume, with each point in space
weighted a little differently, so that different shapes in practice get different numbers. The measures of a
region's parts add up to that of the whole, however it is divided. So comparing sums recognizes a shape, and
shows that a move leaves no gap or overlap.
"""

import math

import numpy as np

from sectord.arrays import Floats, Record, Records
from sectord.bits import Bits, beyond
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.objective.sample import PER_LEVEL, Sample, X, Y
from sectord.walls.space import FEET_PER_LEVEL

MOST_WALLS, MOST_CELLS = 12, 3
CELL = np.dtype(
    [("walls", "i8", MOST_WALLS)]
    + [(name, "i8") for name in ("count", "lower", "upper")]
    + [(name, "f8") for name in ("measure", "x", "y", "west", "east", "south", "north")],
    align=True,
)
SAME_MEASURE = 1e-6

_PER_DEGREE, _PER_NM = 2**17, 100_000
_OFFSETS = 2**32
_LEAST_AREA = 1e-4
_MOST_FACTOR = 2**15 - 1


@compiled_inline
def is_level(cut: int) -> bool:
    return abs(cut) < _OFFSETS


@compiled_inline
def unsigned(wall: int) -> int:
    return max(wall, ~wall)


@compiled_in_place
def wall_through(x: float, y: float, degrees: float, grain: float) -> int:
    """The wall near a point that keeps the side towards `degrees`. It is rounded to `grain` NM."""
    step = 2 * grain * _PER_DEGREE
    angle = math.floor(math.floor(degrees * _PER_DEGREE / step + 0.5) * step + 0.5) % (360 * _PER_DEGREE)
    turned, angle = divmod(angle, 180 * _PER_DEGREE)
    radians = math.radians(angle / _PER_DEGREE)
    offset = math.floor((math.cos(radians) * x + math.sin(radians) * y) / grain + 0.5) * grain
    wall = (angle + 1) * _OFFSETS + _OFFSETS // 2 + math.floor(offset * _PER_NM + 0.5)
    return ~wall if turned else wall


@compiled_in_place
def line_of(wall: int) -> tuple[float, float, float]:
    """The wall as `a`, `b` and `c`. The side that it keeps is where `a * x + b * y >= c`."""
    angle, offset = divmod(unsigned(wall), _OFFSETS)
    radians, sign = math.radians((angle - 1) / _PER_DEGREE), 1.0 if wall > 0 else -1.0
    return sign * math.cos(radians), sign * math.sin(radians), sign * (offset - _OFFSETS // 2) / _PER_NM


@compiled_inline
def has_wall(cell: Record, wall: int) -> bool:
    found = False
    for place in range(cell.count):
        found |= cell.walls[place] == wall
    return found


@compiled_in_place
def confine(cell: Record, cut: int, high: bool) -> bool:
    """Cut a cell down to one side of a cut. Returns False if the cell cannot take another wall."""
    if is_level(cut):
        cell.lower, cell.upper = (
            (max(cell.lower, cut), cell.upper) if high else (cell.lower, min(cell.upper, cut))
        )
    elif not has_wall(cell, cut if high else ~cut):
        if cell.count == MOST_WALLS:
            return False
        cell.walls[cell.count] = cut if high else ~cut
        cell.count += 1
    return True


@compiled_in_place
def face_across(one: Record, other: Record, cut: int) -> bool:
    """Whether two cells lie on the two sides of a cut, and may touch."""
    apart = max(
        one.west - other.east, other.west - one.east, one.south - other.north, other.south - one.north
    )
    if is_level(cut):
        stacked = one.upper == cut == other.lower or other.upper == cut == one.lower
        for place in range(one.count if stacked else 0):
            stacked &= not has_wall(other, ~one.walls[place])
        return bool(stacked and apart < -1e-3)
    wall = cut if has_wall(one, cut) else ~cut
    beside = max(one.lower, other.lower) < min(one.upper, other.upper) and apart < 1e-3
    return bool(beside and has_wall(one, wall) and has_wall(other, ~wall))


@compiled_in_place
def enclose(cells: Records, hull: Record) -> bool:
    """Write the cell around these to `hull`. It has all their walls but those between two of them."""
    hull.count, hull.lower, hull.upper = 0, cells[0].lower, cells[0].upper
    for cell in cells:
        hull.lower, hull.upper = min(hull.lower, cell.lower), max(hull.upper, cell.upper)
        for place in range(cell.count):
            inner = False
            for other in cells:
                inner |= has_wall(other, ~cell.walls[place])
            if not inner and not confine(hull, cell.walls[place], True):
                return False
    return True


def room_to_settle(frame: Floats) -> Floats:
    return np.empty((2, (MOST_WALLS + 1) * (len(frame) + MOST_WALLS), 3))


@compiled_in_place
def settle(cell: Record, frame: Floats, rings: Floats) -> bool:
    """Measure a cell within the frame, and drop the walls that it does not need. Says if anything is left."""
    every = (1 << cell.count) - 1
    area, needed = _measure(cell, every, frame, rings)
    if area < _LEAST_AREA or cell.lower >= cell.upper:
        return False
    # A wall that does not bound it may still keep out a far arm of a concave airspace.
    if needed != every and abs(_measure(cell, needed, frame, rings)[0] - area) > SAME_MEASURE:
        _measure(cell, every, frame, rings)
        return True
    count, cell.count = cell.count, 0
    for place in range(count):
        cell.walls[cell.count] = cell.walls[place]
        cell.count += needed >> place & 1
    return True


@compiled_in_place
def _measure(cell: Record, walls: int, frame: Floats, rings: Floats) -> tuple[float, int]:
    """Measure a cell with only the walls in a mask. Returns its area, and the mask of those that bound it."""
    corners, turn = len(frame), 0
    for corner in range(corners):
        rings[0, corner, 0], rings[0, corner, 1], rings[0, corner, 2] = frame[corner, 0], frame[corner, 1], -1
    for place in range(cell.count):
        if walls >> place & 1:
            corners, turn = _clip(rings[turn], corners, cell.walls[place], place, rings[1 - turn]), 1 - turn
    ring, bounding = rings[turn], 0
    area = x = y = 0.0
    cell.west = cell.south = math.inf
    cell.east = cell.north = -math.inf
    for corner in range(corners):
        last = corner - 1 if corner else corners - 1
        x0, y0, x1, y1 = ring[last, 0], ring[last, 1], ring[corner, 0], ring[corner, 1]
        cross = x0 * y1 - x1 * y0
        area, x, y = area + cross / 2, x + cross * (x0 + x1) / 6, y + cross * (y0 + y1) / 6
        cell.west, cell.east = min(cell.west, x1), max(cell.east, x1)
        cell.south, cell.north = min(cell.south, y1), max(cell.north, y1)
        bounding |= 1 << int(ring[corner, 2] + 1)
    cell.x, cell.y = x / area, y / area
    cell.measure = _measure_below(cell.upper, area, x, y) - _measure_below(cell.lower, area, x, y)
    return area, bounding >> 1


@compiled_inline
def _measure_below(feet: int, area: float, x: float, y: float) -> float:
    z = feet / 31_416
    return z * (area * (1 + 0.577 * z) + x * (0.00141 + 0.00173 * z * z) + y * (0.00224 - 0.00265 * z))


@compiled_inline
def _clip(ring: Floats, corners: int, wall: int, place: int, kept: Floats) -> int:
    """Sutherland and Hodgman's clipping. A corner's third column is the wall of the side that leads to it."""
    a, b, c = line_of(wall)
    count = 0
    for corner in range(corners):
        last = corner - 1 if corner else corners - 1
        was, now = a * ring[last, 0] + b * ring[last, 1] - c, a * ring[corner, 0] + b * ring[corner, 1] - c
        if (was >= 0) != (now >= 0):
            for axis in range(2):
                kept[count, axis] = ring[last, axis] + (ring[corner, axis] - ring[last, axis]) * was / (
                    was - now
                )
            kept[count, 2] = place if now >= 0 else ring[corner, 2]
            count += 1
        if now >= 0:
            for axis in range(3):
                kept[count, axis] = ring[corner, axis]
            count += 1
    return count


def room_for_sides(sample: Sample, kept: int) -> Bits:
    """A cache of the points beyond each of `kept` cuts. A row begins with the cut and the window."""
    sides = np.empty((kept + 1, 2 + int((sample.sections["end"] - sample.sections["first"]).max())), np.int64)
    sides[:, 1] = -1
    return sides


@compiled_in_place
def points_in(cells: Records, sample: Sample, window: int, sides: Bits, inside: Bits) -> None:
    """Write which of a window's points lie in some cells."""
    words = sample.sections[window].end - sample.sections[window].first
    spare = sides[-1]
    for number, cell in enumerate(cells):
        own = spare if number else inside
        above = sides[_side(cell.lower, sample, window, sides)][2:]
        for word in range(words):
            own[word] = above[word]
        for place in range(cell.count + 1):
            cut = cell.walls[place] if place < cell.count else cell.upper
            flip = -1 if place == cell.count or cut < 0 else 0
            side = sides[_side(unsigned(cut) if place < cell.count else cut, sample, window, sides)][2:]
            for word in range(words):
                own[word] &= side[word] ^ flip
        for word in range(words if number else 0):
            inside[word] |= spare[word]


@compiled_in_place
def _side(cut: int, sample: Sample, window: int, sides: Bits) -> int:
    """The row that has the points beyond a cut."""
    number = (cut % 1_000_003 * 31 + window * 7919) % (len(sides) - 1)
    row = sides[number]
    if row[0] != cut or row[1] != window:
        row[0], row[1] = cut, window
        if is_level(cut):
            axis, a, b, limit = Y, 0.0, 1.0, math.ceil(cut * PER_LEVEL / 2 / FEET_PER_LEVEL)
        else:
            a, b, c = line_of(cut)
            axis, limit = X, math.floor(c * sample.per_nm / 2)
        section, points, side = sample.sections[window], sample.points, row[2:]
        factors, limit = (
            (int(a * _MOST_FACTOR), int(b * _MOST_FACTOR)),
            min(max(limit, -_MOST_FACTOR), _MOST_FACTOR),
        )
        for word in range(section.end - section.first):
            side[word] = beyond(
                points, points.shape[1] * (section.first + word) + axis, factors[0], factors[1], limit
            )
    return number
