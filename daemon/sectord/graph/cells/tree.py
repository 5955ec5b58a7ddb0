"""The cut tree: the airspace halved again and again by straight walls and level cuts.

Each leaf is a cell, a convex prism clipped to the airspace, and belongs to a sector. Most sectors are one
cell; a second one gives a bend in a wall or a step in a floor. However a tree is changed, each place in
the airspace is in one cell. A tree is an array of nodes, with the root first and spare nodes unused.
"""

import numpy as np

from sectord.arrays import Ints, Record, Records, bit, compiled_in_place, compiled_inline, record_type

UNUSED, LEAF, WALL, LEVEL = range(4)
ROOT = 0
NO_NODE = -1

NODE = record_type("kind parent low high sector mask band", "nx ny offset")
"""A wall's high side has `nx * x + ny * y >= offset`, and a level cut's is `band` and above.
`mask` has the `bit` of every sector under the node."""

Tree = Records


def one_cell(spare: int = 0) -> Tree:
    """The undivided airspace, with room for `spare` cuts."""
    tree = np.zeros(1 + 2 * spare, NODE)
    tree[ROOT] = (LEAF, NO_NODE, NO_NODE, NO_NODE, 0, 1, 0, 0.0, 0.0, 0.0)
    return tree


def with_room(tree: Tree, spare: int) -> Tree:
    """A copy with room for at least `spare` more cuts."""
    missing = 2 * spare - int(np.count_nonzero(tree["kind"] == UNUSED))
    roomy = np.zeros(len(tree) + max(missing, 0), NODE)
    roomy[: len(tree)] = tree
    return roomy


def leaves_of(tree: Tree) -> Ints:
    return np.flatnonzero(tree["kind"] == LEAF)


def cuts_of(tree: Tree) -> Ints:
    return np.flatnonzero(tree["kind"] >= WALL)


def count_sectors(tree: Tree) -> int:
    return int(tree["sector"][leaves_of(tree)].max()) + 1


@compiled_inline
def beyond(wall: Record, x: float, y: float) -> float:
    """How far a point lies on the high side of a wall."""
    distance: float = wall.nx * x + wall.ny * y - wall.offset
    return distance


@compiled_inline
def is_high(cut: Record, x: float, y: float, band: int) -> bool:
    return beyond(cut, x, y) >= 0 if cut.kind == WALL else band >= cut.band


@compiled_inline
def leaf_at(tree: Tree, x: float, y: float, band: int) -> int:
    at = ROOT
    while tree[at].kind != LEAF:
        at = tree[at].high if is_high(tree[at], x, y, band) else tree[at].low
    return at


@compiled_in_place
def is_under(tree: Tree, node: int, top: int) -> bool:
    """Whether `node` is `top` or one of its descendants."""
    while node != top and node != NO_NODE:
        node = tree[node].parent
    return node == top


@compiled_in_place
def copy_tree(source: Tree, target: Tree) -> None:
    for node in range(len(source)):
        target[node] = source[node]


@compiled_in_place
def copy_cut(source: Record, target: Record) -> None:
    target.kind, target.band = source.kind, source.band
    target.nx, target.ny, target.offset = source.nx, source.ny, source.offset


@compiled_in_place
def spare_node(tree: Tree) -> int:
    for node in range(len(tree)):
        if tree[node].kind == UNUSED:
            return node
    return NO_NODE


@compiled_in_place
def _move_node(tree: Tree, source: int, target: int, parent: int) -> None:
    tree[target] = tree[source]
    tree[target].parent = parent
    if tree[target].kind != LEAF:
        tree[tree[target].low].parent = tree[tree[target].high].parent = target


@compiled_in_place
def cut_off(tree: Tree, node: int, cut: Record, sector: int, high: bool) -> int:
    """Cut a new cell off one side of a node's region and return it. What was there keeps the other side."""
    kept = spare_node(tree)
    _move_node(tree, node, kept, node)
    cell = spare_node(tree)
    tree[cell].kind, tree[cell].parent, tree[cell].sector = LEAF, node, sector
    copy_cut(cut, tree[node])
    tree[node].low, tree[node].high = (kept, cell) if high else (cell, kept)
    return cell


@compiled_in_place
def remove_cell(tree: Tree, leaf: int) -> None:
    """Take away the cut that made a cell. What lay on its other side spreads over the cell."""
    parent = tree[leaf].parent
    sibling = tree[parent].low + tree[parent].high - leaf
    _move_node(tree, sibling, parent, tree[parent].parent)
    tree[leaf].kind = tree[sibling].kind = UNUSED


@compiled_in_place
def collapse(tree: Tree, node: int) -> None:
    """Make a node's whole region one cell. Its sector is left for the caller to set."""
    for other in range(len(tree)):
        if other != node and tree[other].kind != UNUSED and is_under(tree, other, node):
            tree[other].kind = UNUSED
    tree[node].kind = LEAF


@compiled_in_place
def tidy(tree: Tree) -> None:
    """After a change of structure: drop the cuts inside a sector that bound nothing, and renew the masks."""
    node = 0
    while node < len(tree):
        if tree[node].kind >= WALL:
            low, high = tree[tree[node].low], tree[tree[node].high]
            if low.kind == LEAF and high.kind == LEAF and low.sector == high.sector:
                remove_cell(tree, tree[node].low)
                node = -1
        node += 1
    renew_masks(tree)


@compiled_in_place
def renew_masks(tree: Tree) -> None:
    for node in range(len(tree)):
        tree[node].mask = 0
    for leaf in range(len(tree)):
        node = leaf if tree[leaf].kind == LEAF else NO_NODE
        while node != NO_NODE:
            tree[node].mask |= bit(tree[leaf].sector)
            node = tree[node].parent
