"""The shapes of a tree's cells, without building a polygon.

A region is an unordered run of directed edges. That is enough to cut it, measure it and see what it
touches, in microseconds and for any outline, concave or with holes.
"""

import math
from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Record, Records, bit, compiled_in_place, count_bits, record_type
from sectord.graph.cells.ground import EDGE, OUTLINE, Outline
from sectord.graph.cells.tree import LEAF, LEVEL, ROOT, Tree, beyond

PIECE = record_type("node sector first last lower upper fragments part", "x y clearance elongation")
"""What a node holds of one layer of the airspace: a run of edges and a run of bands. `fragments` counts
what walls have cut off on the way to it. The fields after it are for those who measure it."""

_INSET_NM = 0.1


class Pieces(NamedTuple):
    """Room for the pieces of a tree."""

    pieces: Records
    edges: Records
    pending: Records
    crossings: Floats


def room_for_pieces(tree: Tree, outline: Outline) -> Pieces:
    most = len(tree) * len(outline.layers)
    # A wall leaves on each side at most the edges that it found, and a chord for every second one.
    edges = np.empty(
        len(tree) * (2 * len(outline.edges) + len(outline.layers) * len(tree)) + len(outline.edges), EDGE
    )
    crossings = np.empty((2, 2 * len(outline.edges) + len(tree)))
    return Pieces(np.empty(most, PIECE), edges, np.empty(most + 1, PIECE), crossings)


@compiled_in_place
def cut_pieces(tree: Tree, outline: Outline, mask: int, room: Pieces) -> int:
    """Write the pieces of the sectors in a mask to `room`, and return their number."""
    pending, count, free = room.pending, 0, len(outline.edges)
    for index in range(free):
        room.edges[index] = outline.edges[index]
    for layer in outline.layers:
        whole = pending[0]
        whole.node, whole.first, whole.last = ROOT, layer.first, layer.last
        whole.lower, whole.upper, whole.fragments = layer.lower, layer.upper, 0
        top = 0
        while top >= 0:
            piece, node = pending[top], tree[pending[top].node]
            if not node.mask & mask or piece.first == piece.last or piece.lower >= piece.upper:
                top -= 1
            elif node.kind == LEAF:
                piece.sector = node.sector
                room.pieces[count] = piece
                count, top = count + 1, top - 1
            else:
                top += 1
                pending[top] = piece
                free = _narrow_down(tree, piece, False, mask, room, free)
                free = _narrow_down(tree, pending[top], True, mask, room, free)
    return count


@compiled_in_place
def _narrow_down(tree: Tree, piece: Record, high: bool, mask: int, room: Pieces, free: int) -> int:
    """Make a cut's piece into that of one of its sides. Returns the first edge that is still free."""
    wall = piece.node
    cut = tree[wall]
    piece.node = cut.high if high else cut.low
    if cut.kind == LEVEL:
        if high:
            piece.lower = max(piece.lower, cut.band)
        else:
            piece.upper = min(piece.upper, cut.band)
    elif tree[piece.node].mask & mask:
        last, chords, rings = _clip_edges(room.edges, piece, cut, high, room.crossings, free)
        piece.first, piece.last = free, last + chords
        _add_chords(room.edges[last:], cut, wall, room.crossings, chords)
        piece.fragments += abs(chords - _join_rings(room.edges[free:last], rings))
        return int(piece.last)
    return free


@compiled_in_place
def _clip_edges(
    edges: Records, piece: Record, wall: Record, high: bool, crossings: Floats, free: int
) -> tuple[int, int, int]:
    """Copy what lies on one side of a wall, and note how far along it the edges go out and come in."""
    outs = ins = rings = 0
    for index in range(piece.first, piece.last):
        edge = edges[index]
        from_start, from_end = beyond(wall, edge.x0, edge.y0), beyond(wall, edge.x1, edge.y1)
        starts_inside, ends_inside = (from_start >= 0) == high, (from_end >= 0) == high
        if starts_inside or ends_inside:
            edges[free] = edge
            kept = edges[free]
            free += 1
            if starts_inside != ends_inside:
                share = from_start / (from_start - from_end)
                x, y = edge.x0 + share * (edge.x1 - edge.x0), edge.y0 + share * (edge.y1 - edge.y0)
                rings |= bit(edge.ring)
                if starts_inside:
                    kept.x1, kept.y1, crossings[0, outs] = x, y, wall.nx * y - wall.ny * x
                    outs += 1
                else:
                    kept.x0, kept.y0, crossings[1, ins] = x, y, wall.nx * y - wall.ny * x
                    ins += 1
    return free, min(outs, ins), rings


