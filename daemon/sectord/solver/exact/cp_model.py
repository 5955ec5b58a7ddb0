"""The CP model of a region of the graph: each rank of the cost as a sum over its variables."""

from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cached_property

import numpy as np

from sectord.graph.block_graph import NO_SEAM, Partition
from sectord.solver.exact.assignment import Assignment, Node, Region
from sectord.solver.exact.problem import PER_SHARE, PartitionProblem
from sectord.solver.exact.state import state_of
from sectord.solver.exact.violations import Breach, find_breaches
from sectord.solver.formula import TRUE, Formula, Terms


class Model:
    """Breaches and price leave out what the region cannot change. Connectivity is for the caller to add.

    Occupancy is counted only at the `watched` moments: few of them ever matter.
    """

    def __init__(
        self, problem: PartitionProblem, partition: Partition, region: Region, watched: Collection[int]
    ) -> None:
        self.problem = problem
        self.formula = Formula()
        self.assignment = Assignment(self.formula, partition, region)
        self._region = region
        self._watched = sorted(watched)
        self._state = state_of(problem, partition)
        self._flows = self._count_flows()
        tables = problem.tables
        self._most_work = int(tables.work.sum()) + problem.rules.coordination * len(tables.flows.items)
        self._loads = [self._load(sector) for sector in range(problem.sectors)]

    def overload(self, *, allowed: bool) -> Terms:
        rules = self.problem.rules
        terms = []
        for sector in self._region.sectors:
            terms += self._excess(
                1, [[self._loads[sector], (-rules.capacity, TRUE)]], self._most_work, allowed
            )
            crowds = [self._crowd(sector, moment) for moment in self._watched]
            terms += self._excess(rules.crowding, crowds, len(self._state.violations), allowed)
        return terms

    def imbalance(self, *, allowed: bool) -> Terms:
        formula, rules = self.formula, self.problem.rules
        total = formula.total(self._loads, 0, self._most_work)
        quiet = formula.boolean(bool(self._state.load.max() < rules.quiet))
        terms = []
        for load in self._loads:
            formula.bound([load], most=rules.quiet - 1, given=quiet)
            scaled = PER_SHARE * rules.sectors * load[0]
            sides = [
                [(sign * scaled, load[1]), (-sign * PER_SHARE - rules.tolerance, total)] for sign in (1, -1)
            ]
            terms += self._excess(
                1, sides, PER_SHARE * rules.sectors * self._most_work, allowed, given=~quiet
            )
        return terms

    @cached_property
    def breaches(self) -> list[Breach]:
        return find_breaches(self.problem, self.assignment)

    def violations(self) -> Terms:
        return [(breach.violations, breach.times) for breach in self.breaches]

    def price(self) -> Terms:
        tables, assignment = self.problem.tables, self.assignment
        terms = [(breach.price, breach.times) for breach in self.breaches]
        terms += [(self.problem.rules.handoff * n, assignment.cut(*pair)) for pair, n in self._flows.items()]
        terms += [
            (prices[sector], assignment.inside(block, sector))
            for block, prices in zip(
                self._region.blocks.tolist(), tables.change[self._region.blocks].tolist(), strict=True
            )
            for sector in self._region.sectors
        ]
        return terms + self._seams()

    def _excess(self, factor: int, sums: list[Terms], most: int, allowed: bool, given: int = TRUE) -> Terms:
        """By how much the greatest of some sums is above zero; or else forbid that it is."""
        if allowed and sums:
            return [(factor, self.formula.surplus(sums, most, given=given))]
        for terms in sums:
            self.formula.bound(terms, most=0, given=given)
        return []

    def _count_flows(self) -> Counter[tuple[Node, Node]]:
        """The steps in the window between each free block and each other node."""
        flows, node = self.problem.tables.flows, self.assignment.node
        here, there = np.repeat(node, np.diff(flows.offsets)), node[flows.items]
        once = (here >= 0) & (there < here)
        return Counter(zip(here[once].tolist(), there[once].tolist(), strict=True))

    def _load(self, sector: int) -> tuple[int, int]:
        load = int(self._state.load[sector])
        if sector not in self._region.sectors:
            return load, TRUE
        assignment, blocks = self.assignment, self._region.blocks
        work, coordination = self.problem.tables.work[blocks].tolist(), self.problem.rules.coordination
        terms = [
            (w, assignment.inside(block, sector)) for block, w in zip(blocks.tolist(), work, strict=True)
        ]
        terms += [(coordination * n, assignment.border(*pair, sector)) for pair, n in self._flows.items()]
        fixed = load - self.formula.hint_of(terms)
        return 1, self.formula.total([*terms, (fixed, TRUE)], 0, self._most_work)

    def _crowd(self, sector: int, moment: int) -> Terms:
        """The aircraft over the limit."""
        blocks = self._region.blocks
        present = zip(self.problem.tables.presence[blocks, moment].tolist(), blocks.tolist(), strict=True)
        terms = [(aircraft, self.assignment.inside(block, sector)) for aircraft, block in present if aircraft]
        fixed = int(self._state.aircraft[sector, moment]) - self.formula.hint_of(terms)
        return [*terms, (fixed - self.problem.rules.occupancy, TRUE)]

    def _seams(self) -> Terms:
        graph, prices = self.problem.graph, self.problem.tables.seam_price.tolist()
        ends = np.sort(self.assignment.node[graph.edges].reshape(-1, 2), axis=1)
        apart = (graph.seam != NO_SEAM) & (ends[:, 0] != ends[:, 1])
        pairs: defaultdict[int, set[tuple[Node, Node]]] = defaultdict(set)
        for seam, (one, other) in zip(graph.seam[apart].tolist(), ends[apart].tolist(), strict=True):
            pairs[seam].add((one, other))
        return [
            (prices[seam], self.assignment.any_cut(along)) for seam, along in pairs.items() if prices[seam]
        ]
