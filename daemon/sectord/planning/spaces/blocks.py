"""Sectors that are unions of a centre's own blocks, and perhaps only those of its catalogue."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import is_same_shape
from sectord.arrays import Bools, Ints
from sectord.bits import Bits
from sectord.forecast.outlook import Outlook
from sectord.graph.blocked import BlockedAirspace
from sectord.planning.proofs.whole_graph import WholeGraph, whole_of
from sectord.planning.shapes import Division, Shape, Volumes
from sectord.planning.spaces.base import Blocks, SearchSpace, points_by_block
from sectord.settings import Settings
from sectord.solver.starts import pieces_of
from sectord.workload.prisms import OUTSIDE, locate, prisms_of


class BlockSpace(SearchSpace):
    regrouped = (2, 3, 3, 4, 6)

    def __init__(self, airspace: BlockedAirspace, outlooks: Sequence[Outlook], settings: Settings) -> None:
        super().__init__(airspace, outlooks, settings)
        self.block_map = airspace.blocks
        self._names = {blocks: name for name, blocks in (airspace.catalogue or {}).items()}
        self._points: dict[int, Bits] = {}
        self._is_whole: dict[frozenset[int], bool] = {}

    def undivided(self) -> Shape:
        return self.of_blocks(range(len(self.block_map)))

    def points_in(self, shape: Shape, window: int) -> Bits:
        if shape.blocks is None:
            return super().points_in(shape, window)
        return np.asarray(np.bitwise_or.reduce(self.points_by_block(window)[list(shape.blocks)]))

    def allows(self, division: Division) -> bool:
        return all(shape.blocks in self._names if self._names else shape.blocks for shape in division)

    def can_open(self, count: int) -> bool:
        return count <= len(self.block_map)

    def approved(self) -> Sequence[Shape] | None:
        return [self.of_blocks(blocks) for blocks in self._names] or None

    def rename(self, sectors: Sectors) -> Sectors:
        names = [self._names.get(shape.blocks or frozenset(), "") for shape in self.read(sectors.values())]
        return dict(sorted(zip(names, sectors.values(), strict=True))) if all(names) else sectors

    def sector_of(self, blocks: frozenset[int]) -> Shape | None:
        """None unless they are in one piece."""
        if blocks not in self._is_whole:
            inside: Ints = np.isin(np.arange(len(self.block_map)), list(blocks)).astype(np.int64)
            self._is_whole[blocks] = len(np.unique(pieces_of(self.block_map.edges, inside)[inside == 1])) == 1
        return self.of_blocks(blocks) if self._is_whole[blocks] else None

    def blocks_in(self, shapes: Sequence[Shape], sound: Sequence[Division] = ()) -> Bools:
        members = np.zeros((len(shapes), len(self.block_map)), bool)
        for row, shape in zip(members, shapes, strict=True):
            row[list(shape.blocks or ())] = True
        return members

    def blocks_under(self, sectors: Division, windows: Sequence[int], random: Generator) -> Blocks | None:
        if not self.allows(sectors):
            return None
        sector, blocks = np.nonzero(self.blocks_in(sectors))
        number = np.full(len(self.block_map), OUTSIDE)
        number[blocks] = np.arange(len(blocks))
        edges = number[self.block_map.edges].reshape(-1, 2)
        edges = edges[(edges != OUTSIDE).all(axis=1)]
        return Blocks(
            sector,
            edges,
            points=lambda window: self.points_by_block(window)[blocks],
            shapes=lambda partition: [
                [self.of_blocks(blocks[partition == s].tolist()) for s in range(partition.max() + 1)]
            ],
        )

    def whole(self, window: int, sectors: Sequence[Volumes], random: Generator) -> WholeGraph | None:
        whole = whole_of("blocks", self.block_map, self.outlooks[window], self.settings, sectors)
        return whole and replace(whole, groupings=list(self._names) or None)

    def _draw(self, shape: Shape) -> Volumes:
        return self.block_map.volumes_of(shape.blocks or ())

    def _recognize(self, sectors: Sequence[Volumes], places: Sequence[int]) -> list[Shape | None]:
        def read(volumes: Volumes) -> Shape | None:
            blocks = np.flatnonzero(
                locate(prisms_of([volumes]), *self.block_map.spots.T.copy()) != OUTSIDE
            ).tolist()
            return (
                self.of_blocks(blocks)
                if blocks and is_same_shape(volumes, self.block_map.volumes_of(blocks))
                else None
            )

        return [read(sectors[place]) for place in places]

    def of_blocks(self, blocks: Iterable[int]) -> Shape:
        members = frozenset(blocks)
        shape = Shape(sum(1 << block for block in members), blocks=members)
        return self._kept.get(shape, shape)

    def points_by_block(self, window: int) -> Bits:
        if window not in self._points:
            self._points[window] = points_by_block(self.block_map, self.samples[window], self.airspace)
        return self._points[window]
