"""A centre's blocks as a block_map: slivers between them are closed, and true gaps and overlaps refused."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np
import shapely

from sectord.airspace.places import format_place
from sectord.airspace.shapes import outline_at
from sectord.airspace.volumes import NM_PER_DEGREE, Airspace, Volume, levels_of
from sectord.arrays import Bools, Ints
from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.graph.block_map import (
    BlockMap,
    Shapes,
    faces_between,
    inside_airspace,
    merge_alike,
    shared_walls,
)
from sectord.graph.detached import in_one_piece_each
from sectord.workload.prisms import OUTSIDE

METRES_PER_DEGREE = 1852 * NM_PER_DEGREE
_ROUNDING_METRES = 1.0
_STRAIGHT_DEGREES = 3e-4
"""Cutting the slivers leaves corners on straight walls. Those go that span less than this, squared."""

Named = list[tuple[str, Volume]]


def fit_blocks(
    blocks: Mapping[str, tuple[Volume, ...]], airspace: Airspace, sliver_metres: float, file: str
) -> BlockMap:
    """The blocks, made to fill the airspace exactly. `file` is what messages call them."""
    # Sorted by place, a stack of blocks wins or loses the same slivers at every level.
    named = [(name, volume) for name, volumes in blocks.items() for volume in volumes]
    named.sort(key=lambda item: item[1].polygon.centroid.coords[0])
    levels = np.array(levels_of([*airspace.volumes, *(volume for _, volume in named)]), float)
    width = max(sliver_metres, _ROUNDING_METRES) / METRES_PER_DEGREE
    snug = True
    for lower, upper in pairwise(levels):
        layer = [(name, volume) for name, volume in named if volume.spans(lower)]
        for misfit, shape in _misfits(layer, outline_at(airspace, lower)):
            snug &= shape.area == 0
            if place := _wide_place(shape, width):
                raise InputError(
                    f"{file}: {misfit} near {place}, from FL{lower:g} to FL{upper:g}; "
                    f"only slivers up to {sliver_metres:g} m wide are closed (graph.sliver_metres)"
                )

    polygons = np.array([volume.polygon for _, volume in named], object)
    _, south, _, north = airspace.footprint.bounds
    reach = width / math.cos(math.radians(min(max(-south, north), 89)))
    grown = shapely.buffer(polygons, reach, join_style="mitre")
    faces = faces_between(shapely.boundary(polygons if snug else [*polygons, *grown]), airspace)
    spots, inside = shapely.point_on_surface(faces)[:, None], inside_airspace(faces, levels, airspace)
    shapely.prepare([polygons, grown])
    covers, nears = shapely.intersects(polygons, spots), shapely.intersects(grown, spots)
    numbers = np.array([*(list(blocks).index(name) for name, _ in named), OUTSIDE])
    block = np.empty(inside.shape, np.int64)
    for band, lower in enumerate(levels[:-1]):
        present = np.array([volume.spans(lower) for _, volume in named])
        block[:, band] = numbers[_share_out(faces, inside[:, band], covers & present, nears & present)]
    faces, block = merge_alike(faces, block)
    faces = shapely.coverage_simplify(faces, _STRAIGHT_DEGREES, simplify_boundary=False)
    return in_one_piece_each(BlockMap(faces, levels, block, tuple(blocks), least_joint=3 * reach), file)


def _misfits(layer: Named, outline: shapely.Geometry) -> Iterator[tuple[str, shapely.Geometry]]:
    for name, volume in layer:
        yield f"block {quote(name)} reaches out of the airspace", volume.polygon.difference(outline)
    polygons = np.array([volume.polygon for _, volume in layer], object)
    for first, second in sorted(shapely.STRtree(polygons).query(polygons).T.tolist()):
        (one, a), (other, b) = layer[first], layer[second]
        if first < second and one != other:
            yield f"blocks {quote(one)} and {quote(other)} overlap", a.polygon.intersection(b.polygon)
    yield "the blocks leave a gap", outline.difference(shapely.union_all(polygons))


def _wide_place(shape: shapely.Geometry, width: float) -> str | None:
    """Where a shape is wider than so many degrees of latitude."""
    if shape.area == 0:
        return None
    squeeze = math.cos(math.radians(shape.centroid.y))
    core = shapely.transform(shape, lambda corners: corners * (squeeze, 1)).buffer(-width / 2)
    if core.is_empty:
        return None
    spot = core.point_on_surface()
    return format_place(spot.x / squeeze, spot.y)


def _share_out(faces: Shapes, inside: Bools, covers: Bools, nears: Bools) -> Ints:
    """The volume that gets each face. Each grows into the slivers beside it, and so stays in one piece."""
    owner = np.where(inside & (covers.sum(axis=1) == 1), covers.argmax(axis=1), OUTSIDE)
    one, other, _ = shared_walls(faces)
    giver, taker = np.concatenate([one, other]), np.concatenate([other, one])
    for entitled in (covers, nears, np.ones_like(nears)):
        while True:
            open_ = (owner[giver] != OUTSIDE) & (owner[taker] == OUTSIDE) & inside[taker]
            open_ &= entitled[taker, owner[giver]]
            if not open_.any():
                break
            first = owner[giver[open_]].min()
            owner[taker[open_ & (owner[giver] == first)]] = first
    return owner
