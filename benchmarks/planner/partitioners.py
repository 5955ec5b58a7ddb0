"""METIS and KaHIP, on hexagons in level bands."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array, csr_array

from benchmarks.planner.drawings import BlockTraffic, Drawing
from benchmarks.planner.tiles import Blocks, hexagons
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.workload.demand import Passages

HEXAGON_NM = 20.0
STEP_WEIGHT = 100
"""A flight across an edge against the edge itself, whose weight of 1 keeps empty parts of sectors compact."""
SLACK = 0.08
"""How far above the mean a part may weigh. Neither library bounds the lightest part."""

Partitioner = Callable[[csr_array, Ints, int, int], Ints]
"""From a graph, the weights of its vertices, a number of parts and a seed to each vertex's part."""


def metis(graph: csr_array, weights: Ints, count: int, seed: int) -> Ints:
    import pymetis

    options = pymetis.Options(seed=seed, contig=1, ufactor=round(1000 * SLACK), ncuts=20)
    adjacency = pymetis.CSRAdjacency(graph.indptr, graph.indices)
    parts = pymetis.part_graph(
        count, adjacency, vweights=weights, eweights=graph.data, recursive=False, options=options
    )
    return np.array(parts.vertex_part)


def kahip(graph: csr_array, weights: Ints, count: int, seed: int) -> Ints:
    import kahip

    arrays = (array.tolist() for array in (weights, graph.indptr, graph.data, graph.indices))
    _, parts = kahip.kaffpa(*arrays, count, SLACK, True, seed, kahip.STRONG)
    return np.array(parts)


def hexagon_blocks(airspace: Airspace, passages: Passages) -> Blocks:
    """With a cut between each two cruise levels that are in real use."""
    low, high = np.percentile(passages.level, [3, 97])
    cuts = [float(level) for level in range(5, 1000, 10) if low < level < high]
    return Blocks(hexagons(airspace, HEXAGON_NM), cuts, airspace)


def partition_blocks(partitioner: Partitioner, traffic: BlockTraffic, count: int) -> Drawing:
    """A partitioner cannot know that a cut adds workload, so a second try is told of the first one's."""
    blocks = traffic.blocks
    if count == 1:
        return traffic.judge(np.zeros(len(blocks), np.int64))
    graph = _weighted_graph(traffic)
    first = traffic.judge(partitioner(graph, _whole(traffic.workload), count, 0))
    if first.rank[:2] == (0, 0):
        return first
    weights = _whole(traffic.workload_with_handoffs(first.partition))
    return min(first, traffic.judge(partitioner(graph, weights, count, 1)), key=lambda drawing: drawing.rank)


def _weighted_graph(traffic: BlockTraffic) -> csr_array:
    def symmetric(pairs: Ints) -> csr_array:
        one_way = coo_array((np.ones(len(pairs), np.int64), pairs.T), (len(traffic.blocks),) * 2)
        return csr_array(one_way + one_way.T)

    walls = symmetric(traffic.blocks.edges)
    return walls + walls * symmetric(traffic.steps) * STEP_WEIGHT


def _whole(seconds: Floats) -> Ints:
    """In tenths of a second, and never nothing."""
    return np.asarray(np.round(10 * seconds).clip(min=0) + 1, np.int64)
