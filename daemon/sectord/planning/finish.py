"""A last look at a window on its whole graph: RKL and the CP loop, and a proof where CP can give one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.graph.block_graph import Partition
from sectord.graph.itineraries import itineraries_under
from sectord.graph.ranks import price_of_misses
from sectord.graph.ties import Surroundings
from sectord.planning.candidate import Candidate
from sectord.planning.graph_figures import Proof
from sectord.planning.phases import Phase
from sectord.planning.pricing import excess_of, price_of_score
from sectord.planning.search import Search
from sectord.planning.slot import Slot
from sectord.planning.whole import Whole
from sectord.solver.cost import cost_of, violations_of
from sectord.solver.cp_loop import cp_loop
from sectord.solver.exact import Solution, solve_exactly
from sectord.solver.problem import Problem
from sectord.solver.rkl import rkl

SMALL = 30
"""A graph of routes or blocks with no more blocks than this is solved exactly without being asked."""
_SMALL_EFFORT = 1.0
_RKL_RUNS = 3
_ROUNDS_PER_SECTOR = 4


class Option(NamedTuple):
    """Sectors that a window could get, with their true figures."""

    excess: tuple[float, float]
    price: float
    narrow: int
    violations: int
    candidate: Candidate


@dataclass(frozen=True)
class Finish:
    """For one window, between the neighbours that the search gave it."""

    search: Search
    slot: Slot
    surroundings: Surroundings
    random: Generator

    def run(self, chosen: Candidate) -> Candidate:
        whole = self.whole(chosen)
        return chosen if whole is None else self.solve(whole, chosen).candidate

    def whole(self, candidate: Candidate) -> Whole | None:
        slot = self.slot
        return slot.canvas.whole(candidate.polygons, slot.draft_of(candidate), slot.settings, self.random)

    def solve(self, whole: Whole, chosen: Candidate) -> Option:
        """The best sectors that the graph leads to, which may be those chosen before."""
        problem, present = whole.problem(self.surroundings), self.weigh(chosen)
        partitions = list(self._improve(problem, whole.partition))
        solution = self._prove(whole, problem, partitions[-1])
        drawn = [
            self._weigh_drawing(sectors)
            for partition in (partitions if solution is None else [solution.partition])
            for sectors in whole.drawings(partition)
        ]
        if drawn and whole.kind == "routes":
            drawn += self._straightened(min(drawn, key=self._merit).candidate)
        options = sorted([present, *drawn], key=self._merit)
        if solution is None:
            return options[0]
        proved = (each for each in options if solution.optimal and self._is(each, whole, problem, solution))
        optimum = next(proved, None)
        best = optimum if optimum and self._prefers(optimum, options[0], whole) else options[0]
        proof = Proof(solution.cost.price, solution.bound, best is optimum)
        return best._replace(candidate=replace(best.candidate, proof=proof))

    def weigh(self, candidate: Candidate) -> Option:
        slot, sectors = self.slot, candidate.polygons
        settings, score = slot.settings, slot.score(sectors)
        near = slot.canvas.near_vertices(sectors, settings.limits.min_distance_nm) or 0
        price = price_of_score(score, settings) + settings.weights.near_vertex * near
        price += self.surroundings.price(slot.itineraries(candidate))
        excess = (np.inf, np.inf) if score.faults else excess_of(score, settings)
        if candidate is slot.published and candidate.meets_ranks:  # by the wider limits of what is published
            price, excess = price - price_of_misses(*excess) - settings.planner.redraw_gain, (0.0, 0.0)
        return Option(excess, price, score.narrow, len(score.violations), candidate)

    def _weigh_drawing(self, sectors: Sectors) -> Option:
        return self.weigh(Candidate(len(sectors), sectors=sectors))

    def _merit(self, option: Option) -> tuple[tuple[float, float], int, float]:
        """In steps of a millionth, so that rounding does not replace sectors by their like."""
        return option.excess, option.violations * self.slot.settings.graph.strict, round(option.price, 6)

    def _straightened(self, drawn: Candidate) -> list[Option]:
        """The few straight walls that come closest to a drawing, shifted against the true tracks."""
        canvas, draft = self.slot.canvas, self.slot.canvas.adopt(drawn.polygons)
        if draft is None or Phase.POLISHING in self.search.without:
            return []
        return [self._weigh_drawing(canvas.draw(canvas.polish(draft, self.surroundings, self.random)))]

    def _is(self, option: Option, whole: Whole, problem: Problem, solution: Solution) -> bool:
        """Whether sectors are CP's partition, and their walls add no handoff and no violation to it."""
        visits = itineraries_under(whole.graph.paths, solution.partition).visits
        return (
            whole.is_drawn_by(option.candidate.polygons, solution.partition)
            and len(self.slot.itineraries(option.candidate).visits) <= len(visits)
            and option.violations <= violations_of(problem, solution.partition)
        )

    def _prefers(self, optimum: Option, best: Option, whole: Whole) -> bool:
        """Whether to publish the optimum, though others may be cheaper by what the graph leaves out."""
        if self._merit(optimum)[:2] > self._merit(best)[:2]:
            return False
        if optimum is best or self.slot.settings.graph.exact:
            return True
        calm = best.candidate is self.slot.published
        return whole.kind == "blocks" and optimum.narrow <= best.narrow and not calm

    def _improve(self, problem: Problem, partition: Partition) -> Iterator[Partition]:
        """RKL's partition, and the CP loop's where that is better still."""
        search = self.search
        if Phase.RKL not in search.without:
            runs = [rkl(problem, partition, self._seed(), tries=4) for _ in range(_RKL_RUNS)]
            partition = min(runs, key=partial(cost_of, problem))
        yield partition
        if Phase.CP_LOOP not in search.without:
            rounds = round(_ROUNDS_PER_SECTOR * problem.sectors * search.effort)
            looped = cp_loop(problem, partition, self._seed(), rounds, stop=search.should_stop)
            if cost_of(problem, looped) < cost_of(problem, partition):
                yield looped

    def _prove(self, whole: Whole, problem: Problem, start: Partition) -> Solution | None:
        graph = self.slot.settings.graph
        small = whole.kind != "cells" and (len(problem) <= SMALL or problem.sectors == 1)
        if not graph.exact and (not small or Phase.CP_LOOP in self.search.without):
            return None
        effort = graph.exact_effort if graph.exact else _SMALL_EFFORT * self.search.effort
        return solve_exactly(problem, start, self._seed(), effort, stop=self.search.should_stop)

    def _seed(self) -> int:
        return int(self.random.integers(2**31))
