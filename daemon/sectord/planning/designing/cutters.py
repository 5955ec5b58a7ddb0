"""The two kinds of cut: straight walls and levels, or the walls of a centre's own blocks."""

import math
from itertools import pairwise
from random import Random

import numpy as np
import shapely

from sectord.airspace.shapes import GAP_DEGREES, outline_at
from sectord.airspace.volumes import Airspace, levels_of
from sectord.arrays import Floats, Records
from sectord.bits import Bits, pack, unpack
from sectord.compiling import compiled_in_place
from sectord.objective.sample import LEVEL, PROBE_WORDS
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.regions import Cut, Cutter, Region
from sectord.planning.shapes import Form, Shape
from sectord.planning.spaces.base import SearchSpace
from sectord.planning.spaces.blocks import BlockSpace
from sectord.planning.spaces.cells import CellSpace
from sectord.walls.cells import (
    CELL,
    confine,
    is_level,
    line_of,
    points_in,
    room_for_sides,
    room_to_settle,
    settle,
    wall_through,
)
from sectord.walls.moves import nearby_level, nearby_wall, seed_moves
from sectord.walls.shape_check import Room, check_shape, room_to_check, widest_circle
from sectord.walls.space import Space, in_feet
from sectord.walls.table import key_of

_BLOCKS_PER_SECTOR = 1.25
_BLOCK_RADIUS_NM = 4.0
_GRAIN_NM = 1.0
_SIDES = 127
_ONE_MORE = 0.4


def cutter_for(space: SearchSpace, cases: Cases, random: Random) -> Cutter:
    """Call this on the thread that is to use it."""
    if isinstance(space, BlockSpace):
        return BlockCutter(space, cases)
    assert isinstance(space, CellSpace)
    seed_moves(random.getrandbits(31))
    return WallCutter(space, cases)


class WallCutter(Cutter):
    """Each region is one cell."""

    knows_forms = True

    def __init__(self, space: CellSpace, cases: Cases) -> None:
        super().__init__(space, cases)
        self._outline, everything = space.space, cases.sample.sections[:1].copy()
        everything["end"] = words = len(cases.sample.facts)
        self._sample = cases.sample._replace(sections=everything)
        self._sides, self._inside = room_for_sides(self._sample, _SIDES), np.empty(words, np.int64)
        self._room, self._rings = room_to_check(space.space), room_to_settle(space.space.frame)
        self._widest = _widest_level(space.airspace)

    def points(self, region: Region) -> Bits:
        points_in(region.shape.cells, self._sample, 0, self._sides, self._inside)
        return self._inside

    def moved(self, cut: Cut, region: Region, random: Random) -> Cut:
        if is_level(cut):
            return nearby_level(self._outline.level_cuts, cut)
        cells: Records = region.shape.cells
        return nearby_wall(cells[0], cut, _GRAIN_NM)

    def count_misfits(self, pieces: list[Region], sectors: int) -> int:
        surplus = len(pieces) - int(_BLOCKS_PER_SECTOR * sectors)
        return sum(self._is_sliver(each) for each in pieces if each is not self.whole) + max(surplus, 0)

    def _is_sliver(self, region: Region) -> bool:
        if region.is_sliver is None:
            radius = widest_circle(region.shape.cells, self._outline, self._room)
            region.is_sliver = region.shape.form.faults > 0 or radius < _BLOCK_RADIUS_NM
        return region.is_sliver

    def _divide(self, shape: Shape, cut: Cut) -> tuple[Shape | None, Shape | None]:
        sides = np.empty((2, 1), CELL)
        low, high = _halve(shape.cells, cut, self._outline, self._room, self._rings, sides)
        return self._shape(sides[0], *low), self._shape(sides[1], *high)

    def _shape(self, cells: Records, key: int, checked: tuple[int, float, int, int]) -> Shape | None:
        """Parts that lie apart at some levels are one piece, if the widest level joins them."""
        form = Form(*checked)
        if form.faults and form.volumes > 1 and self._widest is not None:
            slab = cells.copy()
            slab["lower"] = np.clip(self._widest, cells["lower"], cells["upper"] - 1)
            slab["upper"] = slab["lower"] + 1
            form = form._replace(faults=check_shape(slab, self._outline, self._room)[0])
        return Shape(key, form, cells) if form.volumes else None

    def _beyond(self, cut: Cut) -> Bits:
        if is_level(cut):
            return pack(self._places[:, LEVEL] >= cut)
        *normal, offset = line_of(cut)
        return pack(self._places[:, :LEVEL] @ normal >= offset)

    def _cut_at(self, axis: Floats, offset: float) -> Cut | None:
        if not axis[LEVEL]:
            x, y, _ = (axis * offset).tolist()
            return wall_through(x, y, math.degrees(math.atan2(axis[1], axis[0])), _GRAIN_NM)
        levels = self._outline.level_cuts
        return int(levels[abs(levels - offset).argmin()]) if len(levels) else None


