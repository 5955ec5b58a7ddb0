"""The method of Trandac, Baptiste and Duong by itself: RKL divides the graph, and a CP loop improves on that.

Their paper, *Optimized Sectorization of Airspace with Constraints*, has one period and a given number of
sectors. Here each window starts from the one before, and gets the fewest sectors that meet the ranks.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np
from numpy.random import Generator

from sectord.bits import Bits
from sectord.graph.block_graph import Partition
from sectord.objective.prices import IMBALANCE_PRICE
from sectord.planning.drawing.regrouping import run_of
from sectord.planning.loads.search import LoadSearch
from sectord.planning.proofs.finish import Finish
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.search import Step
from sectord.planning.shapes import Division
from sectord.planning.spaces.base import points_by_block
from sectord.planning.statistics import StepKind
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.rkl import rkl
from sectord.solver.starts import grow, is_connected, regroup

_FEWEST_STARTS = 2
"""These are made even after the deadline, so that every window has sectors."""
_WARM_EVERY = 4
"""One start in so many is from the sectors before."""
_FUTILE_COUNTS = 2
"""It stops adding sectors once so many in a row have not lessened a miss."""


class TwoPhaseSearch(LoadSearch):
    """It neither anneals nor chooses."""

    def run(self) -> None:
        self._pricing.weigh_change(1.0, self.start.verdicts.terms)
        random, windows = np.random.default_rng(self.seed), np.flatnonzero(self.start.efforts).tolist()
        has_loop = self._pricing.space.settings.graph.method == "rkl-cp"
        passes = has_loop * self.parameters.two_phases.passes * self.start.efforts
        looped = [window for n in range(math.ceil(passes.max())) for window in windows if n < passes[window]]
        shares = iter(np.linspace(0, 1, len(windows) + len(looped)).tolist())

        # The day grows by a window at a time, so that none is held to a later one that has no sectors yet.
        self.day, graphs = (), dict[int, WholeGraph | None]()
        for window, division in enumerate(self.start.day):
            self.day = (*self.day, division)
            if window in windows:
                finish = Finish(self, window, random)
                graphs[window] = finish.whole(self._undivided)
                self._adopt(StepKind.RKL, finish, self._by_rkl(finish, graphs[window]))
                self.runner.progress(next(shares))
        self._fill_empty_windows()
        self.record_day()

        for window in looped:
            if self.runner.should_stop():
                break
            finish = Finish(self, window, random)
            with self.runner.trying(StepKind.CP_LOOP):
                self._adopt(StepKind.CP_LOOP, finish, self._by_cp_loop(finish, graphs[window]))
            self.record_day()
            self.runner.progress(next(shares))

    @property
    def _undivided(self) -> Division:
        return self._pricing.space.keep([self._pricing.space.undivided()])

    def _adopt(self, kind: StepKind, finish: Finish, division: Division) -> None:
        day = finish.day_with(division)
        if day != self.day:
            self.runner.statistics.steps[kind].count_win(self._gain_of(day))
        self.day = day

    def _by_rkl(self, finish: Finish, whole: WholeGraph | None) -> Division:
        """The paper's first phase. The sectors that it starts from stay, unless RKL finds better ones."""
        space, window = finish.space, finish.window
        before = self.day[window - 1] if window else ()
        best = min((each for each in (finish.present, before) if each), key=finish.merit)
        if whole is None:
            return best
        warm, terms = self._pricing.published[window] or before, self._pricing.terms[window]
        most = min(terms["most"], len(whole.graph))
        fewest = min(max(self.situation().fewest_for(window, self._undivided), terms["fewest"]), most)
        points = cache(lambda each: points_by_block(whole.block_map, space.samples[each], space.airspace))
        futile = 0
        for sectors in range(fewest, most + 1):
            found = self._partitions(finish, whole, points, warm, sectors)
            # Drawing takes longer than RKL, and does not mend what a partition misses.
            dearest = math.inf if any(finish.merit(best).misses) else IMBALANCE_PRICE
            partitions = [partition for price, partition in found.items() if price < dearest]
            last, best = best, _best_drawing(finish, whole, partitions, best)
            misses = finish.merit(best).misses
            futile = 0 if misses < finish.merit(last).misses else futile + 1
            if sectors >= len(warm) and (not any(misses) or futile >= _FUTILE_COUNTS):
                break
        return best

    def _partitions(
        self, finish: Finish, whole: WholeGraph, points: Callable[[int], Bits], warm: Division, sectors: int
    ) -> dict[float, Partition]:
        """The best few of several starts, by price. Most are grown anew, since old walls often trap RKL."""
        graph, situation, parameters = whole.graph, self.situation(), self.parameters.two_phases
        piece = {finish.window: finish.present}
        can_grow = is_connected(graph.edges, len(graph))

        def improve(is_warm: bool, random: Generator) -> Iterator[tuple[float, Partition]]:
            if is_warm or not can_grow:
                start = _nearest(whole, warm or finish.present, sectors, random)
            else:
                start = grow(graph.edges, graph.workload, np.arange(len(graph)), sectors, random)
            if start is not None:
                run = run_of(situation, piece, points, graph.edges, start)
                yield rkl(run, start, random, patience=parameters.patience)

        starts = max(round(parameters.starts * self._effort(finish)), _FEWEST_STARTS)
        found = self.runner.draw(
            Step(
                StepKind.RKL,
                piece,
                partial(improve, bool(warm) and not n % _WARM_EVERY, random),
                n < _FEWEST_STARTS,
            )
            for n, random in enumerate(finish.random.spawn(starts))
        )
        by_price = dict(each for _, each in found)
        drawn = 1 if self.runner.stopped else math.ceil(parameters.drawn * min(self._effort(finish), 1))
        return {price: by_price[price] for price in sorted(by_price)[:drawn]}

    def _effort(self, finish: Finish) -> float:
        """A window that is published gets less than a new one."""
        return float(finish.space.settings.planner.effort * self.start.efforts[finish.window])

    def _fill_empty_windows(self) -> None:
        """With no flight there are no routes to divide. A window then takes the sectors after it."""
        for window in reversed(np.flatnonzero(self.start.efforts[:-1]).tolist()):
            if self._pricing.cost(window, self.day[window]).is_faulty:
                self._take(StepKind.RKL, {window: self.day[window + 1]})

    def _by_cp_loop(self, finish: Finish, whole: WholeGraph | None) -> Division:
        """The paper's second phase, between the window's neighbours as they now are."""
        settings, parameters = finish.space.settings, self.parameters.two_phases
        start = _nearest(whole, finish.present, len(finish.present), finish.random) if whole else None
        if whole is None or start is None:
            return finish.present
        # A forecast's margin is in its window's load limit.
        limits = settings.limits.model_copy(update={"load": finish.space.outlooks[finish.window].load_limit})
        problem = finish.problem(
            replace(whole, partition=start), settings.model_copy(update={"limits": limits})
        )
        improved = cp_loop(
            problem,
            start,
            int(finish.random.integers(2**31)),
            math.ceil(parameters.rounds_per_sector * problem.sectors * self._effort(finish)),
            effort=parameters.cp_effort,
            size=parameters.blocks_freed,
            stop=self.runner.should_stop,
        )
        is_new = (improved != start).any()
        return _best_drawing(finish, whole, [improved] if is_new else [], finish.present)


def _nearest(whole: WholeGraph, division: Division, sectors: int, random: Generator) -> Partition | None:
    """So many connected sectors of a graph, as close to some shapes as they can be."""
    labels = whole.read(shape.volumes for shape in division)
    return regroup(whole.graph.edges, whole.graph.workload, labels, sectors, random)


def _best_drawing(finish: Finish, whole: WholeGraph, partitions: list[Partition], old: Division) -> Division:
    drawn = (finish.read(drawing) for each in partitions for drawing in whole.drawings(each))
    return min([old, *drawn], key=finish.merit)
