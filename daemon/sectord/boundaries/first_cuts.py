"""First cuts: walls and level cuts that share out the work of a region and cross few flights."""

import math
import random

import numpy as np

from sectord.arrays import Ints, Record, Records, bit, compiled, compiled_in_place
from sectord.boundaries.anneal import Scene
from sectord.boundaries.shape_price import judge_shape
from sectord.boundaries.spots import any_of, draw_cut, spots_within
from sectord.graph.cells.pieces import Pieces, cut_pieces, room_for_pieces
from sectord.graph.cells.tree import (
    NODE,
    WALL,
    Tree,
    beyond,
    collapse,
    copy_cut,
    cut_off,
    is_high,
    renew_masks,
    tidy,
    with_room,
)

_UNEVEN_PRICE = 0.01
"""Of a second of work by which a cut misses its share, in flights crossed."""


def cut_afresh(tree: Tree, node: int, sectors: Ints, scene: Scene, seed: int) -> Tree:
    """A tree in which a node's region is divided anew, into one cell for each of `sectors`."""
    tree = with_room(tree, len(sectors))
    collapse(tree, node)
    tree["sector"][node] = sectors[0]
    renew_masks(tree)
    room, scratch = room_for_pieces(tree, scene.outline), np.zeros(2, NODE)
    pending = [(node, sectors, scene.spots)]
    while pending:
        node, sectors, spots = pending.pop()
        if len(sectors) > 1:
            seed, spots = seed + 1, spots_within(tree, sectors[:1], spots)
            low, high = _halve(tree, node, sectors, scene._replace(spots=spots), room, scratch, seed)
            pending += [(tree["low"][node], low, spots), (tree["high"][node], high, spots)]
    tidy(tree)
    return tree


@compiled
def _halve(
    tree: Tree, node: int, sectors: Ints, scene: Scene, room: Pieces, best: Records, seed: int
) -> tuple[Ints, Ints]:
    """Cut a cell by the best of a few random cuts, and return the sectors that each side is to hold."""
    random.seed(seed)
    count, least, split = len(sectors), math.inf, 1
    cut_off(tree, node, best[1], sectors[-1], True)
    cut = tree[node]
    cut.kind = WALL
    renew_masks(tree)
    for _ in range(2 + count * count // 4 + random.randrange(6)):
        draw_cut(cut, any_of(scene.spots), scene.outline.cuttable)
        if cut.kind == WALL:
            _slide(cut, scene.spots, random.randint(max(count // 4, 1), count - max(count // 4, 1)) / count)
        below, work, crossed = _weigh(cut, scene.spots)
        low = min(max(round(count * below / work), 1), count - 1)
        price = crossed * scene.terms.handoff + _UNEVEN_PRICE * abs(below - work * low / count)
        price = price * count / (2 * math.sqrt(low * (count - low))) + _price_shapes(tree, cut, scene, room)
        if price < least:
            least, split = price, low
            copy_cut(cut, best[0])
    copy_cut(best[0], cut)
    tree[cut.high].sector = sectors[split]
    renew_masks(tree)
    return sectors[:split], sectors[split:]


@compiled_in_place
def _slide(wall: Record, spots: Records, share: float) -> None:
    """Shift a wall until a share of the work is on its low side."""
    low = high = wall.offset
    for spot in spots:
        offset = wall.offset + beyond(wall, spot.x, spot.y)
        low, high = min(low, offset), max(high, offset)
    for _ in range(7):
        wall.offset = (low + high) / 2
        below, work, _crossed = _weigh(wall, spots)
        low, high = (wall.offset, high) if below < share * work else (low, wall.offset)


@compiled_in_place
def _weigh(cut: Record, spots: Records) -> tuple[float, float, int]:
    """The work on a cut's low side, all the work, and the flights that cross the cut."""
    below, work, crossed = 0.0, 1e-9, 0
    for spot in spots:
        high = is_high(cut, spot.x, spot.y, spot.band)
        below, work = below + spot.work * (not high), work + spot.work
        crossed += high != is_high(cut, spot.next_x, spot.next_y, spot.next_band)
    return below, work, crossed


@compiled_in_place
def _price_shapes(tree: Tree, cut: Record, scene: Scene, room: Pieces) -> float:
    price = 0.0
    for cell in (cut.low, cut.high):
        pieces = room.pieces[: cut_pieces(tree, scene.outline, bit(tree[cell].sector), room)]
        faults, shape = judge_shape(room.edges, pieces, scene.outline.latitude, scene.terms)
        price += 1000 * faults + shape
    return price
