"""Small block graphs: made by hand, or seeded at random."""

import networkx as nx
import numpy as np

from sectord.arrays import offsets_of
from sectord.graph.block_graph import NO_SEAM, BlockGraph, BlockPaths, KeptTogether
from sectord.settings import Settings
from sectord.solver.exact.problem import PartitionProblem
from sectord.windows import Window

WINDOW = Window(0.0, 3600.0)


def graph_of(workload, edges=None, paths=(), groups=(), seams=None, seam_cost=(), advisory=0):
    """Blocks in a row unless edges are given. A path is `(enter, [(block, seconds), ...])`."""
    edges = [(i, i + 1) for i in range(len(workload) - 1)] if edges is None else edges
    times = [enter + np.cumsum([0.0, *(seconds for _, seconds in stays)]) for enter, stays in paths]
    return BlockGraph(
        WINDOW,
        np.array(workload, float),
        np.array(edges, int).reshape(-1, 2),
        BlockPaths(
            offsets_of(np.array([len(stays) for _, stays in paths], int)),
            np.array([block for _, stays in paths for block, _ in stays], int),
            np.concatenate([[], *(each[:-1] for each in times)]),
            np.concatenate([[], *(each[1:] for each in times)]),
            tuple(f"F{number}" for number in range(len(paths))),
        ),
        KeptTogether(
            offsets_of(np.array([len(blocks) for blocks in groups], int)),
            np.array([block for blocks in groups for block in blocks], int),
            np.full(len(groups), 5.0),
            tuple(f"C{number}" for number in range(len(groups))),
            advisory,
        ),
        np.array([NO_SEAM] * len(edges) if seams is None else seams, int),
        np.array(seam_cost, float),
    )


def random_case(seed, blocks=None, strict=False):
    """A problem in which any of the limits may bind, its settings and change costs, and a connected start."""
    random = np.random.default_rng(seed)
    blocks = blocks or int(random.integers(4, 9))
    sectors = int(random.choice([2, 3, 3]) if blocks != 8 else 2)
    network = nx.random_labeled_tree(blocks, seed=seed)
    start = _cut_tree(network, sectors, random)
    network.add_edges_from(random.choice(blocks, 2, replace=False).tolist() for _ in range(blocks // 2))
    graph = graph_of(
        random.integers(0, 300, blocks) * random.choice([3, 8, 13]) * sectors // blocks,
        list(network.edges),
        [_random_path(network, random) for _ in range(random.integers(0, 2 * blocks))],
        [list(network.edges)[i] for i in random.integers(blocks - 1, size=random.integers(3))],
        seams=random.integers(NO_SEAM, 3, network.number_of_edges()),
        seam_cost=random.integers(0, 4, 3) * (seed % 3 == 0),
        advisory=int(random.integers(2)),
    )
    limits = {
        "occupancy": int(random.choice([2, 3, 18])),
        "imbalance": float(random.choice([0.1, 0.25, 0.5])),
    }
    settings = Settings(limits=limits, graph={"strict": strict})
    change = random.integers(0, 3, (blocks, sectors)) * float(random.random() < 0.3)
    return PartitionProblem(graph, sectors, settings, change), settings, change, start


def _cut_tree(tree, sectors, random):
    forest = tree.copy()
    forest.remove_edges_from([list(tree.edges)[i] for i in random.permutation(len(tree) - 1)[: sectors - 1]])
    start = np.zeros(len(tree), int)
    for sector, part in enumerate(nx.connected_components(forest)):
        start[list(part)] = sector
    return start


def _random_path(network, random):
    """A walk that may turn back, and may begin before the window or end after it."""
    walk = [int(random.integers(len(network)))]
    for _ in range(random.integers(5)):
        walk.append(int(random.choice(list(network[walk[-1]]))))
    enter = random.choice([-299, 1000, 3301]) + 20 * random.integers(12)
    return float(enter), [(block, float(random.choice([20, 40, 60, 200, 300]))) for block in walk]
