"""Improve a draft on its block graph: a solver moves blocks, and the walls are drawn anew and polished."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.random import Generator

from sectord.graph.block_graph import Partition
from sectord.graph.ties import Surroundings
from sectord.planning.canvas import Blocks, seed_from
from sectord.planning.slot import Slot
from sectord.solver.cost import cost_of
from sectord.solver.cp_loop import cp_loop
from sectord.solver.problem import Problem
from sectord.solver.rkl import rkl

Solver = Callable[[Problem, Blocks[Any], int], Partition]

_GRAPHS_PER_SECTOR = 2
_CP_ROUNDS_ON_ALL = 2
"""For a graph on which every sector may change, and not just a few."""
_CP_BLOCKS = 60
_CP_EFFORT = 0.02


def by_rkl(problem: Problem, blocks: Blocks[Any], seed: int) -> Partition:
    return rkl(problem, blocks.partition, seed)


def by_cp(problem: Problem, blocks: Blocks[Any], seed: int) -> Partition:
    rounds = _CP_ROUNDS_ON_ALL if blocks.sectors is None else len(blocks.sectors) - 1
    sectors = None if blocks.sectors is None else blocks.sectors.tolist()
    return cp_loop(
        problem, blocks.partition, seed, rounds, effort=_CP_EFFORT, size=_CP_BLOCKS, sectors=sectors
    )


@dataclass(frozen=True)
class Refinery:
    slot: Slot
    surroundings: Surroundings
    random: Generator
    polishing: bool

    def refine(self, draft: Any, count: int, solver: Solver) -> Any:
        """A draft that is no worse. Each step lays a new graph, so that the walls have new places to go."""
        least = self._price(draft)
        for _ in range(_GRAPHS_PER_SECTOR * count):
            redrawn = self._redraw(draft, solver)
            if redrawn is not None and (price := self._price(redrawn)) < least:
                draft, least = redrawn, price
        return draft

    def _redraw(self, draft: Any, solver: Solver) -> Any:
        """The draft of a better partition, if the solver finds one."""
        blocks, own = self.slot.canvas.blocks(draft, self.random), self.slot.canvas.itineraries(draft)
        change_cost = self.surroundings.change_cost(blocks.graph, own)
        problem = Problem(blocks.graph, own.sectors, self.slot.search_settings, change_cost, blocks.groupings)
        partition = solver(problem, blocks, seed_from(self.random))
        if cost_of(problem, partition) >= cost_of(problem, blocks.partition):
            return None
        redrawn = blocks.boundaries(partition)
        if redrawn is None or not self.polishing:
            return redrawn
        return self.slot.canvas.polish(redrawn, self.surroundings, self.random, blocks.sectors)

    def _price(self, draft: Any) -> float:
        canvas = self.slot.canvas
        return canvas.estimate(draft).price + self.surroundings.price(canvas.itineraries(draft))
