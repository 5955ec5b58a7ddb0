"""Boundaries from a partition of a route network."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np
import shapely

from sectord.airspace.volumes import Volume, dissolve
from sectord.arrays import Floats, Ints
from sectord.graph.block_graph import BlockPaths, Partition
from sectord.graph.block_map import Shapes, unite
from sectord.graph.from_blocks import circles
from sectord.graph.routes.blocks import RouteBlocks
from sectord.graph.routes.slabs import SectorVolumes
from sectord.graph.routes.straighten import straighten, walls_between
from sectord.workload.demand import Demand
from sectord.workload.positions import positions_at
from sectord.workload.prisms import OUTSIDE, locate


class Fidelity(Enum):
    """What a wall keeps to, from the simplest to the truest. Each includes those before it."""

    CONFLICTS = "the side of each vertex, and the distance from conflicts"
    JUNCTIONS = "the distance from vertices where flows meet"
    NEAR_MIDDLE = "a crossing near the middle of each edge"
    NEARER_MIDDLE = "a crossing nearer to the middle"
    MIDDLE = "a crossing at the middle"
    TERRITORIES = "every corner of the territories"


_PLAY = {Fidelity.NEAR_MIDDLE: 0.3, Fidelity.NEARER_MIDDLE: 0.12, Fidelity.MIDDLE: 0.02}
"""How far a wall may slide along a route from the middle of an edge, as a share of the stay in a block."""
_RING_CORNERS = 12
_ROUNDING_DEGREES = 3e-7


@dataclass(frozen=True, eq=False)
class _Slab:
    number: int
    volumes: tuple[Volume, ...]
    sectors: Ints
    regions: Shapes
    """Of each of `sectors`, as seen from above."""
    walls: list[Floats]


def draw_routes(
    blocks: RouteBlocks, partition: Partition, paths: BlockPaths, demand: Demand, distance_nm: float,
    fidelities: Iterable[Fidelity] = Fidelity,
) -> Iterator[SectorVolumes]:  # fmt: skip
    """Ways to draw a partition. In all, each vertex is in its sector and only cut edges are crossed, once.

    The simpler a wall, the further from the middle it may cross an edge, which shifts some workload.
    """
    slabs = [_lay_slab(blocks, partition, number) for number in np.unique(blocks.slab).tolist()]
    conflicts = np.column_stack(
        [demand.conflicts.longitude, demand.conflicts.latitude, demand.conflicts.level]
    )
    for fidelity in fidelities:
        if fidelity is Fidelity.TERRITORIES:
            yield [_tidy(volumes) for volumes in blocks.block_map.draw(partition)]
            continue
        places = [blocks.anchors, _rings(blocks, slabs, conflicts, distance_nm)]
        if fidelity is not Fidelity.CONFLICTS:
            places.append(_rings(blocks, slabs, blocks.network.junction_places, distance_nm))
        if fidelity in _PLAY:
            places.append(_gates(paths, demand, _PLAY[fidelity]))
        kept = np.vstack(places)
        slab_of = _slab_at(blocks, kept)
        sectors: list[list[Volume]] = [[] for _ in range(partition.max() + 1)]
        for slab in slabs:
            for sector, volume in _volumes(slab, kept[slab_of == slab.number, :2]):
                sectors[sector].append(volume)
        if all(sectors):
            yield [_tidy(dissolve(volumes)) for volumes in sectors]


def _lay_slab(blocks: RouteBlocks, partition: Partition, number: int) -> _Slab:
    block_map = blocks.block_map
    within = (block_map.block != OUTSIDE) & (blocks.slab[block_map.block] == number)
    label = np.where(within, partition[block_map.block], OUTSIDE).max(axis=1)
    sectors = np.unique(label[label != OUTSIDE])
    regions = np.array([shapely.union_all(block_map.faces[label == sector]) for sector in sectors], object)
    return _Slab(
        number, unite(block_map.faces, block_map.levels, within), sectors, regions, walls_between(regions)
    )


def _volumes(slab: _Slab, kept: Floats) -> Iterator[tuple[int, Volume]]:
    faces, region = straighten(slab.regions, slab.walls, np.unique(kept.round(6), axis=0))
    for face, sector in zip(faces, slab.sectors[region].tolist(), strict=True):
        for layer in slab.volumes:
            part = face if len(slab.volumes) == 1 else face.intersection(layer.polygon)
            for polygon in shapely.get_parts(part):
                if polygon.area > _ROUNDING_DEGREES * polygon.length:
                    yield sector, Volume(polygon, layer.lower, layer.upper)


def _tidy(volumes: tuple[Volume, ...]) -> tuple[Volume, ...]:
    """Without the corners that the territories left on straight walls."""
    return tuple(Volume(v.polygon.simplify(_ROUNDING_DEGREES), v.lower, v.upper) for v in volumes)


def _slab_at(blocks: RouteBlocks, places: Floats) -> Ints:
    block = locate(blocks.block_map.prisms, *places.T.copy())
    return np.where(block == OUTSIDE, OUTSIDE, blocks.slab[block])


def _rings(blocks: RouteBlocks, slabs: list[_Slab], centres: Floats, radius_nm: float) -> Floats:
    """Places all around those centres that the partition keeps clear of its walls."""
    rings = circles(centres[:, :2], 1.03 * radius_nm, _RING_CORNERS)
    discs = shapely.polygons(circles(centres[:, :2], radius_nm))
    slab_of, clear = _slab_at(blocks, centres), np.zeros(len(centres), bool)
    for slab in slabs:
        walls = shapely.MultiLineString(slab.walls)
        clear |= (slab_of == slab.number) & ~shapely.intersects(discs, walls)
    return np.column_stack([rings[clear].reshape(-1, 2), np.repeat(centres[clear, 2], _RING_CORNERS)])


def _gates(paths: BlockPaths, demand: Demand, play: float) -> Floats:
    """Where each flight is soon after it enters a block, and shortly before it leaves."""
    passage = np.repeat(np.arange(len(paths.offsets) - 1), np.diff(paths.offsets))
    last = paths.leave - 1
    inset = play * (last - paths.enter)
    times = np.concatenate([paths.enter + inset, last - inset])
    return np.column_stack(positions_at(demand.passages, np.tile(passage, 2), times))
