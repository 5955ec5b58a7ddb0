"""What a partition costs, rank by rank."""

from typing import NamedTuple

import numpy as np

from sectord.graph.block_graph import Partition
from sectord.solver.exact.problem import PER_PRICE, PER_SECOND, PER_SHARE, PartitionProblem
from sectord.solver.exact.state import VIOLATIONS, Ranks, ranks_of, state_of


class PartitionCost(NamedTuple):
    """The less the better, and an earlier field outranks all that follow it."""

    overload: float
    """Seconds of work over capacity in all sectors, and a minute for each aircraft too many."""
    imbalance: float
    """Seconds by which sectors lie outside the tolerance; none while all are quiet."""
    breaches: int
    """The violations of a strict problem. Otherwise they only have their price."""
    price: float
    """Handoffs, violations, groups, seams and change, by their weights."""

    @property
    def feasible(self) -> bool:
        return self.overload == self.imbalance == self.breaches == 0


def cost_of(problem: PartitionProblem, partition: Partition) -> PartitionCost:
    overload, imbalance, breaches, price = rank(problem, partition)
    per_imbalance = PER_SECOND * PER_SHARE * problem.sectors
    return PartitionCost(overload / PER_SECOND, imbalance / per_imbalance, breaches, price / PER_PRICE)


def rank(problem: PartitionProblem, partition: Partition) -> Ranks:
    """The cost in the problem's own whole units."""
    return ranks_of(problem.rules, state_of(problem, partition))


def violations_of(problem: PartitionProblem, partition: Partition) -> int:
    return int(state_of(problem, partition).totals[VIOLATIONS])


def handoffs_of(problem: PartitionProblem, partition: Partition) -> int:
    link = state_of(problem, partition).link
    return int(link.sum() - link[np.arange(len(problem)), partition].sum()) // 2
