"""A last look at a window on its whole graph: the CP loop by blocks, and a proof where CP can give one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numpy.random import Generator

from sectord.graph.block_graph import Partition
from sectord.planning.drawing.regrouping import change_prices
from sectord.planning.graph_figures import Proof
from sectord.planning.loads.search import LoadSearch
from sectord.planning.loads.verdicts import Verdicts
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.shapes import Day, Division, Volumes
from sectord.planning.spaces.base import PROBES, SearchSpace, points_by_block
from sectord.settings import Settings
from sectord.solver.exact.cost import handoffs_of, violations_of
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.proof import Solution, solve_exactly

SMALL = 30
"""A graph of routes or blocks with no more blocks than this is solved exactly without being asked."""
_SMALL_EFFORT = 1.0
_ROUNDS_PER_SECTOR = 4


class Finished(NamedTuple):
    division: Division
    proof: Proof | None = None


class Merit(NamedTuple):
    """The less the better."""

    faulty: bool
    overload: float
    imbalance: float
    breaches: int
    """The violations, in a strict plan."""
    price: float
    """Of the whole day."""

    @property
    def misses(self) -> tuple[bool, float, float]:
        return self.faulty, self.overload, self.imbalance


@dataclass(frozen=True)
class Finish:
    """For one window, between the neighbours that the search gave it."""

    search: LoadSearch
    window: int
    random: Generator

    @property
    def verdicts(self) -> Verdicts:
        return self.search.start.verdicts

    @property
    def space(self) -> SearchSpace:
        return self.verdicts.pricing.space

    @property
    def present(self) -> Division:
        return self.search.day[self.window]

    def run(self) -> Finished:
        whole = self.whole(self.present)
        return Finished(self.present) if whole is None else self.solve(whole, self.present)

    def day_with(self, division: Division) -> Day:
        return (*self.search.day[: self.window], division, *self.search.day[self.window + 1 :])

    def whole(self, division: Division) -> WholeGraph | None:
        return self.space.whole(self.window, [shape.volumes for shape in division], self.random)

    def problem(self, whole: WholeGraph, settings: Settings | None = None) -> PartitionProblem:
        probes = points_by_block(whole.block_map, self.space.samples[PROBES], self.space.airspace)
        change = change_prices(self.search.situation(), [self.window], probes, whole.partition)
        settings = settings or self.space.settings
        return PartitionProblem(
            whole.graph, change.shape[1], settings, change + whole.shape_cost, whole.groupings
        )

    def solve(self, whole: WholeGraph, start: Division, settings: Settings | None = None) -> Finished:
        """The best sectors that the graph leads to, which may be those that it starts from."""
        problem = self.problem(whole, settings)
        improved = self._improve(problem, whole.partition)
        solution = self._prove(whole, problem, improved)
        drawings = whole.drawings(improved if solution is None else solution.partition)
        options = sorted(dict.fromkeys([start, *map(self.read, drawings)]), key=self.merit)
        if solution is None:
            return Finished(options[0])
        # CP knows the usual limit alone. Its optimum holds under a lower one only if it keeps that too.
        is_lowered = bool(self.space.outlooks[self.window].lowerings)
        sound = (each for each in options if not (is_lowered and self.merit(each).overload))
        optimum = next(
            (each for each in sound if solution.optimal and self._is(each, whole, problem, solution)), None
        )
        best = optimum if optimum and self._prefers(optimum, options[0], whole) else options[0]
        return Finished(best, Proof(solution.cost.price, solution.bound, best is optimum))

    def merit(self, division: Division) -> Merit:
        """The price is in steps of a millionth, so that rounding does not replace sectors by their like."""
        day, pricing = self.day_with(division), self.verdicts.pricing
        self.verdicts.verify(day, self.search.runner.executor)
        cost, violations = (
            pricing.cost(self.window, division),
            len(self.verdicts.score(self.window, division).violations),
        )
        breaches = violations * self.space.settings.graph.strict
        return Merit(cost.is_faulty, cost.overload, cost.imbalance, breaches, round(pricing.price(day), 6))

    def read(self, sectors: Sequence[Volumes]) -> Division:
        return self.space.keep(self.space.read(sectors))

    def _is(
        self, division: Division, whole: WholeGraph, problem: PartitionProblem, solution: Solution
    ) -> bool:
        """Whether sectors are CP's partition, and their walls add no handoff and no violation to it."""
        score = self.verdicts.score(self.window, division)
        return (
            whole.is_drawn_by([shape.volumes for shape in division], solution.partition)
            and score.handoffs <= handoffs_of(problem, solution.partition)
            and len(score.violations) <= violations_of(problem, solution.partition)
        )

    def _prefers(self, optimum: Division, best: Division, whole: WholeGraph) -> bool:
        """Whether to publish the optimum, though others may be cheaper by what the graph leaves out."""
        if self.merit(optimum)[:-1] > self.merit(best)[:-1]:
            return False
        if optimum is best or self.space.settings.graph.exact:
            return True
        narrow, narrowest = (self.verdicts.score(self.window, each).narrow for each in (optimum, best))
        calm = best == self.verdicts.pricing.published[self.window]
        return whole.kind == "blocks" and narrow <= narrowest and not calm

    def _improve(self, problem: PartitionProblem, partition: Partition) -> Partition:
        if self.space.settings.graph.method != "auto":  # The others have had their loop, or want none.
            return partition
        rounds = round(_ROUNDS_PER_SECTOR * problem.sectors * self.space.settings.planner.effort)
        return cp_loop(problem, partition, self._seed(), rounds, stop=self.search.runner.should_stop)

    def _prove(self, whole: WholeGraph, problem: PartitionProblem, start: Partition) -> Solution | None:
        graph, effort = self.space.settings.graph, self.space.settings.planner.effort
        is_small = whole.kind != "cells" and (len(problem) <= SMALL or problem.sectors == 1)
        if not (graph.exact or (is_small and graph.method == "auto")):
            return None
        effort = graph.exact_effort if graph.exact else _SMALL_EFFORT * effort
        return solve_exactly(problem, start, self._seed(), effort, stop=self.search.runner.should_stop)

    def _seed(self) -> int:
        return int(self.random.integers(2**31))
