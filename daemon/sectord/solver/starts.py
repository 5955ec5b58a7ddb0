"""Connected partitions to start from: grown from nothing, or split and merged from another."""

import numpy as np
from numpy.random import Generator
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sectord.arrays import Floats, Ints
from sectord.graph.block_graph import Partition


def pieces_of(edges: Ints, labels: Ints) -> Partition:
    """Number the connected pieces of equal label."""
    one, other = edges[labels[edges[:, 0]] == labels[edges[:, 1]]].T
    joined = coo_array((np.ones(len(one)), (one, other)), shape=(len(labels), len(labels)))
    return np.asarray(connected_components(joined, directed=False)[1], np.int64)


def is_connected(edges: Ints, blocks: int) -> bool:
    return not pieces_of(edges, np.zeros(blocks, np.int64)).any()


def regroup(edges: Ints, work: Floats, labels: Ints, count: int, random: Generator) -> Partition | None:
    """So many connected sectors close to the labels: light pieces are merged, and heavy ones split."""
    if not pieces_of(edges, np.zeros_like(labels)).max() < count <= len(labels):
        return None
    partition = pieces_of(edges, labels)
    while (pieces := int(partition.max()) + 1) != count:
        weight = np.bincount(partition, work + 1) * random.uniform(0.7, 1.3, pieces)
        if pieces > count:
            walls = partition[edges]
            walls = walls[walls[:, 0] != walls[:, 1]]
            kept, closed = walls[(weight[walls].sum(axis=1) + 2 * weight[walls].min(axis=1)).argmin()]
            partition[partition == closed] = kept
        else:
            members = np.flatnonzero(partition == (weight * (np.bincount(partition) > 1)).argmax())
            partition[members] = pieces + grow(edges, work, members, 2, random)
        partition = np.unique(partition, return_inverse=True)[1]
    return partition


def grow(edges: Ints, work: Floats, members: Ints, count: int, random: Generator) -> Ints:
    """Share out some connected blocks: sectors begin at random ones, and the lightest grows first."""
    neighbours: dict[int, list[int]] = {block: [] for block in members.tolist()}
    for one, other in random.permutation(edges[np.isin(edges, members).all(axis=1)]).tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    seeds = random.choice(members, count, replace=False).tolist()
    owner = {seed: sector for sector, seed in enumerate(seeds)}
    loads = {sector: work[seed] for sector, seed in enumerate(seeds)}
    frontiers = [list(neighbours[seed]) for seed in seeds]
    while loads:
        sector = min(loads, key=loads.__getitem__)
        if not frontiers[sector]:
            del loads[sector]
        elif (block := frontiers[sector].pop(0)) not in owner:
            owner[block] = sector
            loads[sector] += work[block] + 1
            frontiers[sector] += neighbours[block]
    return np.array([owner[block] for block in neighbours])
