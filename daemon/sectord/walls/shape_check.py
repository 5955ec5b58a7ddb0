"""What is wrong with the shape of some cells, on the true outline and without building a polygon.

A region is an unordered run of directed edges, which is enough to cut, join and measure it in microseconds.
The tests err on the safe side, and also price long strips and sharp corners (needles). The exact polygons are
checked later, and overrule these tests.
"""

import math
from typing import NamedTuple

import numpy as np

from sectord.airspace.shapes import MIN_LEVELS, MIN_NECK_NM, MIN_WIDTH_NM
from sectord.airspace.volumes import NM_PER_DEGREE
from sectord.arrays import Floats, Record, Records
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.walls.cells import MOST_CELLS, MOST_WALLS, line_of, unsigned
from sectord.walls.space import EDGE, FEET_PER_LEVEL, OUTLINE, Space

_RADIUS_NM = 1.03 * MIN_WIDTH_NM / 2
_NECK_NM = 1.1 * MIN_NECK_NM
_CORNER_NM = 3 * MIN_NECK_NM
"""Within this distance of where a wall meets the outline, a narrow spot counts as a corner, not a neck."""
_STRIP, _STRIP_SHARE = 3.0, 0.06
"""A volume may be `_STRIP` times as long as wide. Each further width costs this share of a narrow one."""
_NEEDLE_COSINE, _NEEDLE_NM, _NEEDLE_SHARE = math.cos(math.radians(35)), 10.0, 0.8
_TRIES_ALONG = 6
_SAME_NM, _TOUCHING_NM = 1e-6, 1e-5
_HIGHEST = 2**31


class Room(NamedTuple):
    edges: Records
    """Two rows: a slab of the sector, and the one below it."""
    crossings: Floats


def room_to_check(space: Space) -> Room:
    most = (MOST_WALLS + 1) * (len(space.edges) + MOST_WALLS * len(space.layers))
    return Room(np.empty((2, MOST_CELLS * most), EDGE), np.empty((2, most)))


@compiled_in_place
def check_shape(cells: Records, space: Space, room: Room) -> tuple[int, float, int, int]:
    """Its faults, how narrow it is (1 or more if the model says so), its volumes and its corners."""
    faults = volumes = corners = below = 0
    narrow = area_below = x_below = y_below = 0.0
    level = floor = ceiling = _next_level(cells, space, -_HIGHEST)
    while level < _HIGHEST:
        above = _next_level(cells, space, level)
        edges, others = room.edges[volumes % 2], room.edges[1 - volumes % 2][:below]
        edges = edges[: _outline_at(cells, space, level, edges, room.crossings)]
        area, x, y, elongation = _moments(edges)
        differs = abs(area - area_below) + abs(x - x_below) + abs(y - y_below) > _SAME_NM
        if area > 0 and (differs or level != ceiling):
            faults += _count_parts(edges) - 1
            if volumes:
                faults += level != ceiling or not (
                    _reaches_into(edges, others) or _reaches_into(others, edges)
                )
                narrow += ceiling - floor < MIN_LEVELS * FEET_PER_LEVEL
            stretch = _stretch(space, y)
            radius = _radius(edges, x, y, stretch)
            narrow += (2 - radius / _RADIUS_NM) * (radius < _RADIUS_NM) + _STRIP_SHARE * max(
                elongation - _STRIP, 0.0
            )
            for wall in edges:
                if wall.wall != OUTLINE:
                    pinches, corner = _along_wall(edges, wall, stretch)
                    narrow, corners = narrow + pinches, corners + corner
            volumes, below, floor = volumes + 1, len(edges), level
            area_below, x_below, y_below = area, x, y
        ceiling, level = above if area > 0 else ceiling, above
    return faults + (volumes == 0), narrow + (ceiling - floor < MIN_LEVELS * FEET_PER_LEVEL), volumes, corners


@compiled_in_place
def widest_circle(cells: Records, space: Space, room: Room) -> float:
    """The radius in NM of the widest circle at any level. The search may stop at one that is wide enough."""
    level, widest = _next_level(cells, space, -_HIGHEST), 0.0
    while level < _HIGHEST:
        edges = room.edges[0][: _outline_at(cells, space, level, room.edges[0], room.crossings)]
        area, x, y, _ = _moments(edges)
        widest = max(widest, _radius(edges, x, y, _stretch(space, y))) if area > 0 else widest
        level = _next_level(cells, space, level)
    return widest


@compiled_inline
def _stretch(space: Space, y: float) -> float:
    """How much longer a mile to the east is there than on the plane."""
    return math.cos(math.radians(space.latitude + y / NM_PER_DEGREE)) / math.cos(math.radians(space.latitude))


