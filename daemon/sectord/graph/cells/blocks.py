"""The block graph of a cut tree: its cells, divided further by cuts that could be drawn.

Blocks lie along the present walls, so a wall that the solver leaves alone keeps its exact place, and any
partition of them has straight walls. Each cut is a seam with a price, which keeps those walls few.
"""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Floats, Ints, Records, compiled, compiled_in_place, offsets_of
from sectord.graph.block_graph import BlockGraph, Clearances, Partition, Paths
from sectord.graph.cells.ground import Outline
from sectord.graph.cells.measures import find_middle
from sectord.graph.cells.pieces import are_stacked, cut_pieces, room_for_pieces, shared_wall
from sectord.graph.cells.trace import cells_near, trace_all
from sectord.graph.cells.tracks import Tracks
from sectord.graph.cells.tree import (
    LEVEL,
    WALL,
    Tree,
    beyond,
    cut_off,
    is_under,
    leaves_of,
    renew_masks,
    with_room,
)
from sectord.graph.ranks import Terms
from sectord.windows import Window

_SLIVER_NM = 2.0


@dataclass(frozen=True, eq=False)
class CellBlocks:
    """A tree whose leaves are blocks: their `sector` is the block's number, and a cut's is its seam's."""

    tree: Tree
    partition: Partition
    seams: Records
    pieces: Records
    edges: Records


def divide_cells(tree: Tree, sectors: Ints, cuts: Records, outline: Outline) -> CellBlocks:
    """Divide the cells of some sectors by each of `cuts` that runs through them."""
    own = np.flatnonzero(tree["kind"] >= WALL)
    seams = np.concatenate([tree[own], cuts]).astype(tree.dtype)
    seams["sector"] = np.arange(len(seams))
    tree = tree.copy()
    tree["sector"][own] = np.arange(len(own))
    mask = int(np.bitwise_or.reduce(1 << (sectors % 63)))
    for cut in seams[len(own) :]:
        tree = with_room(tree, len(leaves_of(tree)))
        room = room_for_pieces(tree, outline)
        _divide(tree, room.pieces[: cut_pieces(tree, outline, mask, room)], room.edges, cut)
    leaves = leaves_of(tree)
    partition = tree["sector"][leaves]
    tree["sector"][leaves] = np.arange(len(leaves))
    renew_masks(tree)
    room = room_for_pieces(tree, outline)
    return CellBlocks(tree, partition, seams, room.pieces[: cut_pieces(tree, outline, -1, room)], room.edges)


def cell_graph(
    blocks: CellBlocks, tracks: Tracks, flight_ids: tuple[str, ...], terms: Terms, latitude: float
) -> BlockGraph:
    """`flight_ids` has the id of each track's flight."""
    offsets, stays = trace_all(blocks.tree, tracks)
    paths = Paths(offsets, stays["sector"], stays["enter"], stays["leave"], flight_ids)
    seconds = np.minimum(paths.leave, tracks.end) - np.maximum(paths.enter, tracks.start)
    count = len(blocks.partition)
    monitoring = np.bincount(paths.block, terms.monitoring * seconds.clip(min=0), count).astype(float)

    around = _blocks_around(blocks.tree, tracks.conflicts, terms.min_distance)
    junction = tracks.conflicts["junction"] == 1
    workload = monitoring + terms.conflict * np.bincount(around[~junction, 0], minlength=count)
    sizes = (around >= 0).sum(axis=1)
    labels = ("a conflict",) * len(around)
    prices = np.where(junction, tracks.conflicts["price"], terms.violation)
    clearances = Clearances(offsets_of(sizes), around[around >= 0], prices, labels, int(junction.sum()))

    touching = _touching(blocks.tree, blocks.pieces, blocks.edges, latitude, count)
    edges = np.argwhere(touching >= 0)
    window = Window(tracks.start, tracks.end)
    return BlockGraph(
        window, workload, edges, paths, clearances, touching[touching >= 0], _seam_prices(blocks.seams, terms)
    )


def _seam_prices(seams: Records, terms: Terms) -> Floats:
    """A wall brings corners and a level cut a volume, on both sides. Polishing wins some of that back."""
    return np.where(seams["kind"] == LEVEL, terms.volume, 2 * terms.corner)


@compiled_in_place
def _divide(tree: Tree, pieces: Records, edges: Records, cut: Records) -> None:
    for piece in pieces:
        least = most = 0.0
        for edge in edges[piece.first : piece.last]:
            away = beyond(cut, edge.x0, edge.y0)
            least, most = min(least, away), max(most, away)
        through = (
            piece.lower < cut.band < piece.upper if cut.kind == LEVEL else min(most, -least) > _SLIVER_NM
        )
        if through and tree[piece.node].kind < WALL:
            cut_off(tree, piece.node, cut, piece.sector, True)
            tree[piece.node].sector = cut.sector
    renew_masks(tree)


@compiled
def _blocks_around(tree: Tree, conflicts: Records, distance: float) -> Ints:
    """For each conflict a row of the blocks near it, its own first, filled up with -1."""
    around = np.full((len(conflicts), len(tree)), -1)
    for index, conflict in enumerate(conflicts):
        row = around[index]
        for place in range(cells_near(tree, conflict, distance, row)):
            row[place] = tree[row[place]].sector
    return around


@compiled
def _touching(tree: Tree, pieces: Records, edges: Records, latitude: float, blocks: int) -> Ints:
    """The seam between each two blocks, lower number first, or -1 where they do not touch."""
    seams = np.full((blocks, blocks), -1)
    for piece in pieces:
        find_middle(edges, piece, latitude, 1e-3)
    for piece in pieces:
        for other in pieces:
            if piece.sector < other.sector and (
                shared_wall(edges, piece, other) > 1e-6 or are_stacked(edges, piece, other)
            ):
                between = piece.node
                while not is_under(tree, other.node, between):
                    between = tree[between].parent
                seams[piece.sector, other.sector] = tree[between].sector
    return seams
