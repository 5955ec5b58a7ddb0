"""Sectors that must each be one of some approved groupings of blocks."""

from collections.abc import Collection, Sequence

import numpy as np
from ortools.sat.python import cp_model_helper as sat

from sectord.solver.cp_sat import repeatable, solve
from sectord.solver.exact.assignment import Assignment
from sectord.solver.formula import FALSE, Formula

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


def cover(groupings: Sequence[frozenset[int]], fewest: int, most: int) -> list[frozenset[int]]:
    """As few groupings as may be opened that hold each of their blocks once; none if there are no such."""
    formula = Formula()
    chosen = [formula.boolean(False) for _ in groupings]
    blocks = frozenset[int]().union(*groupings)
    for block in sorted(blocks):
        formula.exactly_one([x for x, grouping in zip(chosen, groupings, strict=True) if block in grouping])
    formula.bound([(1, x) for x in chosen], fewest, most)
    formula.minimize([(1, x) for x in chosen])
    effort = _COVER_EFFORT
    # Only a proof may say that there is none.
    while (response := solve(formula, effort, repeatable(0))).status == sat.CpSolverStatus.UNKNOWN:
        effort *= 4
    values = list(response.solution)  # a view, which does not keep the response alive
    return [grouping for x, grouping in zip(chosen, groupings, strict=True) if values and values[x]]
