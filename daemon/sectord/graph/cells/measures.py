"""How large, how long and how wide a piece is."""

import math

from sectord.arrays import Record, Records, compiled_in_place, compiled_inline
from sectord.graph.cells.ground import stretch_at
from sectord.graph.cells.pieces import holds

_TRIES_ALONG = 5


@compiled_inline
def distance_to_segment(x: float, y: float, segment: Record, stretch: float) -> float:
    """The true distance from a point to a record with the ends `x0`, `y0` and `x1`, `y1`."""
    dx, dy = (segment.x1 - segment.x0) * stretch, segment.y1 - segment.y0
    px, py = (x - segment.x0) * stretch, y - segment.y0
    along = min(max((px * dx + py * dy) / (dx * dx + dy * dy + 1e-12), 0.0), 1.0)
    return math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2)


@compiled_inline
def length_of(edge: Record) -> float:
    return math.sqrt((edge.x1 - edge.x0) ** 2 + (edge.y1 - edge.y0) ** 2)


@compiled_in_place
def moments(edges: Records, piece: Record) -> tuple[float, float, float]:
    """A piece's centroid, and how many times as long as wide a rectangle of the same inertia would be."""
    area = x = y = xx = yy = xy = 0.0
    origin_x, origin_y = edges[piece.first].x0, edges[piece.first].y0
    for edge in edges[piece.first : piece.last]:
        x0, y0, x1, y1 = edge.x0 - origin_x, edge.y0 - origin_y, edge.x1 - origin_x, edge.y1 - origin_y
        cross = x0 * y1 - x1 * y0
        area += cross / 2
        x += cross * (x0 + x1) / 6
        y += cross * (y0 + y1) / 6
        xx += cross * (x0 * x0 + x0 * x1 + x1 * x1) / 12
        yy += cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12
        xy += cross * (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24
    if area < 1e-6:
        return origin_x, origin_y, 1.0
    x, y = x / area, y / area
    xx, yy, xy = xx / area - x * x, yy / area - y * y, xy / area - x * y
    apart = math.sqrt((xx - yy) ** 2 + 4 * xy * xy)
    return origin_x + x, origin_y + y, math.sqrt((xx + yy + apart) / max(xx + yy - apart, 1e-9))


@compiled_in_place
def find_middle(edges: Records, piece: Record, latitude: float, enough: float) -> None:
    """Give a piece a point well inside it, that point's clearance, and its elongation.

    The search ends at the first point with `enough` clearance, which is nearly always the centroid.
    """
    piece.x, piece.y, piece.elongation = moments(edges, piece)
    stretch = stretch_at(piece.y, latitude)
    piece.clearance = _clearance(edges, piece, piece.x, piece.y, stretch)
    if piece.clearance >= enough:
        return
    west = east = piece.x
    south = north = piece.y
    for edge in edges[piece.first : piece.last]:
        west, east = min(west, edge.x0), max(east, edge.x0)
        south, north = min(south, edge.y0), max(north, edge.y0)
    for place in range(_TRIES_ALONG**2):
        x = west + (east - west) * (place % _TRIES_ALONG + 0.5) / _TRIES_ALONG
        y = south + (north - south) * (place // _TRIES_ALONG + 0.5) / _TRIES_ALONG
        clearance = _clearance(edges, piece, x, y, stretch)
        if clearance > piece.clearance:
            piece.x, piece.y, piece.clearance = x, y, clearance
            if clearance >= enough:
                return


@compiled_in_place
def _clearance(edges: Records, piece: Record, x: float, y: float, stretch: float) -> float:
    if not holds(edges, piece, x, y):
        return 0.0
    nearest = math.inf
    for edge in edges[piece.first : piece.last]:
        nearest = min(nearest, distance_to_segment(x, y, edge, stretch))
    return nearest
