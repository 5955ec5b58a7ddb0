"""The re-optimization loop: CP solves one region after another while the rest stays as it is."""

from collections import deque
from collections.abc import Collection
from functools import partial

import numpy as np
from ortools.sat.python import cp_model as sat

from sectord.arrays import Ints
from sectord.graph.block_graph import Partition
from sectord.solver.cp_sat import Stop, never, repeatable, solve
from sectord.solver.exact.assignment import Region
from sectord.solver.exact.connectivity import connect_to_anchors, keep_to_groupings
from sectord.solver.exact.cp_model import Model
from sectord.solver.exact.cp_search import RegionSearch
from sectord.solver.exact.problem import PartitionProblem

TRIPLE_SHARE = 0.25
"""How many of the regions take in a third sector."""


def cp_loop(
    problem: PartitionProblem,
    partition: Partition,
    seed: int,
    rounds: int = 4,
    *,
    effort: float = 0.01,
    size: int = 40,
    sectors: Collection[int] | None = None,
    stop: Stop = never,
) -> Partition:
    """A partition that is no worse, with no sector emptied or parted.

    Each round frees up to `size` blocks around the wall between neighbours among `sectors`, and gives CP-SAT
    `effort` deterministic seconds for them. Every wall has its turn before any has a second.
    """
    random = np.random.default_rng(seed)
    allowed = set(range(problem.sectors) if sectors is None else sectors)
    waiting: list[tuple[int, int]] = []
    for _ in range(rounds):
        walls = _walls(problem, partition, allowed)
        if not walls or stop():
            break
        waiting = [wall for wall in waiting if wall in walls] or list(walls)
        pair = waiting.pop(random.integers(len(waiting)))
        region = _region(problem, partition, _with_third(pair, walls, random), size, random)
        search = RegionSearch(
            problem,
            partition,
            region,
            complete=partial(_keep_whole, random=random),
            run=partial(solve, parameters=_parameters(int(random.integers(2**31)))),
        )
        search.optimize(effort)
        partition = search.partition
    return partition


def _keep_whole(model: Model, random: np.random.Generator) -> None:
    if model.problem.groupings is None:
        connect_to_anchors(model.problem, model.assignment, random)
    else:
        keep_to_groupings(model.problem.groupings, model.assignment)


def _parameters(seed: int) -> sat.SatParameters:
    """On a model this small, presolve, probing and the linear relaxation cost more than they save."""
    parameters = repeatable(seed)
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.use_sat_inprocessing = False
    parameters.linearization_level = 0
    return parameters


def _walls(problem: PartitionProblem, partition: Partition, allowed: set[int]) -> list[tuple[int, int]]:
    pairs = np.sort(partition[problem.graph.edges], axis=1)
    return sorted({(a, b) for a, b in pairs[pairs[:, 0] != pairs[:, 1]].tolist() if {a, b} <= allowed})


def _with_third(
    pair: tuple[int, int], walls: list[tuple[int, int]], random: np.random.Generator
) -> tuple[int, ...]:
    """The pair, now and then with a sector that borders on it."""
    thirds = [sector for wall in walls if set(wall) & set(pair) for sector in wall if sector not in pair]
    if thirds and random.random() < TRIPLE_SHARE:
        return (*pair, thirds[random.integers(len(thirds))])
    return pair


def _region(
    problem: PartitionProblem,
    partition: Partition,
    sectors: tuple[int, ...],
    size: int,
    random: np.random.Generator,
) -> Region:
    """The band along the walls between some sectors, or a stretch of it where the whole is too large."""
    among = np.isin(partition, sectors)
    size = size if len(sectors) == 2 else size * 2 // 3
    edges = problem.graph.edges
    cut = among[edges].all(axis=1) & (partition[edges[:, 0]] != partition[edges[:, 1]])
    wall = np.unique(edges[cut])
    neighbours, candidates = problem.neighbours, np.flatnonzero(among)
    from_wall = _steps_from(wall.tolist(), neighbours, among.tolist())
    from_spot = _steps_from([int(random.choice(wall))], neighbours, among.tolist())
    distance = 2 * from_wall + from_spot + random.random(len(problem))
    return Region(np.sort(candidates[np.argsort(distance[candidates])[:size]]), sectors)


def _steps_from(starts: list[int], neighbours: list[list[int]], among: list[bool]) -> Ints:
    far = len(among)
    steps = [far] * far
    for start in starts:
        steps[start] = 0
    queue = deque(starts)
    while queue:
        block = queue.popleft()
        for other in neighbours[block]:
            if among[other] and steps[other] == far:
                steps[other] = steps[block] + 1
                queue.append(other)
    return np.array(steps)
