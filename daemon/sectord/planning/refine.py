"""Improve a draft on its block graph: RKL, then the CP loop, then boundaries and polishing."""

from collections.abc import Callable
from typing import Any

from numpy.random import Generator

from sectord.graph.block_graph import Partition
from sectord.graph.ties import Surroundings
from sectord.planning.phases import Phase
from sectord.planning.slot import Slot
from sectord.solver.cost import cost_of
from sectord.solver.cp_loop import cp_loop
from sectord.solver.problem import Problem
from sectord.solver.rkl import rkl

_RKL_GRAPHS = 8
_CP_GRAPHS = 2

_Solver = Callable[[Problem, Partition, Any, int], Partition]


def refine(
    slot: Slot, draft: Any, surroundings: Surroundings, random: Generator, without: frozenset[Phase]
) -> Any:
    """A draft that is no worse. Each step lays a new graph, so that the walls have new places to go."""
    canvas = slot.canvas
    polishing = Phase.POLISHING not in without

    def price(draft: Any) -> float:
        return canvas.estimate(draft).price + surroundings.price(canvas.itineraries(draft))

    steps: list[_Solver] = []
    steps += [_by_rkl] * _RKL_GRAPHS * (Phase.RKL not in without)
    steps += [_by_cp] * _CP_GRAPHS * (Phase.CP_LOOP not in without)
    least = price(draft)
    for solve in steps:
        blocks, own = canvas.blocks(draft, random), canvas.itineraries(draft)
        problem = Problem(
            blocks.graph,
            own.sectors,
            slot.search_settings,
            surroundings.change_cost(blocks.graph, own),
            blocks.groupings,
        )
        partition = solve(problem, blocks.partition, blocks.sectors, int(random.integers(2**31)))
        if cost_of(problem, partition) >= cost_of(problem, blocks.partition):
            continue
        redrawn = blocks.boundaries(partition)
        if redrawn is not None and polishing:
            redrawn = canvas.polish(redrawn, surroundings, random)
        if redrawn is not None and (cheaper := price(redrawn)) < least:
            draft, least = redrawn, cheaper
    if polishing and price(polished := canvas.polish(draft, surroundings, random)) < least:
        return polished
    return draft


def _by_rkl(problem: Problem, partition: Partition, _sectors: Any, seed: int) -> Partition:
    return rkl(problem, partition, seed)


def _by_cp(problem: Problem, partition: Partition, sectors: Any, seed: int) -> Partition:
    return cp_loop(problem, partition, seed, rounds=1 if sectors is not None else 4, sectors=sectors)
