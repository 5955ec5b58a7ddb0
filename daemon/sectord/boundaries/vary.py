"""Larger changes to a cut tree than annealing makes: part of it cut afresh, with a sector more or fewer."""

import numpy as np

from sectord.arrays import Ints, compiled
from sectord.boundaries.anneal import Scene
from sectord.boundaries.first_cuts import cut_afresh
from sectord.graph.cells.tree import LEAF, NO_NODE, Tree, count_sectors, leaves_of

_REGION = 5
"""The most sectors to cut afresh at once. Among more, a random start seldom beats what it replaces."""


def recut(tree: Tree, change: int, scene: Scene, random: np.random.Generator) -> tuple[Tree, int]:
    """Cut a few neighbouring sectors afresh into `change` more, from -1 to 1. Returns their node too."""
    count = count_sectors(tree)
    holds = _cells_under(tree, count)
    cells = np.bincount(tree["sector"][leaves_of(tree)])
    held = (holds > 0).sum(axis=1)
    # A region must hold its sectors whole, and leave at least one, or two if nothing else is to change.
    eligible = ((holds == 0) | (holds == cells)).all(axis=1) & (held >= min(count, 1 + (change <= 0)))
    eligible &= held <= max(_REGION, held[eligible].min())
    node = int(random.choice(np.flatnonzero(eligible)))
    sectors = np.flatnonzero(holds[node])
    if change > 0:
        sectors = np.append(sectors, count)
    elif change < 0:
        tree = tree.copy()
        tree["sector"][tree["sector"] == count - 1] = sectors[-1]
        sectors = sectors[:-1]
    return cut_afresh(tree, node, sectors, scene, int(random.integers(2**31))), node


def sectors_under(tree: Tree, node: int) -> Ints:
    return np.flatnonzero(_cells_under(tree, count_sectors(tree))[node])


@compiled
def _cells_under(tree: Tree, sectors: int) -> Ints:
    """For each node, how many cells of each sector are under it."""
    holds = np.zeros((len(tree), sectors), np.int64)
    for leaf in range(len(tree)):
        node = leaf if tree[leaf].kind == LEAF else NO_NODE
        while node != NO_NODE:
            holds[node, tree[leaf].sector] += 1
            node = tree[node].parent
    return holds
