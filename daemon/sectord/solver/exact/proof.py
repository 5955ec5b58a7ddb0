"""The whole problem in one CP model, with a bound on what any partition can reach."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from ortools.sat.python import cp_model as sat

from sectord.graph.block_graph import Partition
from sectord.solver.cp_sat import Stop, never, repeatable, solve
from sectord.solver.exact.assignment import Region
from sectord.solver.exact.columns import list_columns
from sectord.solver.exact.connectivity import connect_by_trees, keep_to_groupings, number_in_order
from sectord.solver.exact.cost import PartitionCost, cost_of, rank
from sectord.solver.exact.cp_model import Model
from sectord.solver.exact.cp_search import PRICE, RANKS, RegionSearch
from sectord.solver.exact.gains import gains_of
from sectord.solver.exact.problem import PER_PRICE, PartitionProblem
from sectord.solver.exact.selection import SectorSelection

_BOUND_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class Solution:
    partition: Partition
    cost: PartitionCost
    bound: float
    """No partition has a lower price without being worse in a rank above it."""
    optimal: bool


def solve_exactly(
    problem: PartitionProblem, start: Partition, seed: int, effort: float,
    *, by_columns: bool = True, stop: Stop = never,
) -> Solution:  # fmt: skip
    """The best partition that CP-SAT finds with `effort` deterministic seconds for each rank.

    As in Trandac, Baptiste and Duong, variables and values go by their Kernighan/Lin gain in the start.
    `by_columns` lets it choose among whole sectors instead, where there are few enough to list.
    """
    whole = WholeProblem(problem, start, by_gain=True)
    run = partial(solve, parameters=_parameters(seed, by_gain=True), stop=stop)
    search = RegionSearch(problem, whole.start, whole.region, whole.complete, run)
    search.optimize(effort, RANKS[:PRICE])
    *misses, price = rank(problem, search.partition)
    worthwhile = by_columns and problem.sectors > 2 and not any(misses) and not stop()
    if worthwhile and (sets := list_columns(problem, price)):
        selection = SectorSelection(problem, sets, search.partition)
        selection.optimize(effort, stop)
        return _solution(problem, selection.partition, selection.bound, selection.proved)
    proved_above = search.proved
    search.optimize(effort * (1 - _BOUND_SHARE), [PRICE])
    if not search.proved and not stop():
        # Branching finds partitions but hardly lifts the bound. Working up from below does.
        search.run = partial(solve, parameters=_parameters(seed, by_cores=True), stop=stop)
        search.proved = proved_above
        search.optimize(effort * _BOUND_SHARE, [PRICE])
    return _solution(problem, search.partition, search.bound, search.proved)


def _parameters(seed: int, *, by_gain: bool = False, by_cores: bool = False) -> sat.SatParameters:
    parameters = repeatable(seed)
    parameters.linearization_level = 0  # with a block spread over all sectors, the relaxation cuts nothing
    parameters.optimize_with_core = by_cores
    if by_gain:
        parameters.search_branching = sat.FIXED_SEARCH
    return parameters


def _solution(problem: PartitionProblem, partition: Partition, bound: float, proved: bool) -> Solution:
    cost, least = cost_of(problem, partition), float(problem.tables.change.min(axis=1).sum())
    return Solution(partition, cost, min(max(bound, least) / PER_PRICE, cost.price), proved)


class WholeProblem:
    """What the model needs when every block is free."""

    def __init__(self, problem: PartitionProblem, start: Partition, by_gain: bool) -> None:
        self.region = Region(np.arange(len(problem)), tuple(range(problem.sectors)))
        self._by_gain = by_gain
        change = problem.tables.change
        self._interchangeable = bool((change == change[:, :1]).all())
        # The blocks that would lose most by moving are settled first: they give each sector its core.
        second_best = np.sort(gains_of(problem, start), axis=1)[:, -2:].sum(axis=1)
        self._order: list[int] = (
            np.argsort(second_best, kind="stable") if by_gain else self.region.blocks
        ).tolist()
        self.start = start
        if self._interchangeable:
            self.start = np.argsort(list(dict.fromkeys(start[self._order].tolist())))[start]
        self._gains = gains_of(problem, self.start)

    def complete(self, model: Model) -> None:
        problem, assignment = model.problem, model.assignment
        if problem.groupings is None:
            connect_by_trees(problem, assignment, self._order)
        else:
            keep_to_groupings(problem.groupings, assignment)
        if self._interchangeable:
            number_in_order(assignment, self._order)
        if self._by_gain:
            values = np.argsort(-self._gains, axis=1, kind="stable").tolist()
            model.formula.branch_on(assignment.inside(b, sector) for b in self._order for sector in values[b])
