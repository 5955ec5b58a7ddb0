"""Sectors that must each be one of some approved groupings of blocks."""

from collections.abc import Collection, Sequence

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from sectord.graph.block_graph import Partition
from sectord.solver.assignment import Assignment
from sectord.solver.cp_search import repeatable, solve
from sectord.solver.formula import FALSE, TRUE, Formula

_COVER_EFFORT = 5.0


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


def cover(groupings: Sequence[frozenset[int]], prices: Sequence[int], sectors: int) -> Partition | None:
    """The cheapest way found for so many groupings to hold each of their blocks once, if there is any."""
    formula = Formula()
    chosen = [formula.boolean(False) for _ in groupings]
    blocks = frozenset[int]().union(*groupings)
    for block in sorted(blocks):
        formula.exactly_one([x for x, grouping in zip(chosen, groupings, strict=True) if block in grouping])
    formula.bound([(-sectors, TRUE), *((1, x) for x in chosen)], 0, 0)
    formula.minimize(list(zip(prices, chosen, strict=True)))
    effort = _COVER_EFFORT
    # Only a proof may say that there is none.
    while (response := solve(formula, effort, repeatable(0))).status == sat.CpSolverStatus.UNKNOWN:
        effort *= 4
    values = list(response.solution)  # a view, which does not keep the response alive
    if not values:
        return None
    partition = np.zeros(len(blocks), np.int64)
    for sector, grouping in enumerate(g for x, g in zip(chosen, groupings, strict=True) if values[x]):
        partition[list(grouping)] = sector
    return partition
