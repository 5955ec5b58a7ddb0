"""The main loop.

A step depends only on the day before its round and on its own seed. So the number of cores, and which thread
is quicker, have no say in the result.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import numpy as np
from numpy.random import Generator

from sectord.planning.inputs import Start
from sectord.planning.parameters import Kind, Parameters
from sectord.planning.pieces import Piece, Situation
from sectord.planning.shapes import Day, Division, division_of
from sectord.planning.statistics import Statistics
from sectord.planning.steps.choosing import choose_day
from sectord.planning.steps.first_plan import first_rounds
from sectord.planning.steps.picking import Step, pick_step

_PICKS = 4
"""So many times it tries to pick a piece that touches no other of its round."""
_MENDING_ROUNDS = 4


@dataclass
class Runner:
    """The cores and the stopping rule, which all searches of one plan share."""

    executor: Executor
    stop: Callable[[], bool]
    statistics: Statistics = field(default_factory=Statistics)
    stopped: bool = False

    def should_stop(self) -> bool:
        self.stopped = self.stopped or self.stop()
        return self.stopped


class Search:
    def __init__(self, start: Start, parameters: Parameters, seed: int, runner: Runner) -> None:
        self.start, self.parameters, self.seed, self.runner = start, parameters, seed, runner
        self.day = start.day
        self._pricing, self._efforts = start.verdicts.pricing, start.efforts
        self._randoms: Iterator[Generator] = (np.random.default_rng([seed, number]) for number in count())
        self._found: list[list[Division]] = [[] for _ in self.day]
        self._finders: dict[tuple[int, Division], Kind] = {}
        self._needs = start.verdicts.needs()
        self._progress = 0.0

    def run(self, report: Callable[[float], None] = lambda share: None) -> Day:
        """The best day that the search finds. Each of its configurations has been checked on its polygons."""
        parameters, rounds = self.parameters, self._count_rounds()
        self._advance(0.0)
        self._choose()
        for steps in first_rounds(self.situation, parameters, self._randoms):
            self._take(steps)
        for done in range(rounds + _MENDING_ROUNDS * bool(rounds)):
            if self.runner.should_stop() or (done >= rounds and not any(self._misses())):
                break
            self._advance(min(done / rounds, 1.0))
            report(self._progress)
            self._take(self._pick_round())
            if (rounds - 1 - done) % parameters.rounds_per_choice == 0:
                self._choose()
            if done >= rounds - 1 or (
                self.start.verdicts.is_certain and self._progress >= parameters.verified_from
            ):
                self._verify()
        self._advance(1.0)
        self._verify()
        return self.day

    def situation(self) -> Situation:
        found = [tuple(each) for each in self._found]
        return Situation(
            self._pricing,
            self.day,
            self._efforts,
            found,
            self.start.known,
            self._needs,
            self._misses(),
            self._progress,
        )

    def _advance(self, progress: float) -> None:
        """Windows that are held to each other from the start keep whatever they began with."""
        left = max(1 - progress / self.parameters.verified_from, 0.0)
        self._pricing.weigh_change(self.parameters.first_change_weight**left, self.start.verdicts.terms)
        self._progress = progress

    def _count_rounds(self) -> int:
        parameters, effort = self.parameters, self._pricing.space.settings.planner.effort
        hours = float(self._efforts * self._needs @ np.minimum(self._pricing.terms["hours"], 1))
        steps = effort * parameters.steps_per_sector_hour * hours
        fewest = parameters.fewest_rounds * min(effort, 1) * self._efforts.max()
        return math.ceil(max(steps / len(self._kinds()), fewest))

    def _kinds(self) -> list[Kind]:
        copies = math.ceil(self._needs[self._efforts > 0].max(initial=1) / self.parameters.sectors_per_round)
        return [kind for kind in self.parameters.round for _ in range(copies)]

    def _pick_round(self) -> Iterator[Step]:
        """One by one, so that the cores start on the first while the rest are picked."""
        situation, steps = self.situation(), list[Step]()
        for kind in self._kinds():
            picks = (pick_step(kind, situation, self.parameters, next(self._randoms)) for _ in range(_PICKS))
            steps.append(min(picks, key=lambda step: sum(_touch(step.piece, other.piece) for other in steps)))
            yield steps[-1]

    def _take(self, steps: Iterable[Step]) -> None:
        """Run some steps on every core, and then keep in turn each result that makes the day better."""

        def run(step: Step) -> tuple[Step, list[Day], float]:
            began = time.thread_time()
            days = list(step.run()) if step.is_needed or not self.runner.should_stop() else []
            return step, days, time.thread_time() - began

        start = self.day
        for step, days, seconds in list(self.runner.executor.map(run, steps)):
            tally = self.runner.statistics.steps[step.kind]
            tally.tries, tally.seconds = tally.tries + 1, tally.seconds + seconds
            for day in days:
                self._offer(step, start, day)

    def _offer(self, step: Step, start: Day, found: Day) -> None:
        """`found` came from `start`. What has changed since then stays, as far as the two do not touch."""
        day = list(self.day)
        for window, (old, new) in enumerate(zip(start, found, strict=True)):
            if new != old:
                closed, opened = set(old) - set(new), set(new) - set(old)
                merged = [*(set(day[window]) - closed), *opened] if closed <= set(day[window]) else new
                day[window] = self._pricing.space.keep(division_of(merged))
                self._finders.setdefault((window, day[window]), step.kind)
                self._remember(window, day[window])
        gain = self._pricing.price(self.day) - self._pricing.price(tuple(day))
        if gain > 0 or step.is_binding:
            for window, division in enumerate(self.day):
                self._remember(window, division)
            self.day = tuple(day)
            self.runner.statistics.steps[step.kind].count_win(max(gain, 0.0))

    def _remember(self, window: int, division: Division) -> None:
        """The latest ones are kept, and those that meet the ranks before the others."""
        found = [division, *(each for each in self._found[window] if each != division)]
        found.sort(key=lambda each: not self._pricing.cost(window, each).meets_ranks)
        self._found[window] = found[: self.parameters.options_kept]

    def _choose(self) -> None:
        if self._efforts.any():
            choice = partial(choose_day, self.situation(), self.parameters)
            self._take([Step(Kind.CHOICE, {}, choice, is_needed=True)])

    def _verify(self) -> None:
        """Let the true geometry have the last word, and choose again wherever it finds a miss."""
        while disappointed := self.start.verdicts.verify(self.day, self.runner.executor):
            for window in disappointed:
                if kind := self._finders.get((window, self.day[window])):
                    self.runner.statistics.steps[kind].lost += 1
                if self._pricing.cost(window, self.day[window]).is_faulty:
                    # All that is remembered may have inherited the fault.
                    self._found[window].append(self.start.day[window])
            self._choose()

    def _misses(self) -> list[bool]:
        return [
            bool(effort) and not self._pricing.cost(window, division).meets_ranks
            for window, (division, effort) in enumerate(zip(self.day, self._efforts, strict=True))
        ]


def _touch(one: Piece, other: Piece) -> bool:
    return any(not set(shapes).isdisjoint(other.get(window, ())) for window, shapes in one.items())
