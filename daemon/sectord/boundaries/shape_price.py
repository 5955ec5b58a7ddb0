"""What is wrong with the shape of a sector, judged from its pieces.

The tests here are quick and err on the safe side. The last word belongs to the polygons.
"""

import math

from sectord.airspace.shapes import MIN_NECK_NM, MIN_WIDTH_NM
from sectord.arrays import Record, Records, bit, compiled_in_place, count_bits
from sectord.graph.cells.ground import OUTLINE, stretch_at
from sectord.graph.cells.measures import distance_to_segment, find_middle, length_of
from sectord.graph.cells.pieces import are_stacked, shared_wall
from sectord.graph.ranks import Terms

_CLEARANCE_NM = 1.03 * MIN_WIDTH_NM / 2
_NECK_NM = 1.2 * MIN_NECK_NM
_JOINT_NM = 3 * MIN_NECK_NM
"""Two cells of a sector that share less wall than this would meet in a neck."""
_JOINT_SHARE = 0.3
"""A cell too small to stand alone is only a bulge if it leans on its sector with this much of its rim."""
_STRIP = 3.0
"""A sector more elongated than this begins to be a strip."""
_STRIP_SHARE = 0.06
_NEEDLE_COSINE = math.cos(math.radians(35))
_NEEDLE_NM = 10.0
_NEEDLE_SHARE = 0.8


@compiled_in_place
def judge_shape(edges: Records, pieces: Records, latitude: float, terms: Terms) -> tuple[int, float]:
    """The number of faults in a sector of these pieces, and the price of its shape."""
    if len(pieces) == 0:
        return 1, 0.0
    faults, corners, narrowness = 0, 0, 0.0
    for piece in pieces:
        find_middle(edges, piece, latitude, _CLEARANCE_NM)
        faults += piece.fragments
    for piece in pieces:
        narrowness += _narrowness(edges, pieces, piece, stretch_at(piece.y, latitude))
        corners += _count_corners(edges[piece.first : piece.last])
    price = terms.narrow * narrowness + terms.corner * corners
    if len(pieces) > 1:
        faults += _count_parts(edges, pieces) - 1
        price += terms.volume * (_count_floors(pieces) - 1) + terms.corner * (len(pieces) - 1)
    return faults, price


@compiled_in_place
def _narrowness(edges: Records, pieces: Records, piece: Record, stretch: float) -> float:
    """1 or more for a piece that makes its sector narrow, and a fraction for a strip or a needle."""
    narrowness, leaning, joined = 0.0, 0.0, False
    for other in pieces:
        joint = shared_wall(edges, piece, other) if other.node != piece.node else 0.0
        if joint > 0:
            joined = True
            narrowness += 0.5 * (joint < _JOINT_NM)
            if other.clearance >= _CLEARANCE_NM and other.lower <= piece.lower and other.upper >= piece.upper:
                leaning += joint
    if piece.clearance < _CLEARANCE_NM:
        rim = 0.0
        for edge in edges[piece.first : piece.last]:
            rim += length_of(edge)
        if leaning >= _JOINT_SHARE * rim:
            return narrowness
        narrowness += 2 - piece.clearance / _CLEARANCE_NM
    narrowness += _STRIP_SHARE * max(piece.elongation - _STRIP, 0.0)
    for wall in edges[piece.first : piece.last]:
        if wall.wall != OUTLINE:
            narrowness += _pinches(edges[piece.first : piece.last], wall, stretch, joined)
    return narrowness


@compiled_in_place
def _pinches(edges: Records, wall: Record, stretch: float, joined: bool) -> float:
    """Necks where the outline comes close to a wall, and needles where an edge meets it at a sharp angle."""
    neck, needles = False, 0.0
    for edge in edges:
        from_start = abs(edge.x1 - wall.x0) + abs(edge.y1 - wall.y0)
        from_end = abs(edge.x1 - wall.x1) + abs(edge.y1 - wall.y1)
        if edge.wall == OUTLINE and min(from_start, from_end) > _JOINT_NM:
            neck |= distance_to_segment(edge.x1, edge.y1, wall, stretch) < _NECK_NM
        if not joined and min(from_start, abs(edge.x0 - wall.x1) + abs(edge.y0 - wall.y1)) < 1e-6:
            one, other = length_of(wall), length_of(edge)
            against = (wall.x0 - wall.x1) * (edge.x1 - edge.x0) + (wall.y0 - wall.y1) * (edge.y1 - edge.y0)
            if min(one, other) > _NEEDLE_NM:
                needles += max(against / (one * other) - _NEEDLE_COSINE, 0.0)
    return neck + _NEEDLE_SHARE * needles


@compiled_in_place
def _count_corners(edges: Records) -> int:
    corners = 0
    for wall in edges:
        if wall.wall != OUTLINE:
            for other in edges:
                corners += other.wall != OUTLINE and abs(other.x0 - wall.x1) + abs(other.y0 - wall.y1) < 1e-6
    return corners


@compiled_in_place
def _count_parts(edges: Records, pieces: Records) -> int:
    parts = len(pieces)
    for index, piece in enumerate(pieces):
        piece.part = index
        for other in pieces[:index]:
            if other.part != piece.part and (
                shared_wall(edges, piece, other) > 1 or are_stacked(edges, piece, other)
            ):
                absorbed, parts = other.part, parts - 1
                for member in pieces[:index]:
                    if member.part == absorbed:
                        member.part = piece.part
    return parts


@compiled_in_place
def _count_floors(pieces: Records) -> int:
    """The bands at which the sector's outline changes, which is how many volumes it takes."""
    levels = 0
    for piece in pieces:
        levels |= bit(piece.lower) | bit(piece.upper)
    return count_bits(levels) - 1
