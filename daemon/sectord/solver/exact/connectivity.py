"""Connectivity in the CP model, in a quick form for the loop and a complete one for proofs."""

from collections import deque
from collections.abc import Collection
from itertools import pairwise

import numpy as np

from sectord.solver.exact.assignment import Assignment
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.formula import FALSE


def connect_to_anchors(
    problem: PartitionProblem, assignment: Assignment, random: np.random.Generator
) -> None:
    """Each sector keeps one of its blocks, and each other block needs a neighbour that is nearer to that.

    These are plain clauses, which the incumbent keeps. They rule out some winding sectors as well.
    """
    neighbours = problem.neighbours
    node, present = assignment.node.tolist(), assignment.partition.tolist()
    free = assignment.region.blocks.tolist()
    shuffled = random.permutation(len(node)).tolist()
    for sector in assignment.region.sectors:
        own = sorted((b for b in shuffled if present[b] == sector), key=lambda block: node[block] >= 0)
        place: dict[int, int] = {}
        for anchor in own:  # more than one only if the sector came in pieces
            if anchor not in place:
                assignment.formula.require([assignment.inside(node[anchor], sector)])
                place[anchor] = len(place)
                _spread(deque([anchor]), place, neighbours, set(own))
        _spread(deque(place), place, neighbours, set(free))
        inside = {block: assignment.inside(node[block], sector) for block in (*own, *free)}
        for block, literal in inside.items():
            nearer = [inside[n] for n in neighbours[block] if place.get(n, len(node)) < place.get(block, -1)]
            if nearer or block not in place:
                assignment.formula.require([~literal, *nearer])


def _spread(queue: deque[int], place: dict[int, int], neighbours: list[list[int]], among: set[int]) -> None:
    """Number the blocks in the order in which a breadth-first search reaches them."""
    while queue:
        for other in neighbours[queue.popleft()]:
            if other in among and other not in place:
                place[other] = len(place)
                queue.append(other)


def connect_by_trees(problem: PartitionProblem, assignment: Assignment, order: list[int]) -> None:
    """Each sector is a tree whose root is its first block in `order`. All blocks must be free."""
    formula, neighbours = assignment.formula, problem.neighbours
    begun = dict.fromkeys(assignment.region.sectors, FALSE)
    depths = _depths(neighbours, assignment.partition.tolist(), order)
    depth = [formula.integer(0, len(order) - problem.sectors, hint) for hint in depths]
    for block in order:
        inside = {sector: assignment.inside(block, sector) for sector in begun}
        reasons = [formula.any_of(formula.all_of([inside[s], ~begun[s]]) for s in begun)]
        for other in neighbours[block]:
            joined = ~assignment.cut(block, other)
            parent = formula.boolean(bool(formula.hint(joined)) and depths[other] < depths[block])
            formula.require([~parent, joined])
            formula.bound([(1, depth[block]), (-1, depth[other])], least=1, given=parent)
            reasons.append(parent)
        formula.require(reasons)
        begun = {sector: formula.any_of([begun[sector], inside[sector]]) for sector in begun}
    formula.require([formula.all_of(begun.values())])


def number_in_order(assignment: Assignment, order: list[int]) -> None:
    """Of all the ways to number the same sectors, allow only that in the order of their first blocks."""
    formula = assignment.formula
    begun = dict.fromkeys(assignment.region.sectors, FALSE)
    for block in order:
        for earlier, later in pairwise(begun):
            formula.require([~assignment.inside(block, later), begun[earlier]])
        begun = {
            sector: formula.any_of([begun[sector], assignment.inside(block, sector)]) for sector in begun
        }


def _depths(neighbours: list[list[int]], sector: list[int], order: list[int]) -> list[int]:
    depths = [-1] * len(order)
    for root in order:
        queue = deque([root] if depths[root] < 0 else [])
        depths[root] = max(depths[root], 0)
        while queue:
            block = queue.popleft()
            for other in neighbours[block]:
                if depths[other] < 0 and sector[other] == sector[block]:
                    depths[other] = depths[block] + 1
                    queue.append(other)
    return depths


def keep_to_groupings(groupings: Collection[frozenset[int]], assignment: Assignment) -> None:
    """This stands in for connectivity, since every grouping is in one piece."""
    formula, free = assignment.formula, frozenset(assignment.region.blocks.tolist())
    for sector in assignment.region.sectors:
        present = frozenset(np.flatnonzero(assignment.partition == sector).tolist())
        chosen = {
            each: formula.boolean(each == present) for each in groupings if each - free == present - free
        }
        formula.exactly_one([FALSE, *chosen.values()])
        for block in sorted(free):
            holding = [literal for grouping, literal in chosen.items() if block in grouping]
            formula.exactly_one([~assignment.inside(block, sector), *holding])
