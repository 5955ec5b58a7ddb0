"""The volumes of a cut tree's sectors."""

from collections.abc import Iterator

import numpy as np
import shapely

from sectord.airspace.volumes import Volume, dissolve
from sectord.arrays import Floats, Record
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.tree import LEAF, LEVEL, ROOT, Tree, count_sectors

_WELD_DEGREES = 1e-7
"""Cells of one sector meet along walls that rounding has made differ by far less than this."""


def draw_sectors(tree: Tree, ground: Ground) -> list[tuple[Volume, ...]]:
    cells: list[list[Volume]] = [[] for _ in range(count_sectors(tree))]
    for sector, cell in _cells(tree, ground):
        cells[sector].append(cell)
    return [_clip(_weld(parts), ground) for parts in cells]


def _cells(tree: Tree, ground: Ground) -> Iterator[tuple[int, Volume]]:
    """Each cell, cut from a box around the airspace."""
    box = shapely.get_coordinates(ground.airspace.footprint.envelope.buffer(0.5, join_style="mitre"))[:-1]
    pending = [(ROOT, np.column_stack(ground.plane.project(*box.T)), 0, len(ground.levels) - 1)]
    while pending:
        index, corners, lower, upper = pending.pop()
        node = tree[index]
        if len(corners) < 3 or lower >= upper:
            continue
        if node["kind"] == LEAF:
            polygon = shapely.Polygon(np.column_stack(ground.plane.unproject(*corners.T)))
            if polygon.area > _WELD_DEGREES:
                yield (
                    node["sector"],
                    Volume(polygon, float(ground.levels[lower]), float(ground.levels[upper])),
                )
        elif node["kind"] == LEVEL:
            pending.append((node["low"], corners, lower, min(upper, node["band"])))
            pending.append((node["high"], corners, max(lower, node["band"]), upper))
        else:
            pending.append((node["low"], _side(corners, node, -1), lower, upper))
            pending.append((node["high"], _side(corners, node, 1), lower, upper))


def _side(corners: Floats, wall: Record, sign: int) -> Floats:
    """The corners of what lies on one side of a wall, of a convex polygon."""
    away = (sign * (corners @ (wall["nx"], wall["ny"]) - wall["offset"])).tolist()
    kept = []
    for this in range(len(corners)):
        last = this - 1
        if away[last] * away[this] < 0:
            kept.append(
                corners[last] + (corners[this] - corners[last]) * away[last] / (away[last] - away[this])
            )
        if away[this] >= 0:
            kept.append(corners[this])
    return np.array(kept)


def _weld(cells: list[Volume]) -> list[Volume]:
    if len(cells) < 2:
        return cells
    corners = shapely.multipoints(shapely.get_coordinates([cell.polygon for cell in cells]))
    snapped = [
        Volume(polygon, cell.lower, cell.upper)
        for cell in cells
        for polygon in _valid_parts(shapely.snap(cell.polygon, corners, _WELD_DEGREES))
    ]
    return [
        Volume(volume.polygon.simplify(_WELD_DEGREES), volume.lower, volume.upper)
        for volume in dissolve(snapped)
    ]


def _valid_parts(polygon: shapely.Polygon) -> list[shapely.Polygon]:
    """Snapping can fold a ring over itself, where two corners all but coincide."""
    if polygon.is_valid:
        return [polygon]
    mended = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    return [part for part in shapely.get_parts(mended) if not part.is_empty]


def _clip(volumes: list[Volume], ground: Ground) -> tuple[Volume, ...]:
    clipped = [
        Volume(polygon, max(volume.lower, layer.lower), min(volume.upper, layer.upper))
        for volume in volumes
        for layer in ground.airspace.layers
        if volume.lower < layer.upper and layer.lower < volume.upper
        for polygon in shapely.get_parts(volume.polygon.intersection(layer.polygon))
        if polygon.area > 0
    ]
    return _stack(clipped)


def _stack(volumes: list[Volume]) -> tuple[Volume, ...]:
    """Join the volumes that lie on top of each other with one outline, but for rounding."""
    stacked: list[Volume] = []
    for volume in sorted(volumes, key=lambda volume: volume.lower):
        for index, below in enumerate(stacked):
            if (
                below.upper == volume.lower
                and below.polygon.hausdorff_distance(volume.polygon) < _WELD_DEGREES
            ):
                stacked[index] = Volume(below.polygon, below.lower, volume.upper)
                break
        else:
            stacked.append(volume)
    return tuple(stacked)
