"""A small graph's partition as a choice among whole sectors from a list. It proves far more quickly.

Prices for the blocks, from the linear relaxation, show that most sets cannot be part of a better partition.
CP-SAT chooses among the most promising ones, and then among more, until none that could matter is left out.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from sectord.arrays import Bools, Ints
from sectord.compiling import compiled
from sectord.graph.block_graph import Partition
from sectord.solver.choice.problem import Balance, Choice, Rank
from sectord.solver.choice.solving import improve
from sectord.solver.cp_sat import Stop
from sectord.solver.exact.columns import SectorColumns
from sectord.solver.exact.cost import rank
from sectord.solver.exact.cp_search import PRICE
from sectord.solver.exact.problem import PER_SHARE, PartitionProblem
from sectord.solver.formula import HUGE

_FIRST_SHORTLIST = 150
_LONGEST_SHORTLIST = 40_000
_NEW_COLUMNS = 60
_MOST_PRICINGS = 60


@dataclass(frozen=True, eq=False)
class _Columns:
    """Sets from the list, each for a kind of sector. Sectors differ in kind only by their change costs."""

    kind: Ints
    members: Bools
    load: Ints
    price: Ints


class SectorSelection:
    """`partition` must keep every limit. All prices here are doubled, as in the list."""

    def __init__(self, problem: PartitionProblem, sets: SectorColumns, partition: Partition) -> None:
        self.partition = partition
        self.bound = 0.0
        self.proved = False
        self._problem, self._sets = problem, sets
        change = 2 * problem.tables.change.T
        is_alike = (change == change[0]).all()
        self._kind_of = np.arange(len(change)) * (not is_alike)
        self._change, self._seats = change[: self._kind_of.max() + 1], np.bincount(self._kind_of)

    def optimize(self, effort: float, stop: Stop) -> None:
        floor, reduced_cost = self._relax()
        length = _FIRST_SHORTLIST
        self.bound = floor / 2
        while effort > 0 and length <= _LONGEST_SHORTLIST and not self.proved and not stop():
            useful = np.flatnonzero(reduced_cost < self._price() - floor)
            useful = useful[np.argsort(reduced_cost[useful], kind="stable")]
            shortlist = np.union1d(useful[:length], self._incumbent())
            columns = self._columns(shortlist)
            chosen = improve(self._choice(columns), np.isin(shortlist, self._incumbent())[None], effort, stop)
            effort -= chosen.effort if chosen.proved else effort
            self._adopt(columns, np.flatnonzero(chosen.scheme[0]).tolist())
            left_out = floor + reduced_cost[useful[length]] if length < len(useful) else HUGE
            self.bound = max(self.bound, min(chosen.bound, left_out) / 2)
            self.proved = chosen.proved and left_out >= self._price()
            length *= 4

    def _price(self) -> int:
        return 2 * rank(self._problem, self.partition)[PRICE]

    def _incumbent(self) -> Ints:
        """The number of a column is its kind times the number of sets, plus its row there."""
        masks, bits = self._sets.masks, 1 << np.arange(len(self._problem))
        rows = [
            (masks == bits[self.partition == sector].sum()).argmax() for sector in range(len(self._kind_of))
        ]
        return np.asarray(self._kind_of * len(masks) + rows)

    def _columns(self, numbers: Ints) -> _Columns:
        kind, row = np.divmod(numbers, len(self._sets.masks))
        members = self._sets.masks[row, None] >> np.arange(len(self._problem)) & 1 == 1
        price = self._sets.price[row] + (self._change[kind] * members).sum(axis=1)
        return _Columns(kind, members, self._sets.load[row], price)

    def _relax(self) -> tuple[int, Ints]:
        """A floor under every partition's price, and how much more than that one with each column costs.

        Both hold whatever the blocks' prices are, so the rounding in the linear program does no harm.
        """
        numbers, blocks = self._incumbent(), len(self._problem)
        best = -HUGE, np.zeros(blocks, np.int64)
        for _ in range(_MOST_PRICINGS):
            columns = self._columns(numbers)
            rows = np.vstack([columns.members.T, columns.kind == np.arange(len(self._seats))[:, None]])
            relaxed = linprog(
                columns.price, A_eq=rows, b_eq=[*[1] * blocks, *self._seats], method="highs-ipm"
            )
            if not relaxed.success:
                break
            duals = np.rint(relaxed.eqlin.marginals[:blocks]).astype(np.int64)
            floor, reduced_cost = self._reduced_costs(duals)
            best = max(best, (floor, duals), key=lambda each: each[0])
            if best[0] >= relaxed.fun - blocks * len(self._kind_of):
                break
            kinds, sets = reduced_cost.shape
            cheap = np.argpartition(reduced_cost, min(_NEW_COLUMNS, sets) - 1, axis=1)[:, :_NEW_COLUMNS]
            numbers = np.union1d(numbers, cheap + sets * np.arange(kinds)[:, None])
        floor, reduced_cost = self._reduced_costs(best[1])
        return floor, reduced_cost.ravel()

    def _reduced_costs(self, duals: Ints) -> tuple[int, Ints]:
        reduced = _sum_by_mask(self._sets.masks, self._change - duals)
        reduced += self._sets.price
        least = reduced.min(axis=1)
        reduced -= least[:, None]
        return int(duals.sum() + least @ self._seats), reduced

    def _choice(self, columns: _Columns) -> Choice:
        """Of one window. Where sectors differ in kind, each is a block too, which one set must hold."""
        rules, members = self._problem.rules, columns.members
        if len(self._seats) > 1:
            members = np.hstack([members, columns.kind[:, None] == np.arange(len(self._seats))])
        fullest = (columns.members @ self._problem.tables.presence).max(axis=1, initial=0)
        count, tolerance = np.array([rules.sectors]), np.full((1, len(members)), rules.tolerance / PER_SHARE)
        return Choice(
            edges=np.array([rules.start, rules.end]),
            members=members,
            offered=fullest[None] <= rules.occupancy,
            fewest=count,
            most=count,
            ranks=[Rank(columns.price[None])],
            balance=Balance(columns.load[None].astype(float), tolerance, quiet=np.array([rules.quiet - 1.0])),
        )

    def _adopt(self, columns: _Columns, rows: list[int]) -> None:
        vacant: defaultdict[int, list[int]] = defaultdict(list)
        for sector, kind in enumerate(self._kind_of.tolist()):
            vacant[kind].append(sector)
        found = self.partition.copy()
        for row in rows:
            found[columns.members[row]] = vacant[columns.kind[row]].pop()
        if rank(self._problem, found) < rank(self._problem, self.partition):
            self.partition = found


@compiled
def _sum_by_mask(masks: Ints, values: Ints) -> Ints:
    """For each row of values and each mask, the sum over the mask's bits; looked up a byte at a time."""
    sums = np.zeros((len(values), len(masks)), np.int64)
    table = np.zeros(256, np.int64)
    for row in range(len(values)):
        for first in range(0, values.shape[1], 8):
            for bit in range(min(8, values.shape[1] - first)):
                for lower in range(1 << bit):
                    table[1 << bit | lower] = table[lower] + values[row, first + bit]
            for place in range(len(masks)):
                sums[row, place] += table[masks[place] >> first & 255]
    return sums
