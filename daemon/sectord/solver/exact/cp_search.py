"""Solving the CP model of a region: one rank of the cost after the other."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ortools.sat.python import cp_model as sat

from sectord.graph.block_graph import Partition
from sectord.solver.exact.assignment import Region
from sectord.solver.exact.cost import rank
from sectord.solver.exact.cp_model import Model
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.state import state_of

OVERLOAD, IMBALANCE, BREACHES, PRICE = RANKS = range(4)


def crowded_moments(problem: PartitionProblem, partition: Partition, sectors: Iterable[int]) -> set[int]:
    """The fullest moment of each sector that is too full."""
    state = state_of(problem, partition)
    return {int(state.aircraft[s].argmax()) for s in sectors if state.peak[s] > problem.rules.occupancy}


@dataclass
class RegionSearch:
    """`partition` is the best so far: CP-SAT takes a hint for advice, so the incumbent is kept here."""

    problem: PartitionProblem
    partition: Partition
    region: Region
    complete: Callable[[Model], None]
    """Adds connectivity, and whatever else the caller wants, to each model."""
    run: Callable[[sat.CpModel, float], sat.CpSolverResponse]
    """Solves a model with at most so much effort."""
    proved: bool = True
    """Whether every rank so far was solved to the end."""
    bound: float = -math.inf
    """On the price in the model, among partitions that are no worse in the ranks above."""
    watched: set[int] = field(default_factory=set)

    def optimize(self, effort: float, ranks: Iterable[int] = RANKS) -> None:
        """`effort` is in CP-SAT's deterministic seconds, for each rank that needs work."""
        self.watch_crowds(self.partition)
        for level in ranks:
            if level == PRICE or rank(self.problem, self.partition)[level]:
                self._optimize_rank(level, effort)

    def watch_crowds(self, partition: Partition) -> bool:
        """Watch the moments at which a partition is too full. Says whether any of them is new."""
        known = len(self.watched)
        self.watched |= crowded_moments(self.problem, partition, self.region.sectors)
        return len(self.watched) > known

    def _optimize_rank(self, level: int, effort: float) -> None:
        while effort > 0:
            model = self._model(level)
            response = self.run(model.formula.model, effort)
            if not response.solution:
                break
            effort -= response.deterministic_time
            found = model.assignment.read(list(response.solution))
            if rank(self.problem, found) < rank(self.problem, self.partition):
                self.partition = found
            if level == PRICE:
                self.bound = max(self.bound, response.best_objective_bound)
            if not self.watch_crowds(found):
                self.proved &= response.status == sat.OPTIMAL
                return
        self.proved = False

    def _model(self, level: int) -> Model:
        """The model that minimizes one rank, and lets none above it get worse."""
        model = Model(self.problem, self.partition, self.region, self.watched)
        formula, ranks = model.formula, rank(self.problem, self.partition)
        sums = [model.overload(allowed=ranks[OVERLOAD] > 0)]
        if level >= IMBALANCE:
            sums.append(model.imbalance(allowed=ranks[IMBALANCE] > 0))
        if level >= BREACHES and self.problem.rules.strict:
            sums.append(model.violations())
        if level == PRICE:
            sums.append(model.price())
        for terms in filter(None, sums[:-1]):
            formula.bound(terms, most=formula.hint_of(terms))
        formula.minimize(sums[-1])
        self.complete(model)
        formula.suggest_hints()
        return model
