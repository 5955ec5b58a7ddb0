"""Cut trees for sectors that are given otherwise: as a partition of cell blocks, or as polygons."""

import numpy as np
import shapely

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Floats, Records, compiled
from sectord.boundaries.fit import MARK, fit_tree
from sectord.graph.block_graph import Partition
from sectord.graph.cells.blocks import CellBlocks
from sectord.graph.cells.ground import Ground, grid_within
from sectord.graph.cells.tree import LEVEL, NODE, WALL, Tree, leaves_of

_CELLS_PER_SECTOR = 4
_INSET = 0.01
_OUTLINE_DEGREES = 1e-4
_GRID_POINTS = 40
_MOST_WALLS = 12
"""Of one volume. The longest say enough of a jagged outline."""


def tree_of_partition(blocks: CellBlocks, partition: Partition) -> Tree | None:
    """The tree of exactly this partition, with the seams that it needs; or none if that has lost a sector."""
    marks = _mark_corners(blocks.pieces, blocks.edges, partition)
    return _fit_all(marks, blocks.seams, int(partition.max()) + 1)


def tree_of_sectors(sectors: Sectors, ground: Ground) -> Tree | None:
    """The tree of these sectors, or else one that is close; none if that has lost a sector."""
    levels = np.zeros(np.count_nonzero(ground.outline.cuttable), NODE)
    levels["kind"], levels["band"] = LEVEL, np.flatnonzero(ground.outline.cuttable)
    marks, cuts = [], [levels]
    for sector, volumes in enumerate(sectors.values()):
        for volume in volumes:
            walls = _walls_of(volume, ground)
            marks.append(_mark_volume(volume, walls, sector, ground))
            cuts.append(_cuts_along(walls))
    return _fit_all(np.concatenate(marks).astype(MARK), np.concatenate(cuts).astype(NODE), len(sectors))


def _fit_all(marks: Records, cuts: Records, sectors: int) -> Tree | None:
    tree = fit_tree(marks, cuts, sectors, _CELLS_PER_SECTOR * sectors)
    return tree if len(set(tree["sector"][leaves_of(tree)])) == sectors else None


@compiled
def _mark_corners(pieces: Records, edges: Records, partition: Partition) -> Records:
    """Cells are convex, so one that holds a block's corners, top and bottom, holds the block."""
    marks, count = np.zeros(2 * (pieces.last - pieces.first).sum(), MARK), 0
    for piece in pieces:
        for edge in edges[piece.first : piece.last]:
            for band in (piece.lower, piece.upper - 1):
                mark = marks[count]
                mark.x, mark.y = (
                    edge.x0 + _INSET * (piece.x - edge.x0),
                    edge.y0 + _INSET * (piece.y - edge.y0),
                )
                mark.band, mark.sector = band, partition[piece.sector]
                count += 1
    return marks


def _walls_of(volume: Volume, ground: Ground) -> Floats:
    """The longest sides off the airspace's outline, as [wall, end, x or y], with the volume on the left."""
    ring = shapely.get_coordinates(shapely.orient_polygons(volume.polygon).exterior)
    middles = shapely.points((ring[1:] + ring[:-1]) / 2)
    outline = shapely.union_all(
        [layer.polygon.boundary for layer in ground.airspace.layers if layer.spans(volume.lower)]
    )
    corners = np.column_stack(ground.plane.project(*ring.T))
    walls = np.stack([corners[:-1], corners[1:]], axis=1)[
        shapely.distance(middles, outline) > _OUTLINE_DEGREES
    ]
    lengths = np.linalg.norm(walls[:, 1] - walls[:, 0], axis=1)
    longest: Floats = walls[np.argsort(-lengths)[: min(_MOST_WALLS, np.count_nonzero(lengths > _INSET))]]
    return longest


def _normals(walls: Floats) -> Floats:
    along = walls[:, 1] - walls[:, 0]
    left: Floats = along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1, keepdims=True)
    return left


def _cuts_along(walls: Floats) -> Records:
    cuts, normals = np.zeros(len(walls), NODE), _normals(walls)
    cuts["kind"], cuts["offset"] = WALL, (normals * walls[:, 0]).sum(axis=1)
    cuts["nx"], cuts["ny"] = normals.T
    return cuts


def _mark_volume(volume: Volume, walls: Floats, sector: int, ground: Ground) -> Records:
    """Marks just inside each wall and all over the volume, at its lowest band and its highest."""
    places = [np.column_stack(ground.plane.project(*grid_within(volume.polygon, _GRID_POINTS).T))]
    for share in (0.1, 0.5, 0.9):
        places.append(walls[:, 0] + share * (walls[:, 1] - walls[:, 0]) + _INSET * _normals(walls))
    inset = min(4.9, (volume.upper - volume.lower) / 2)
    bands = ground.band_of(np.array([volume.lower + inset, volume.upper - inset]))
    x, y = np.vstack(places).T
    marks = np.zeros((len(bands), len(x)), MARK)
    marks["x"], marks["y"], marks["band"], marks["sector"] = x, y, bands[:, None], sector
    return marks.ravel()