@compiled_in_place
def _add_chords(edges: Records, wall: Record, node: int, crossings: Floats, chords: int) -> None:
    """Close a clipped region along the wall: from each place where an edge goes out to the next way in."""
    for places in (crossings[0], crossings[1]):
        for done in range(1, chords):
            while done > 0 and places[done - 1] > places[done]:
                places[done - 1], places[done] = places[done], places[done - 1]
                done -= 1
    foot_x, foot_y = wall.nx * wall.offset, wall.ny * wall.offset
    for index in range(chords):
        chord = edges[index]
        chord.wall, chord.ring = node, 0
        chord.x0, chord.y0 = foot_x - wall.ny * crossings[0, index], foot_y + wall.nx * crossings[0, index]
        chord.x1, chord.y1 = foot_x - wall.ny * crossings[1, index], foot_y + wall.nx * crossings[1, index]


@compiled_in_place
def _join_rings(edges: Records, rings: int) -> int:
    """Make the holes that a wall went through part of the outer ring, and count the rings that it met.

    A wall halves a region only if it has one chord for each of them. Any further chord cuts off a fragment,
    and one fewer means that the wall runs along an edge, where rounding decides the shape.
    """
    if rings > 1:
        for edge in edges:
            if rings & bit(edge.ring):
                edge.ring = 0
    return count_bits(rings)


@compiled_in_place
def holds(edges: Records, piece: Record, x: float, y: float) -> bool:
    inside = False
    for edge in edges[piece.first : piece.last]:
        if (edge.y0 > y) != (edge.y1 > y):
            inside ^= x < edge.x0 + (y - edge.y0) * (edge.x1 - edge.x0) / (edge.y1 - edge.y0)
    return inside


@compiled_in_place
def shared_wall(edges: Records, piece: Record, other: Record) -> float:
    """The length of wall between two pieces that share a band."""
    length = 0.0
    if max(piece.lower, other.lower) < min(piece.upper, other.upper):
        for edge in edges[piece.first : piece.last]:
            if edge.wall == OUTLINE:
                continue
            dx, dy = edge.x1 - edge.x0, edge.y1 - edge.y0
            own = math.sqrt(dx * dx + dy * dy) + 1e-12
            for facing in edges[other.first : other.last]:
                if facing.wall == edge.wall:
                    # Facing edges run against each other; those of one side give a negative overlap.
                    begin = ((facing.x1 - edge.x0) * dx + (facing.y1 - edge.y0) * dy) / own
                    end = ((facing.x0 - edge.x0) * dx + (facing.y0 - edge.y0) * dy) / own
                    length += max(min(end, own) - max(begin, 0.0), 0.0)
    return length


@compiled_in_place
def are_stacked(edges: Records, piece: Record, other: Record) -> bool:
    """Whether one piece lies on another: by its middle, or by any of its rim if both are of one cell."""
    if piece.upper != other.lower and other.upper != piece.lower:
        return False
    if holds(edges, other, piece.x, piece.y) or holds(edges, piece, other.x, other.y):
        return True
    return piece.node == other.node and (
        _reaches_into(edges, piece, other) or _reaches_into(edges, other, piece)
    )


@compiled_in_place
def _reaches_into(edges: Records, piece: Record, other: Record) -> bool:
    for edge in edges[piece.first : piece.last]:
        dx, dy = edge.x1 - edge.x0, edge.y1 - edge.y0
        inset = _INSET_NM / (math.sqrt(dx * dx + dy * dy) + 1e-12)
        for share in (0.02, 0.5, 0.98):
            if holds(edges, other, edge.x0 + share * dx - inset * dy, edge.y0 + share * dy + inset * dx):
                return True
    return False
