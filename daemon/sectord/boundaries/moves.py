"""The random changes that annealing tries on a cut tree."""

import math
import random

from sectord.arrays import Bools, Record, Records, bit, compiled_in_place
from sectord.boundaries.spots import aim_wall, any_of, draw_cut
from sectord.graph.cells.tree import (
    LEAF,
    NO_NODE,
    WALL,
    Tree,
    beyond,
    cut_off,
    is_under,
    leaf_at,
    remove_cell,
    tidy,
)

NOTHING = (NO_NODE, 0)


@compiled_in_place
def propose(tree: Tree, focus: int, spots: Records, cuttable: Bools, scratch: Record) -> tuple[int, int]:
    """Change a tree under `focus`. Returns the cut that moved, if only one did, and a mask of sectors."""
    spot = any_of(spots)
    leaf = leaf_at(tree, spot.x, spot.y, spot.band)
    if leaf == focus or not is_under(tree, leaf, focus):
        return NOTHING
    node = _climb(tree, tree[leaf].parent, focus)
    mask, choice = tree[node].mask, random.random()
    if choice < 0.80:
        return (node, mask) if _nudge(tree[node], spot, cuttable) else NOTHING
    if choice < 0.88:
        draw_cut(tree[node], spot, cuttable)
        return node, mask
    if choice < 0.93:
        mask = _rotate(tree, node, focus)
    elif choice < 0.98:
        mask = _relocate(tree, leaf, focus, any_of(spots), cuttable, scratch)
    else:
        mask = _swap_sectors(tree, leaf, any_of(spots))
    if mask:
        tidy(tree)
    return NO_NODE, mask


@compiled_in_place
def _climb(tree: Tree, node: int, focus: int) -> int:
    """Going up with even odds picks each node of a balanced tree about as often as any other."""
    while node != focus and random.random() < 0.5:
        node = tree[node].parent
    return node


@compiled_in_place
def _nudge(cut: Record, spot: Record, cuttable: Bools) -> bool:
    if cut.kind == WALL:
        away = beyond(cut, spot.x, spot.y)
        miles = 0.5 * 60 ** random.random()
        angle = math.atan2(cut.ny, cut.nx) + random.uniform(-1.0, 1.0) * miles / 50
        aim_wall(cut, spot.x - away * cut.nx, spot.y - away * cut.ny, angle)
        cut.offset += random.uniform(-1.0, 1.0) * miles * (random.random() < 0.6)
        return True
    # A level cut has only two ways to go, so trying it as often as a wall would waste time.
    band = cut.band + 2 * random.randrange(2) - 1
    if random.random() < 0.15 and cuttable[band]:
        cut.band = band
        return True
    return False


@compiled_in_place
def _rotate(tree: Tree, node: int, focus: int) -> int:
    """Let a cut run on through its parent's region, and the parent's cut end at it instead."""
    if node == focus:
        return 0
    top = tree[node].parent
    upper, lower = tree[top], tree[node]
    node_is_high, raise_high = upper.high == node, random.random() < 0.5
    other = upper.low + upper.high - node
    raised, kept = (lower.high, lower.low) if raise_high else (lower.low, lower.high)
    upper.kind, lower.kind, upper.band, lower.band = lower.kind, upper.kind, lower.band, upper.band
    upper.nx, lower.nx, upper.ny, lower.ny = lower.nx, upper.nx, lower.ny, upper.ny
    upper.offset, lower.offset = lower.offset, upper.offset
    upper.low, upper.high = (node, raised) if raise_high else (raised, node)
    lower.low, lower.high = (other, kept) if node_is_high else (kept, other)
    tree[raised].parent, tree[other].parent = top, node
    return int(upper.mask)


@compiled_in_place
def _relocate(tree: Tree, leaf: int, focus: int, spot: Record, cuttable: Bools, cut: Record) -> int:
    """Remove a cell. If that was all of its sector, open the sector again somewhere else."""
    sector, cells = tree[leaf].sector, 0
    mask: int = tree[tree[leaf].parent].mask
    remove_cell(tree, leaf)
    for node in tree:
        cells += node.kind == LEAF and node.sector == sector
    if cells == 0:
        host = leaf_at(tree, spot.x, spot.y, spot.band)
        host = _climb(tree, host, focus) if is_under(tree, host, focus) else focus
        mask |= tree[host].mask
        draw_cut(cut, spot, cuttable)
        cut_off(tree, host, cut, sector, random.random() < 0.5)
    return mask


@compiled_in_place
def _swap_sectors(tree: Tree, leaf: int, spot: Record) -> int:
    """Two sectors trade numbers, and so trade the sectors that they are tied to."""
    one, other = tree[leaf].sector, tree[leaf_at(tree, spot.x, spot.y, spot.band)].sector
    if one == other:
        return 0
    for node in tree:
        if node.sector == one or node.sector == other:
            node.sector = one + other - node.sector
    return bit(one) | bit(other)
