"""Blocks with a shape: the airspace as faces seen from above, times bands of levels."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from sectord.airspace.shapes import GAP_DEGREES, outline_at
from sectord.airspace.volumes import Airspace, Volume, dissolve, levels_of
from sectord.arrays import Bools, Floats, Ints
from sectord.graph.block_graph import Partition
from sectord.workload.prisms import OUTSIDE, Prisms, assign, prisms_of

Shapes = NDArray[np.object_]

_GRID_DEGREES = 1e-7
"""Corners are snapped to about a centimetre, so that walls which meet do so exactly."""


@dataclass(frozen=True, eq=False)
class BlockMap:
    faces: Shapes
    """Polygons that do not overlap, and have the same corners along the walls that they share."""
    levels: Floats
    """Band `i` reaches from `levels[i]` to `levels[i + 1]`."""
    block: Ints
    """The block at each face and band, or `OUTSIDE`."""
    names: tuple[str, ...]
    least_joint: float = 0.0
    """Blocks that share less wall than this many degrees, or a narrower floor, do not count as touching."""

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def pieces(self) -> list[list[Volume]]:
        """Each block as a volume for each of its faces and bands."""
        pieces: list[list[Volume]] = [[] for _ in self.names]
        levels = self.levels.tolist()
        for face, band in np.argwhere(self.block != OUTSIDE).tolist():
            pieces[self.block[face, band]].append(Volume(self.faces[face], levels[band], levels[band + 1]))
        return pieces

    @cached_property
    def prisms(self) -> Prisms:
        return prisms_of(self.pieces)

    @cached_property
    def edges(self) -> Ints:
        """The pairs of blocks that touch."""
        one, other, length = shared_walls(self.faces)
        width = 2 * shapely.area(self.faces) / shapely.length(self.faces)
        walls = self.block[one], self.block[other], length[:, None]
        floors = self.block[:, :-1], self.block[:, 1:], width[:, None]
        a, b, joint = np.hstack([np.reshape(np.broadcast_arrays(*part), (3, -1)) for part in (walls, floors)])
        real = (a != b) & (a != OUTSIDE) & (b != OUTSIDE)
        ends = np.sort(np.column_stack([a, b])[real], axis=1).astype(np.int64)
        pairs, pair = np.unique(ends, axis=0, return_inverse=True)
        widest = np.zeros(len(pairs))
        np.maximum.at(widest, pair, joint[real])
        best = np.zeros(len(self))
        np.maximum.at(best, pairs, widest[:, None])
        # However small a block is, it touches its best neighbour.
        return np.asarray(pairs[widest >= np.minimum(self.least_joint, best[pairs].min(axis=1))])

    @cached_property
    def spots(self) -> Floats:
        """A longitude, latitude and level inside each block."""
        return spots_in(self.pieces)

    @cached_property
    def sizes(self) -> Floats:
        """Of each block, in square degrees times levels."""
        return self.summed(np.outer(shapely.area(self.faces), np.diff(self.levels)))

    def summed(self, by_face_and_band: Floats) -> Floats:
        """By block."""
        inside = self.block != OUTSIDE
        return np.bincount(self.block[inside], by_face_and_band[inside], len(self)).astype(float)

    def volumes_of(self, blocks: Iterable[int]) -> tuple[Volume, ...]:
        """The union of some blocks."""
        return unite(self.faces, self.levels, np.isin(self.block, list(blocks)))

    def draw(self, partition: Partition) -> list[tuple[Volume, ...]]:
        """The volumes of each sector."""
        return [self.volumes_of(np.flatnonzero(partition == s)) for s in range(partition.max() + 1)]

    def named(self) -> Mapping[str, tuple[Volume, ...]]:
        return {name: self.volumes_of([block]) for block, name in enumerate(self.names)}


def spots_in(groups: Iterable[Sequence[Volume]]) -> Floats:
    """A longitude, latitude and level inside each group of volumes."""
    largest = [max(volumes, key=lambda volume: volume.polygon.area) for volumes in groups]
    return np.array([(*v.polygon.point_on_surface().coords[0], (v.lower + v.upper) / 2) for v in largest])


def unite(faces: Shapes, levels: Floats, chosen: Bools) -> tuple[Volume, ...]:
    """The union of the chosen bands of the chosen faces."""
    return dissolve(
        Volume(polygon, float(levels[band]), float(levels[band + 1]))
        for band in np.flatnonzero(chosen.any(axis=0))
        for polygon in shapely.get_parts(shapely.union_all(faces[chosen[:, band]]))
    )


def faces_between(lines: Iterable[shapely.Geometry], airspace: Airspace) -> Shapes:
    """All the faces that some lines and the outlines of the airspace enclose."""
    outlines = [volume.polygon.boundary for volume in airspace.layers]
    noded = shapely.unary_union(shapely.GeometryCollection([*lines, *outlines]), grid_size=_GRID_DEGREES)
    # A geometry remembers its grid, and would round whatever is computed from it later.
    return np.asarray(shapely.from_wkb(shapely.to_wkb(shapely.get_parts(shapely.polygonize([noded])))))


def merge_alike(faces: Shapes, labels: Ints) -> tuple[Shapes, Ints]:
    """Join the faces that have the same label in every band, and drop those that are outside in all."""
    kinds, kind = np.unique(labels, axis=0, return_inverse=True)
    used = np.flatnonzero((kinds != OUTSIDE).any(axis=1))
    merged, of = shapely.get_parts(
        [shapely.union_all(faces[kind == each]) for each in used], return_index=True
    )
    return merged, kinds[used[of]]


def inside_airspace(faces: Shapes, levels: Floats, airspace: Airspace) -> Bools:
    """Whether each face belongs to the airspace in each band."""
    spots = shapely.point_on_surface(faces)
    return np.column_stack([shapely.intersects(spots, outline_at(airspace, level)) for level in levels[:-1]])


def shared_walls(faces: Shapes) -> tuple[Ints, Ints, Floats]:
    """The pairs of faces that share a wall, and its length in degrees."""
    rings, face_of_ring = shapely.get_rings(faces, return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    points = corners[:, 0] + 1j * corners[:, 1]
    sides = np.sort(np.column_stack([points[starts], points[starts + 1]]), axis=1)
    order = np.lexsort((sides[:, 1], sides[:, 0]))
    sides, face = sides[order], face_of_ring[ring[starts]][order]
    twins = np.flatnonzero((sides[1:] == sides[:-1]).all(axis=1))
    pairs, pair = np.unique(np.column_stack([face[twins], face[twins + 1]]), axis=0, return_inverse=True)
    return (
        pairs[:, 0],
        pairs[:, 1],
        np.bincount(pair, np.abs(sides[twins, 1] - sides[twins, 0])).astype(float),
    )


def block_map_of(groups: Sequence[Sequence[Volume]], airspace: Airspace) -> tuple[BlockMap, Ints]:
    """Blocks out of groups of volumes that fill the airspace, and the group that each block is a piece of."""
    pieces = [(number, volume) for number, group in enumerate(groups) for volume in group]
    levels = np.array(levels_of([*airspace.volumes, *(volume for _, volume in pieces)]), float)
    faces = faces_between([volume.polygon.boundary for _, volume in pieces], airspace)
    face, band = np.nonzero(inside_airspace(faces, levels, airspace))
    longitude, latitude = shapely.get_coordinates(shapely.point_on_surface(faces))[face].T.copy()
    owners = assign(prisms_of([volume] for _, volume in pieces), longitude, latitude, levels[band] + 0.01)
    grid = np.full((len(faces), len(levels) - 1), OUTSIDE)
    used, grid[face, band] = np.unique(owners, return_inverse=True)
    names = tuple(f"cell {number}" for number in range(len(used)))
    kept = (grid != OUTSIDE).any(axis=1)
    return BlockMap(faces[kept], levels, grid[kept], names, GAP_DEGREES), np.array(
        [pieces[piece][0] for piece in used]
    )
