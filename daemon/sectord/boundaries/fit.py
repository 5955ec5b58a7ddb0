"""Boundaries from a partition: a small cut tree that puts marked places into their sectors."""

import math

import numpy as np

from sectord.arrays import Floats, Record, Records, compiled, record_type
from sectord.graph.cells.tree import NO_NODE, ROOT, Tree, cut_off, is_high, one_cell, spare_node, tidy

MARK = record_type("band sector", "x y")
"""A place, and the sector that it should lie in."""


def fit_tree(marks: Records, cuts: Records, sectors: int, most_cells: int) -> Tree:
    """A tree of some of `cuts`. It holds every mark if those cuts can do that within `most_cells`.

    Cuts that part no sector come first, so a configuration that is a cut tree is found again as that tree.
    """
    tree = one_cell(most_cells - 1)
    _fit(tree, marks.copy(), cuts, np.zeros((2, sectors)))
    tidy(tree)
    return tree


@compiled
def _fit(tree: Tree, marks: Records, cuts: Records, counts: Floats) -> None:
    # Breadth first: if cells run out, it is the details that are lost.
    queue = [(ROOT, 0, len(marks))]
    while queue:
        node, first, last = queue.pop(0)
        here = marks[first:last]
        best, least = NO_NODE, math.inf
        for index, cut in enumerate(cuts):
            confusion = _confusion(here, cut, counts)
            if confusion < least:
                best, least = index, confusion
        tree[node].sector = _commonest(here, counts)
        if best != NO_NODE and counts[0].max() < len(here) and spare_node(tree) != NO_NODE:
            cut_off(tree, node, cuts[best], 0, True)
            middle = first + _sort_by_side(here, cuts[best])
            queue.append((tree[node].low, first, middle))
            queue.append((tree[node].high, middle, last))


@compiled
def _confusion(marks: Records, cut: Record, counts: Floats) -> float:
    """The number of sectors that a cut parts, plus the Gini impurity that it leaves, which is under 1."""
    counts[:] = 0
    for mark in marks:
        counts[int(is_high(cut, mark.x, mark.y, mark.band)), mark.sector] += 1
    low, high = counts[0].sum(), counts[1].sum()
    if low == 0 or high == 0:
        return math.inf
    parted, purity = 0, 0.0
    for sector in range(counts.shape[1]):
        parted += counts[0, sector] > 0 and counts[1, sector] > 0
        purity += counts[0, sector] ** 2 / low + counts[1, sector] ** 2 / high
    return parted + 1 - purity / len(marks)


@compiled
def _commonest(marks: Records, counts: Floats) -> int:
    counts[:] = 0
    for mark in marks:
        counts[0, mark.sector] += 1
    return int(counts[0].argmax())


@compiled
def _sort_by_side(marks: Records, cut: Record) -> int:
    """Put the marks on a cut's low side first, and return their number."""
    low = 0
    for index, mark in enumerate(marks.copy()):
        if not is_high(cut, mark.x, mark.y, mark.band):
            marks[index] = marks[low]
            marks[low] = mark
            low += 1
    return low
