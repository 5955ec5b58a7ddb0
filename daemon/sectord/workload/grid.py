"""A spatial index that compiled code can read: boxes, filed under each cell of a grid that they reach."""

import math
from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints, offsets_of
from sectord.compiling import compiled

_MAX_SIDE = 128
_MARGIN = 1e-7  # degrees; a box that only touches a cell is filed under it too


class Grid(NamedTuple):
    """Cell `i = row * side + column` holds `items[offsets[i]:offsets[i + 1]]`."""

    west: float
    south: float
    width: float
    height: float
    side: int
    offsets: Ints
    items: Ints


def index_boxes(boxes: Floats) -> Grid:
    """File rows of west, south, east and north. Each cell lists its boxes in their given order."""
    low, high = boxes[:, :2] - _MARGIN, boxes[:, 2:] + _MARGIN
    side = min(math.isqrt(len(boxes)) + 1, _MAX_SIDE)
    origin = low.min(axis=0)
    size = (high.max(axis=0) - origin) / side
    first, last = (np.minimum((corner - origin) / size, side - 1).astype(np.int64) for corner in (low, high))
    columns, rows = (last - first + 1).T
    item = np.repeat(np.arange(len(boxes)), columns * rows)
    row, column = np.divmod(np.arange(len(item)) - offsets_of(columns * rows)[item], columns[item])
    cell = (first[item, 1] + row) * side + first[item, 0] + column
    order = np.argsort(cell.astype(np.int16), kind="stable")  # a radix sort, for so small a type
    offsets = offsets_of(np.bincount(cell, minlength=side * side))
    return Grid(
        float(origin[0]), float(origin[1]), float(size[0]), float(size[1]), side, offsets, item[order]
    )


@compiled
def cell_of(grid: Grid, longitude: float, latitude: float) -> tuple[int, int]:
    """The column and row of a point, or of the nearest cell if it lies off the grid."""
    column = min(max((longitude - grid.west) / grid.width, 0.0), grid.side - 1.0)
    row = min(max((latitude - grid.south) / grid.height, 0.0), grid.side - 1.0)
    return int(column), int(row)
