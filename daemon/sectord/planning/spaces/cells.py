"""Sectors that are drawn freely, as a cell or a few."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from sectord.airspace.volumes import Airspace
from sectord.arrays import Bools, Floats, Ints, Records
from sectord.bits import Bits, unpack
from sectord.forecast.outlook import Outlook
from sectord.graph.block_graph import NO_SEAM
from sectord.graph.block_map import block_map_of
from sectord.planning.proofs.whole_graph import WholeGraph, whole_of
from sectord.planning.shapes import Division, Form, Shape, Volumes
from sectord.planning.spaces.base import PROBES, SearchSpace
from sectord.planning.spaces.witnesses import Witnesses
from sectord.settings import Settings
from sectord.walls.cells import MOST_CELLS, is_level, points_in, room_for_sides, wall_through
from sectord.walls.polygons import FINEST_GRAIN, draw
from sectord.walls.reader import read_cells
from sectord.walls.regions import divide, facing_pairs, fewest_cells, joined, slab
from sectord.walls.shape_check import check_shape, room_to_check
from sectord.walls.space import space_of
from sectord.walls.table import key_of

_NEW_WALLS = 3
_CORNERS_OF_A_WALL = 4
"""A bend makes a corner for the sectors on both sides, and costs about as much again in later changes."""


class CellSpace(SearchSpace):
    def __init__(self, airspace: Airspace, outlooks: Sequence[Outlook], settings: Settings) -> None:
        super().__init__(airspace, outlooks, settings)
        self.space = space_of(airspace, settings.graph.flat)
        self._witnesses = Witnesses()

    def of_cells(self, cells: Records) -> Shape:
        shape = Shape(key_of(float(cells["measure"].sum())), cells=cells)
        return self._kept.get(shape) or Shape(
            shape.key, Form(*check_shape(cells, self.space, room_to_check(self.space))), cells
        )

    def undivided(self) -> Shape:
        return self.of_cells(slab(self.airspace.lower, self.airspace.upper, self.space))

    def points_in(self, shape: Shape, window: int) -> Bits:
        if shape.cells is None:
            return super().points_in(shape, window)
        sample = self.samples[window]
        inside = np.empty(len(sample.facts), np.int64)
        points_in(shape.cells, sample, 0, room_for_sides(sample, 1), inside)
        return inside

    def unite(self, shapes: Sequence[Shape]) -> Shape | None:
        """The union of some that do not overlap; none if it could not be a sector."""
        regions = [shape.cells for shape in shapes if shape.cells is not None]
        if len(regions) < len(shapes):
            return None
        cells = fewest_cells(joined(regions), self.space)
        shape = self.of_cells(cells) if 0 < len(cells) <= MOST_CELLS else None
        return shape if shape and not shape.form.faults else None

    def blocks_in(self, shapes: Sequence[Shape], sound: Sequence[Division]) -> Bools:
        return self._witnesses.blocks_in(shapes, sound)

    def whole(self, window: int, sectors: Sequence[Volumes], random: Generator) -> WholeGraph | None:
        """The sectors' own cells, divided by a few more cuts."""
        shapes = self.read(sectors)
        blocks, cuts = list(sectors), {}
        if all(shape.cells is not None for shape in shapes):
            cells = self._cut_up(shapes, random)
            blocks = [draw(cells[block : block + 1], self.airspace) for block in range(len(cells))]
            cuts = {(one, other): cut for one, other, cut in facing_pairs(cells, self.space).tolist()}
        block_map, origin = block_map_of(blocks, self.airspace)
        ends = np.sort(origin[block_map.edges].reshape(-1, 2), axis=1).tolist()
        found, seam = np.unique([0] + [cuts.get(tuple(pair), 0) for pair in ends], return_inverse=True)
        seam = np.where(found[seam] == 0, NO_SEAM, seam)[1:]
        prices = self._seam_prices(found) * self.outlooks[window].window.hours
        return whole_of(
            "cells", block_map, self.outlooks[window], self.settings, sectors, seams=(seam, prices)
        )

    def _draw(self, shape: Shape) -> Volumes:
        return draw(shape.cells, self.airspace)

    def _recognize(self, sectors: Sequence[Volumes], places: Sequence[int]) -> list[Shape | None]:
        regions = read_cells(sectors, self.airspace, self.space)
        return [None if (cells := regions[place]) is None else self.of_cells(cells) for place in places]

    def _seam_prices(self, cuts: Ints) -> Floats:
        weights = self.settings.weights
        return np.array(
            [
                weights.volume if is_level(cut) else _CORNERS_OF_A_WALL * weights.corner
                for cut in cuts.tolist()
            ],
            float,
        )

    def _cut_up(self, sectors: Sequence[Shape], random: Generator) -> Records:
        """The sectors' cells, divided next to their floors and by new walls through their traffic."""
        regions, probes, levels = (
            [shape.cells for shape in sectors if shape.cells is not None],
            self.samples[PROBES],
            self.space.level_cuts,
        )
        held = np.flatnonzero(unpack(np.bitwise_or.reduce([self.probes_in(shape) for shape in sectors])))
        spots = probes.points.transpose(0, 2, 1).reshape(-1, 3)[
            random.choice(held, _NEW_WALLS) if len(held) else held
        ]
        cuts = [
            wall_through(x, y, random.uniform(0, 180), FINEST_GRAIN)
            for x, y, _ in (spots / probes.per_nm).tolist()
        ]
        floors = np.flatnonzero(np.isin(levels, joined(regions)["lower"]))
        cuts += levels[np.intersect1d([floors - 1, floors, floors + 1], np.arange(len(levels)))].tolist()
        for cut in cuts:
            regions = [joined(list(divide(cells, cut, self.space))) for cells in regions]
        return joined(regions)
