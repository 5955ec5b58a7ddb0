"""The whole graph of the canvas that draws freely: all its cells, divided by a few more cuts."""

import numpy as np

from sectord.boundaries.polygons import draw_sectors
from sectord.boundaries.redraw import tree_of_partition
from sectord.graph.block_graph import BlockGraph
from sectord.graph.cells.blocks import CellBlocks
from sectord.graph.cells.ground import Ground
from sectord.graph.mosaic import spots_in
from sectord.planning.whole import Whole, numbered
from sectord.settings import Settings
from sectord.workload.prisms import assign, prisms_of


def whole_of_cells(blocks: CellBlocks, graph: BlockGraph, ground: Ground, settings: Settings) -> Whole | None:
    shapes = draw_sectors(blocks.tree, ground)
    if not all(shapes):
        return None
    spots = spots_in(shapes)
    return Whole(
        "cells",
        graph,
        settings,
        np.array(blocks.partition),
        drawings=lambda partition: [
            numbered(draw_sectors(tree, ground))
            for tree in [tree_of_partition(blocks, partition)]
            if tree is not None
        ],
        read=lambda sectors: assign(prisms_of(sectors.values()), *spots.T.copy()),
        names=[f"cell {number}" for number in range(len(graph))],
        places=spots[:, :2],
        shapes=lambda: shapes,
    )
