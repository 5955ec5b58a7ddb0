"""The peers' blocks: tiles cut to the airspace, in level bands."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sectord.airspace.shapes import outline_at
from sectord.airspace.volumes import NM_PER_DEGREE, Airspace, Volume, dissolve
from sectord.arrays import Floats, Ints
from sectord.workload.prisms import prisms_of

Polygons = NDArray[np.object_]

_REACH = 1e-6  # degrees
_SPECK = 1e-4  # square degrees
_SHORTEST_WALL = 1e-3  # degrees; a shorter one does not join two blocks


class Blocks:
    def __init__(self, tiles: Polygons, cuts: Sequence[float], airspace: Airspace) -> None:
        @cache
        def layer(outline: shapely.Geometry) -> tuple[Polygons, Ints]:
            parts = shapely.get_parts(shapely.intersection(tiles, outline))
            parts = parts[shapely.area(parts) > 0]
            pairs = _overlapping(shapely.buffer(parts, _REACH, quad_segs=1), parts, _REACH * _SHORTEST_WALL)
            pairs = pairs[pairs[:, 0] < pairs[:, 1]]
            # A speck that touches nothing is left out: it is too small to be a gap, and METIS refuses it.
            kept = np.isin(np.arange(len(parts)), pairs) | (shapely.area(parts) > _SPECK)
            return parts[kept], (np.cumsum(kept) - 1)[pairs]

        @cache
        def stacked(below: shapely.Geometry, above: shapely.Geometry) -> Ints:
            return _overlapping(layer(below)[0], layer(above)[0], _SHORTEST_WALL**2)

        levels = sorted({*cuts, *(level for v in airspace.volumes for level in (v.lower, v.upper))})
        self.volumes: list[Volume] = []
        edges, below = [], None
        for lower, upper in pairwise(levels):
            outline, first = outline_at(airspace, lower), len(self.volumes)
            parts, walls = layer(outline)
            self.volumes += [Volume(part, lower, upper) for part in parts]
            edges.append(walls + first)
            if below:
                edges.append(stacked(below[0], outline) + np.array([below[1], first]))
            below = outline, first
        self.edges: Ints = np.concatenate(edges)
        """Two columns: the pairs of blocks that touch, the lower number first."""
        self.prisms = prisms_of([volume] for volume in self.volumes)

    def join_strays(self, partition: Ints, weight: Floats) -> Ints:
        """Leave each sector its heaviest piece, and give the others to the neighbour that they touch most."""
        a, b = self.edges[partition[self.edges[:, 0]] == partition[self.edges[:, 1]]].T
        count, piece = connected_components(
            coo_array((np.ones(len(a)), (a, b)), (len(self),) * 2), directed=False
        )
        sector = np.empty(count, np.int64)
        sector[piece] = partition
        heaviest_first = np.argsort(-np.bincount(piece, weight + 1e-9))
        kept = heaviest_first[np.unique(sector[heaviest_first], return_index=True)[1]]
        owner = np.full(count, -1)
        owner[kept] = np.arange(len(kept))
        near, far = piece[np.concatenate([self.edges, self.edges[:, ::-1]])].T
        while (open_to := (owner[near] < 0) & (owner[far] >= 0)).any():
            stray = near[open_to][0]
            owner[stray] = np.bincount(owner[far[open_to & (near == stray)]]).argmax()
        return np.asarray(owner[piece].clip(min=0))

    def sectors(self, partition: Ints) -> list[tuple[Volume, ...]]:
        return [
            dissolve(self.volumes[i] for i in np.flatnonzero(partition == s)) for s in np.unique(partition)
        ]

    def __len__(self) -> int:
        return len(self.volumes)


def miles_per_degree(airspace: Airspace) -> Floats:
    """Eastward and northward, in the middle of the airspace."""
    return np.array([NM_PER_DEGREE * math.cos(math.radians(airspace.footprint.centroid.y)), NM_PER_DEGREE])


def hexagons(airspace: Airspace, width_nm: float) -> Polygons:
    """Their corners lie on one lattice, so neighbours share them exactly."""
    step = width_nm * np.array([1 / 2, 1 / math.sqrt(12)]) / miles_per_degree(airspace)
    low, high = np.reshape(airspace.footprint.bounds, (2, 2))
    columns, rows = ((high - low) / step).astype(int) + 4
    centres = np.array([(x, y) for y in range(0, rows, 3) for x in range(y % 2, columns, 2)]) - 1
    corners = np.array([(0, 2), (-1, 1), (-1, -1), (0, -2), (1, -1), (1, 1)])
    return np.asarray(shapely.polygons(low + (centres[:, None] + corners + 0.3) * step))


def _overlapping(some: Polygons, others: Polygons, area: float) -> Ints:
    pairs = shapely.STRtree(others).query(some).T
    return np.asarray(
        pairs[shapely.area(shapely.intersection(some[pairs[:, 0]], others[pairs[:, 1]])) > area]
    )
