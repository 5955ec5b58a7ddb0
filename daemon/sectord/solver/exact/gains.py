"""The Kernighan/Lin gain of every single move, by which a proof orders its variables and values."""

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.compiling import compiled_in_place
from sectord.graph.block_graph import Partition
from sectord.solver.exact.problem import PartitionProblem, PartitionRules, Tables
from sectord.solver.exact.state import State, is_parted, path_violations, state_of


def gains_of(problem: PartitionProblem, partition: Partition) -> Floats:
    """What moving each block alone to each sector would take off the price, seams aside."""
    state = state_of(problem, partition)
    gains = problem.rules.handoff * state.link - problem.tables.change
    gains -= gains[np.arange(len(problem)), partition, None]
    _take_off_violations(problem.tables, problem.rules, state, gains)
    return gains.astype(float)


@compiled_in_place
def _take_off_violations(tables: Tables, rules: PartitionRules, state: State, gains: Ints) -> None:
    paths, sets = tables.paths_through, tables.groups_around
    for block, source in enumerate(state.sector):
        for target in range(rules.sectors):
            state.sector[block] = target
            for path in paths.items[paths.offsets[block] : paths.offsets[block + 1]]:
                added = path_violations(tables, rules, state, path) - state.violations[path]
                gains[block, target] -= rules.violation * added
            for group in sets.items[sets.offsets[block] : sets.offsets[block + 1]]:
                added = int(is_parted(tables, state, group)) - int(state.parted[group])
                gains[block, target] -= tables.group_price[group] * added
        state.sector[block] = source
