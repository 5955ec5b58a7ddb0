"""The cuts that RKL and CP may choose from, around the boundary between a few sectors."""

import math
import random

import numpy as np

from sectord.arrays import Ints, Records, compiled
from sectord.boundaries.anneal import Scene
from sectord.boundaries.spots import aim_wall, draw_cut
from sectord.graph.cells.tree import LEVEL, NODE, WALL, Tree, beyond, is_high, leaf_at

_TRIES = 200


@compiled
def propose_cuts(tree: Tree, scene: Scene, sectors: int, count: int, seed: int) -> tuple[Ints, Records]:
    """Up to `sectors` sectors that hand flights to each other, and `count` cuts near where they do."""
    random.seed(seed)
    spots = scene.spots
    here, there = np.zeros(len(spots), np.int64), np.zeros(len(spots), np.int64)
    for index, spot in enumerate(spots):
        here[index] = leaf_at(tree, spot.x, spot.y, spot.band)
        there[index] = leaf_at(tree, spot.next_x, spot.next_y, spot.next_band)
    chosen = _pick_sectors(tree, here, there, sectors)
    cuts = np.zeros(count, NODE)
    for cut in cuts:
        wants_handoff, index = random.random() < 0.6, 0
        for tries in range(_TRIES):
            index = random.randrange(len(spots))
            one, other = tree[here[index]].sector, tree[there[index]].sector
            if chosen[one] and chosen[other] and (one != other or not wants_handoff or tries > _TRIES - 20):
                break
        draw_cut(cut, spots[index], scene.outline.cuttable)
        if random.random() < 0.5:
            _vary_cut(cut, tree, here[index], spots[index], scene)
    return np.flatnonzero(chosen), cuts


@compiled
def _pick_sectors(tree: Tree, here: Ints, there: Ints, most: int) -> Ints:
    chosen = np.zeros(len(tree), np.int64)
    chosen[tree[here[random.randrange(len(here))]].sector] = 1
    picked = 1
    for _ in range(5 * len(here)):
        index = random.randrange(len(here))
        one, other = tree[here[index]].sector, tree[there[index]].sector
        if picked < most and chosen[one] != chosen[other]:
            chosen[one] = chosen[other] = 1
            picked += 1
    # Sectors that exchange no flight can still trade blocks.
    while picked < min(most, 2):
        chosen[tree[_nearest_other(tree, here[random.randrange(len(here))])].sector] = 1
        picked += 1
    return chosen


@compiled
def _nearest_other(tree: Tree, leaf: int) -> int:
    node = max(tree[leaf].parent, 0)
    while tree[node].kind >= WALL:
        node = tree[node].low if tree[node].low != leaf else tree[node].high
    return node


@compiled
def _vary_cut(cut: Records, tree: Tree, leaf: int, spot: Records, scene: Scene) -> None:
    """Make a cut a variation on one that bounds a cell: the next level, or a bend in the wall."""
    node = max(tree[leaf].parent, 0)
    while tree[node].parent >= 0 and random.random() < 0.5:
        node = tree[node].parent
    bound = tree[node]
    if bound.kind == WALL:
        away = beyond(bound, spot.x, spot.y)
        angle = math.atan2(bound.ny, bound.nx) + random.uniform(0.15, 1.0) * (2 * random.randrange(2) - 1)
        aim_wall(cut, spot.x - away * bound.nx, spot.y - away * bound.ny, angle)
    elif bound.kind == LEVEL:
        band = bound.band + (1 if is_high(bound, spot.x, spot.y, spot.band) else -1)
        if scene.outline.cuttable[band]:
            cut.kind, cut.band = LEVEL, band
