"""The decisions of the CP model: which sector each free block goes to."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sectord.arrays import Ints
from sectord.graph.block_graph import Partition
from sectord.solver.formula import FALSE, TRUE, Formula, Literal

Node = int
"""A free block, or `~sector` for all the fixed blocks of a sector together."""


@dataclass(frozen=True, eq=False)
class Region:
    """The blocks that may move, and the sectors that they are in and may go to."""

    blocks: Ints
    sectors: tuple[int, ...]


class Assignment:
    def __init__(self, formula: Formula, partition: Partition, region: Region) -> None:
        self.formula = formula
        self.partition = partition
        self.region = region
        self.node = np.invert(partition)
        """The node of each block."""
        self.node[region.blocks] = region.blocks
        self._choices = {block: self._choose(int(partition[block])) for block in region.blocks.tolist()}
        self._cuts: dict[tuple[Node, Node], Literal] = {}

    def inside(self, node: Node, sector: int) -> Literal:
        if node < 0:
            return TRUE if ~node == sector else FALSE
        return self._choices[node].get(sector, FALSE)

    def border(self, one: Node, other: Node, sector: int) -> Literal:
        """Whether the sector's boundary runs between two nodes."""
        return self.formula.differ(self.inside(one, sector), self.inside(other, sector))

    def cut(self, one: Node, other: Node) -> Literal:
        """Whether two nodes lie in different sectors."""
        pair = low, high = min(one, other), max(one, other)
        if low < 0:
            return ~self.inside(high, ~low)
        if pair not in self._cuts:
            borders = [self.border(low, high, sector) for sector in self.region.sectors]
            cut = self._cuts[pair] = self.formula.any_of(borders)
            if len(borders) > 2:  # redundant, but it propagates
                self.formula.bound([(-2, cut), *((1, border) for border in borders)], 0, 0)
        return self._cuts[pair]

    def any_cut(self, pairs: Iterable[tuple[Node, Node]]) -> Literal:
        ordered = sorted(pairs)
        if any(max(pair) < 0 and pair[0] != pair[1] for pair in ordered):
            return TRUE
        return self.formula.any_of(self.cut(*pair) for pair in ordered)

    def read(self, values: list[int]) -> Partition:
        """The partition in a solution."""
        partition = self.partition.copy()
        for block, choices in self._choices.items():
            partition[block] = next(
                s for s, x in choices.items() if (values[x] if x >= 0 else not values[~x])
            )
        return partition

    def _choose(self, present: int) -> dict[int, Literal]:
        sectors = self.region.sectors
        if len(sectors) == 2:
            first = self.formula.boolean(present == sectors[0])
            return {sectors[0]: first, sectors[1]: ~first}
        choices = {sector: self.formula.boolean(sector == present) for sector in sectors}
        self.formula.exactly_one(list(choices.values()))
        return choices
