"""A last look at each window on its whole graph: the route network's turn, and proofs where CP can give them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.graph.block_graph import Partition
from sectord.graph.ranks import price_of_misses
from sectord.graph.ties import Surroundings
from sectord.planning.candidate import Candidate
from sectord.planning.graph_figures import Proof
from sectord.planning.phases import Phase
from sectord.planning.pricing import excess_of, price_of_score
from sectord.planning.search import Search
from sectord.planning.slot import Slot
from sectord.planning.whole import Whole
from sectord.solver.cost import cost_of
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
        if solution is not None:
            partitions = [solution.partition]
        changed = [each for each in partitions if not whole.is_drawn_by(chosen.polygons, each)]
        if present.excess > (0, 0) or (self.slot.settings.graph.strict and present.violations):
            changed = partitions  # the same vertices with other walls between them may do
        options = [
            present,
            *(self._drawn(each) for partition in changed for each in whole.drawings(partition)),
        ]
        if whole.kind == "routes" and len(options) > 1:
            options += self._straightened(min(options[1:], key=_merit).candidate)
        best = min(options, key=_merit)
        if solution is None:
            return best

        true = [each for each in options if whole.is_drawn_by(each.candidate.polygons, solution.partition)]
        if true and self._prefers(min(true, key=_merit), best, whole):
            best = min(true, key=_merit)
        optimal = solution.optimal and any(best is each for each in true)
        proof = Proof(solution.cost.price, solution.bound, optimal)
        return best._replace(candidate=replace(best.candidate, proof=proof))

    def weigh(self, candidate: Candidate) -> Option:
        slot, sectors = self.slot, candidate.polygons
        settings, score = slot.settings, slot.score(sectors)
        price = price_of_score(score, settings, slot.demand.share)
        price += self.surroundings.price(slot.itineraries(candidate))
        price += settings.weights.near_vertex * (
            slot.canvas.near_vertices(sectors, settings.limits.min_distance_nm) or 0
        )
        excess = (np.inf, np.inf) if score.faults else excess_of(score, settings)
        if candidate is slot.published and candidate.meets_ranks:  # by the wider limits of what is published
            price, excess = price - price_of_misses(*excess) - settings.planner.redraw_gain, (0.0, 0.0)
        return Option(excess, price, score.narrow, len(score.violations), candidate)

    def _drawn(self, sectors: Sectors) -> Option:
        return self.weigh(Candidate(len(sectors), sectors=sectors))

    def _straightened(self, drawn: Candidate) -> list[Option]:
        """The few straight walls that come closest to a drawing, shifted against the true tracks."""
        canvas, draft = self.slot.canvas, self.slot.canvas.adopt(drawn.polygons)
        if draft is None or Phase.POLISHING in self.search.without:
            return []
        return [self._drawn(canvas.draw(canvas.polish(draft, self.surroundings, self.random)))]

    def _prefers(self, solved: Option, best: Option, whole: Whole) -> bool:
        """Whether CP's partition is published although other sectors are cheaper by what the graph leaves out."""
        graph = self.slot.settings.graph
        if solved.excess > best.excess or (graph.strict and solved.violations > best.violations):
            return False
        if graph.exact:
            return True
        return (
            whole.kind == "blocks"
            and solved.narrow <= best.narrow
            and best.candidate is not self.slot.published
        )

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
        exact = self.slot.settings.graph.exact
        small = whole.kind != "cells" and (len(problem) <= SMALL or problem.sectors == 1)
        if not exact and (not small or Phase.CP_LOOP in self.search.without):
            return None
        effort = self.slot.settings.graph.exact_effort if exact else _SMALL_EFFORT * self.search.effort
        return solve_exactly(problem, start, self._seed(), effort, stop=self.search.should_stop)

    def _seed(self) -> int:
        return int(self.random.integers(2**31))


def _merit(option: Option) -> tuple[tuple[float, float], float]:
    return option.excess, option.price