@compiled_in_place
def _next_level(cells: Records, space: Space, level: int) -> int:
    """The next floor or ceiling above a level, or else `_HIGHEST`."""
    found = _HIGHEST
    for cell in cells:
        found = min(found, cell.lower if cell.lower > level else cell.upper if cell.upper > level else found)
    for layer in space.layers:
        found = min(
            found, layer.lower if layer.lower > level else layer.upper if layer.upper > level else found
        )
    return found


@compiled_in_place
def _outline_at(cells: Records, space: Space, level: int, edges: Records, crossings: Floats) -> int:
    count = 0
    for cell in cells:
        if cell.lower <= level < cell.upper:
            first = count
            for layer in space.layers:
                for edge in range(layer.first, layer.last if layer.lower <= level < layer.upper else 0):
                    edges[count] = space.edges[edge]
                    count += 1
            for place in range(cell.count):
                count = _clip(edges, first, count, cell.walls[place], crossings)
            count = _weld(edges, first, count) if first else count
    return count


@compiled_inline
def _clip(edges: Records, first: int, last: int, wall: int, crossings: Floats) -> int:
    """Keep what lies on a wall's side, and close it along the wall from each way out to the next way in."""
    a, b, c = line_of(wall)
    count, outs, ins = first, 0, 0
    for index in range(first, last):
        edges[count] = edges[index]
        edge = edges[count]
        start, end = a * edge.x0 + b * edge.y0 - c, a * edge.x1 + b * edge.y1 - c
        count += start > 0 or end > 0
        if (start > 0) != (end > 0):
            share = start / (start - end)
            x, y = edge.x0 + share * (edge.x1 - edge.x0), edge.y0 + share * (edge.y1 - edge.y0)
            if start > 0:
                edge.x1, edge.y1 = x, y
            else:
                edge.x0, edge.y0 = x, y
            places, place = (crossings[0], outs) if start > 0 else (crossings[1], ins)
            while place and places[place - 1] > a * y - b * x:
                places[place], place = places[place - 1], place - 1
            places[place] = a * y - b * x
            outs, ins = outs + (start > 0), ins + (end > 0)
    for index in range(min(outs, ins)):
        chord = edges[count + index]
        chord.wall = unsigned(wall)
        chord.x0, chord.y0 = a * c - b * crossings[0, index], b * c + a * crossings[0, index]
        chord.x1, chord.y1 = a * c - b * crossings[1, index], b * c + a * crossings[1, index]
    return count + min(outs, ins)


@compiled_inline
def _weld(edges: Records, first: int, last: int) -> int:
    """Take out the walls between a cell and those before it. Two edges that overlap swap their ends."""
    for one in edges[:first]:
        for other in edges[first : last if one.wall != OUTLINE else 0]:
            if other.wall == one.wall:
                dx, dy = one.x1 - one.x0, one.y1 - one.y0
                begin = (other.x1 - one.x0) * dx + (other.y1 - one.y0) * dy
                end = (other.x0 - one.x0) * dx + (other.y0 - one.y0) * dy
                if min(end, dx * dx + dy * dy) - max(begin, 0.0) > _SAME_NM:
                    one.x1, one.y1, other.x1, other.y1 = other.x1, other.y1, one.x1, one.y1
    count = 0
    for index in range(last):
        edges[count] = edges[index]
        count += _length(edges[count]) > _SAME_NM
    return count


@compiled_inline
def _length(edge: Record) -> float:
    return math.sqrt((edge.x1 - edge.x0) ** 2 + (edge.y1 - edge.y0) ** 2)


@compiled_inline
def _follows(edge: Record, other: Record) -> bool:
    return bool(abs(other.x0 - edge.x1) + abs(other.y0 - edge.y1) < _TOUCHING_NM)


@compiled_inline
def _count_parts(edges: Records) -> int:
    """The rings that wind anticlockwise. This puts the edges in their order."""
    parts, first, area = 0, 0, 0.0
    for index, edge in enumerate(edges):
        area += edge.x0 * edge.y1 - edge.x1 * edge.y0
        later = index + 1
        while later < len(edges) and not _follows(edge, edges[later]):
            later += 1
        if later == len(edges) or _follows(edge, edges[first]):
            parts, first, area = parts + (area > 0), index + 1, 0.0
        else:
            one, other = edges[index + 1], edges[later]
            one.wall, one.x0, one.y0, other.wall, other.x0, other.y0 = (
                other.wall,
                other.x0,
                other.y0,
                one.wall,
                one.x0,
                one.y0,
            )
            one.x1, one.y1, other.x1, other.y1 = other.x1, other.y1, one.x1, one.y1
    return max(parts, 1)


