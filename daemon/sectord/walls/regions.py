"""Cutting and joining regions, each of which is a few cells."""

import numpy as np

from sectord.arrays import Floats, Ints, Records
from sectord.compiling import compiled_in_place
from sectord.walls.cells import (
    CELL,
    SAME_MEASURE,
    confine,
    enclose,
    face_across,
    has_wall,
    room_to_settle,
    settle,
)
from sectord.walls.space import Space, in_feet

SPARE = 3
_BELOW_ALL = -(2**30)


def slab(lower: float, upper: float, space: Space) -> Records:
    """The whole airspace between two levels."""
    cell = np.zeros(1, CELL)
    cell["lower"], cell["upper"] = in_feet(lower), in_feet(upper)
    return divide(cell, _BELOW_ALL, space)[1]


def joined(regions: list[Records]) -> Records:
    return np.concatenate(regions, dtype=CELL)


def divide(cells: Records, cut: int, space: Space) -> tuple[Records, Records]:
    """What lies on the low and on the high side of a cut. A cell with too many walls stays whole."""
    sides = np.empty((2, len(cells)), CELL)
    low, high = _divide(cells, cut, space.frame, room_to_settle(space.frame), sides)
    return sides[0, :low], sides[1, :high]


def fewest_cells(cells: Records, space: Space) -> Records:
    """The same space, with any cells that make one joined."""
    room = joined([cells, np.zeros(SPARE, CELL)])
    return room[: join_cells(room, space.frame, room_to_settle(space.frame))]


def facing_pairs(cells: Records, space: Space) -> Ints:
    """Rows of two cells that share a wall or a floor, and that cut."""
    pairs = np.empty((len(cells) ** 2, 3), np.int64)
    return pairs[: _find_pairs(cells, space.frame, room_to_settle(space.frame), np.zeros(1, CELL), pairs)]


@compiled_in_place
def _divide(cells: Records, cut: int, frame: Floats, rings: Floats, sides: Records) -> tuple[int, int]:
    low = high = 0
    for cell in cells:
        sides[0, low], sides[1, high] = cell, cell
        fits = confine(sides[0, low], cut, False) and confine(sides[1, high], cut, True)
        if not fits:
            sides[0, low] = cell
        low, high = (
            low + settle(sides[0, low], frame, rings),
            high + (fits and settle(sides[1, high], frame, rings)),
        )
    return low, high


@compiled_in_place
def join_cells(cells: Records, frame: Floats, rings: Floats) -> int:
    """Join cells in place, and return how many are left. The last `SPARE` rows are scratch space."""
    count = len(cells) - SPARE
    if _make_one(cells[:count], cells[-1], frame, rings):
        cells[0] = cells[-1]
        return 1
    one = count - 1
    while one > 0:
        for other in range(one - 1, -1, -1):
            cells[-3], cells[-2] = cells[one], cells[other]
            if _make_one(cells[-3:-1], cells[-1], frame, rings):
                count -= 1
                cells[other] = cells[-1]
                cells[one] = cells[count]
                one = count
                break
        one -= 1
    return count


@compiled_in_place
def _make_one(cells: Records, hull: Records, frame: Floats, rings: Floats) -> bool:
    measure = 0.0
    for cell in cells:
        measure += cell.measure
    return (
        len(cells) > 0
        and enclose(cells, hull)
        and settle(hull, frame, rings)
        and abs(hull.measure - measure) < SAME_MEASURE
    )


@compiled_in_place
def _find_pairs(cells: Records, frame: Floats, rings: Floats, common: Records, pairs: Ints) -> int:
    """Two cells touch if something is left of one between the other walls of the other."""
    count = 0
    for one, a in enumerate(cells):
        for other, b in enumerate(cells[:one]):
            for place in range(a.count + 2):
                cut = (
                    max(a.walls[place], ~a.walls[place])
                    if place < a.count
                    else a.lower
                    if place == a.count
                    else a.upper
                )
                if face_across(a, b, cut):
                    common[0] = a
                    for wall in b.walls[: b.count]:
                        if max(wall, ~wall) != cut:
                            confine(common[0], wall, True)
                    if settle(common[0], frame, rings) and (
                        place >= a.count or has_wall(common[0], a.walls[place])
                    ):
                        pairs[count, 0], pairs[count, 1], pairs[count, 2], count = other, one, cut, count + 1
                    break
    return count
