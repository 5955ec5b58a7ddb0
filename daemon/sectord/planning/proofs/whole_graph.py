"""A window's whole block graph under some sectors: what proofs, strictness and the export work on."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.forecast.outlook import Outlook
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.block_map import BlockMap
from sectord.graph.from_blocks import graph_of
from sectord.planning.shapes import Volumes
from sectord.settings import Settings
from sectord.solver.starts import regroup
from sectord.workload.prisms import assign, prisms_of

GraphKind = Literal["cells", "routes", "blocks"]


@dataclass(frozen=True, eq=False)
class WholeGraph:
    kind: GraphKind
    block_map: BlockMap
    graph: BlockGraph
    partition: Partition
    """A connected one, as close to the sectors as the graph allows."""
    anchors: Floats
    """For each block, the longitude, latitude and level that tell which sector it is in."""
    places: Floats
    """The longitude and latitude of each block, or of its vertex."""
    drawings: Callable[[Partition], Iterable[Sequence[Volumes]]]
    """The ways to draw a partition, simplest first."""
    shape_cost: Floats | float = 0.0
    """The price of giving each block to each sector, for what that does to the sector's shape."""
    groupings: Collection[frozenset[int]] | None = None

    def read(self, sectors: Iterable[Volumes]) -> Partition:
        return assign(prisms_of(sectors), *self.anchors.T.copy())

    def is_drawn_by(self, sectors: Sequence[Volumes], partition: Partition) -> bool:
        """Whether some sectors are that partition, however they are numbered."""
        read = self.read(sectors).tolist()
        return len(set(zip(read, partition.tolist(), strict=True))) == len(set(read)) == len(sectors)


def whole_of(
    kind: GraphKind, block_map: BlockMap, outlook: Outlook, settings: Settings, sectors: Sequence[Volumes],
    seams: tuple[Ints, Floats] | None = None,
) -> WholeGraph | None:  # fmt: skip
    """For blocks that are drawn as they are."""
    graph = graph_of(block_map, outlook.demand, outlook.window, settings)
    labels = assign(prisms_of(sectors), *block_map.spots.T.copy())
    partition = regroup(block_map.edges, graph.workload, labels, len(sectors), np.random.default_rng(0))
    if partition is None:
        return None
    graph = graph if seams is None else replace(graph, seam=seams[0], seam_cost=seams[1])
    return WholeGraph(
        kind,
        block_map,
        graph,
        partition,
        block_map.spots,
        block_map.spots[:, :2],
        lambda each: [block_map.draw(each)],
    )