@compiled_inline
def _moments(edges: Records) -> tuple[float, float, float, float]:
    """The area, the centroid, and how many times as long as wide a rectangle of the same inertia would be."""
    area = x = y = xx = yy = xy = 0.0
    for edge in edges:
        x0, y0, x1, y1 = edge.x0, edge.y0, edge.x1, edge.y1
        cross = x0 * y1 - x1 * y0
        area, x, y = area + cross / 2, x + cross * (x0 + x1) / 6, y + cross * (y0 + y1) / 6
        xx += cross * (x0 * x0 + x0 * x1 + x1 * x1) / 12
        yy += cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12
        xy += cross * (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24
    if area < _SAME_NM:
        return 0.0, 0.0, 0.0, 1.0
    x, y = x / area, y / area
    xx, yy, xy = xx / area - x * x, yy / area - y * y, xy / area - x * y
    apart = math.sqrt((xx - yy) ** 2 + 4 * xy * xy)
    return area, x, y, math.sqrt((xx + yy + apart) / max(xx + yy - apart, 1e-9))


@compiled_in_place
def _encloses(edges: Records, x: float, y: float) -> bool:
    inside = False
    for edge in edges:
        if (edge.y0 > y) != (edge.y1 > y):
            inside ^= x < edge.x0 + (y - edge.y0) * (edge.x1 - edge.x0) / (edge.y1 - edge.y0)
    return inside


@compiled_in_place
def _reaches_into(edges: Records, others: Records) -> bool:
    """Whether a point a mile in from the rim of one region lies in another."""
    for edge in edges:
        dx, dy, length = edge.x1 - edge.x0, edge.y1 - edge.y0, _length(edge)
        for eighths in range(1, 8, 3):
            x, y = edge.x0 + eighths * dx / 8 - dy / length, edge.y0 + eighths * dy / 8 + dx / length
            if _encloses(others, x, y) and _encloses(edges, x, y):
                return True
    return False


@compiled_in_place
def _distance(x: float, y: float, edge: Record, stretch: float) -> float:
    """`stretch` is how many true miles a mile of x is."""
    dx, dy = (edge.x1 - edge.x0) * stretch, edge.y1 - edge.y0
    px, py = (x - edge.x0) * stretch, y - edge.y0
    along = min(max((px * dx + py * dy) / (dx * dx + dy * dy + 1e-12), 0.0), 1.0)
    return math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2)


@compiled_inline
def _radius(edges: Records, x: float, y: float, stretch: float) -> float:
    """The radius of a circle that fits in a region. It stops at the first that is wide enough."""
    west, east, south, north, widest = x, x, y, y, 0.0
    for edge in edges:
        west, east, south, north = (
            min(west, edge.x0),
            max(east, edge.x0),
            min(south, edge.y0),
            max(north, edge.y0),
        )
    for place in range(_TRIES_ALONG**2 + 1):
        nearest = math.inf if _encloses(edges, x, y) else 0.0
        for edge in edges[: len(edges) if nearest else 0]:
            nearest = min(nearest, _distance(x, y, edge, stretch))
        widest = max(widest, nearest)
        if widest >= _RADIUS_NM:
            break
        x = west + (east - west) * (place % _TRIES_ALONG + 0.5) / _TRIES_ALONG
        y = south + (north - south) * (place // _TRIES_ALONG + 0.5) / _TRIES_ALONG
    return widest


@compiled_inline
def _along_wall(edges: Records, wall: Record, stretch: float) -> tuple[float, int]:
    """The necks and needles at a wall, and whether it ends in a corner off the outline."""
    neck, needles, corner, corner_before = False, 0.0, False, False
    for edge in edges:
        corner |= edge.wall != OUTLINE and edge.wall != wall.wall and _follows(wall, edge)
        corner_before |= edge.wall != OUTLINE and edge.wall != wall.wall and _follows(edge, wall)
    near_start = _TOUCHING_NM if corner_before else _CORNER_NM
    near_end = _TOUCHING_NM if corner else _CORNER_NM
    for edge in edges:
        from_start = abs(edge.x1 - wall.x0) + abs(edge.y1 - wall.y0)
        from_end = abs(edge.x1 - wall.x1) + abs(edge.y1 - wall.y1)
        if from_start > near_start and from_end > near_end:
            neck |= _distance(edge.x1, edge.y1, wall, stretch) < _NECK_NM
        if corner and from_end > _TOUCHING_NM and not _follows(wall, edge):
            neck |= _distance(wall.x1, wall.y1, edge, stretch) < _NECK_NM
        if (_follows(edge, wall) or _follows(wall, edge)) and min(_length(wall), _length(edge)) > _NEEDLE_NM:
            against = (wall.x0 - wall.x1) * (edge.x1 - edge.x0) + (wall.y0 - wall.y1) * (edge.y1 - edge.y0)
            needles += max(against / (_length(wall) * _length(edge)) - _NEEDLE_COSINE, 0.0)
    return neck + _NEEDLE_SHARE * needles, int(corner)