_Checked = tuple[int, tuple[int, float, int, int]]
"""A cell's key and its form."""


def _widest_level(airspace: Airspace) -> int | None:
    """In feet. None unless the airspace only narrows from there, upwards and downwards."""
    floors = levels_of(airspace.layers)[:-1]
    outlines = [outline_at(airspace, floor) for floor in floors]
    widest = int(np.argmax(shapely.area(outlines)))
    steps = *pairwise(outlines[widest:]), *pairwise(outlines[widest::-1])
    is_nested = all((narrow - wide).buffer(-GAP_DEGREES / 2).is_empty for wide, narrow in steps)
    return in_feet(floors[widest]) if is_nested else None


@compiled_in_place
def _halve(
    cells: Records, cut: int, space: Space, room: Room, rings: Floats, sides: Records
) -> tuple[_Checked, _Checked]:
    """Both sides in one call, since a call costs more than this work."""
    low = _side(cells, cut, False, space, room, rings, sides[0])
    return low, _side(cells, cut, True, space, room, rings, sides[1])


@compiled_in_place
def _side(
    cells: Records, cut: int, high: bool, space: Space, room: Room, rings: Floats, side: Records
) -> _Checked:
    """A cell that has no room for another wall lies all on the low side."""
    side[0] = cells[0]
    if (confine(side[0], cut, high) or not high) and settle(side[0], space.frame, rings):
        return key_of(side[0].measure), check_shape(side, space, room)
    return 0, (0, 0.0, 0, 0)


class BlockCutter(Cutter):
    """Each region is some of a centre's blocks, and its key has a bit for each."""

    knows_forms = False

    def __init__(self, space: BlockSpace, cases: Cases) -> None:
        super().__init__(space, cases)
        self._points = np.hstack([space.points_by_block(window) for window in range(len(space.samples))])
        held = unpack(self._points[:, -PROBE_WORDS:])
        self._middles = held @ self._places / np.maximum(held.sum(axis=1, keepdims=True), 1)
        self._touching = [0] * len(held)
        for one, other in space.block_map.edges.tolist():
            self._touching[one] |= 1 << other
            self._touching[other] |= 1 << one
        self._drawn: dict[int, Shape] = {}

    def points(self, region: Region) -> Bits:
        return np.asarray(np.bitwise_or.reduce(self._points[self._blocks_of(region.shape.key)]))

    def moved(self, cut: Cut, region: Region, random: Random) -> Cut:
        """A block along it changes sides, or a few do."""
        own = region.shape.key
        along = [b for b in self._blocks_of(own) if self._touching[b] & own & (~cut if cut >> b & 1 else cut)]
        cut ^= 1 << random.choice(along) if along else 0
        return self.moved(cut, region, random) if random.random() < _ONE_MORE else cut

    def draw(self, region: Region) -> None:
        """The same few come up again and again."""
        super().draw(region)
        self._drawn[region.shape.key] = region.shape

    def count_misfits(self, pieces: list[Region], sectors: int) -> int:
        return 0

    def _divide(self, shape: Shape, cut: Cut) -> tuple[Shape | None, Shape | None]:
        return self._shape(shape.key & ~cut), self._shape(shape.key & cut)

    def _shape(self, key: int) -> Shape | None:
        if not key or key in self._drawn:
            return self._drawn.get(key)
        blocks, reached, before = self._blocks_of(key), key & -key, 0
        while reached != before:
            before = reached
            for block in blocks:
                reached |= self._touching[block] & key if reached >> block & 1 else 0
        return Shape(key, Form(faults=int(reached != key)), blocks=frozenset(blocks))

    def _beyond(self, cut: Cut) -> Bits:
        return np.asarray(np.bitwise_or.reduce(self._points[self._blocks_of(cut), -PROBE_WORDS:]))

    def _cut_at(self, axis: Floats, offset: float) -> Cut | None:
        return sum(1 << block for block in np.flatnonzero(self._middles @ axis >= offset).tolist())

    def _blocks_of(self, key: int) -> list[int]:
        return [block for block in range(len(self._touching)) if key >> block & 1]
