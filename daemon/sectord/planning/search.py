"""The main loop. Choosing among given sectors is quick, and drawing new ones is slow. So it chooses first.

A step depends only on the day before its round and on its own seed. So the number of cores, and which thread
is quicker, have no say in the result.
"""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from sectord.compiling.ahead import count_cores
from sectord.planning.shapes import Piece
from sectord.planning.statistics import Statistics, StepKind
from sectord.settings import Settings

Found = TypeVar("Found")
"""What drawing gives: a day, or the draft of a design."""


class Step(NamedTuple, Generic[Found]):
    kind: StepKind
    piece: Piece
    run: Callable[[], Iterator[Found]]
    """What it gives differs from the present day in the piece."""
    is_needed: bool = False
    """Whether it is taken even when the search should stop."""


Round = Iterable[Step[Found]]
"""Steps that are under way at once, for pieces that miss a rank or cost too much."""
Drawn = list[tuple[StepKind, Found]]


def threads_for(settings: Settings) -> int:
    return settings.planner.threads or count_cores()


@dataclass
class Runner:
    """The cores and the stopping rule, which all searches of one plan share."""

    executor: Executor
    stop: Callable[[], bool]
    progress: Callable[[float], None] = lambda share: None
    statistics: Statistics = field(default_factory=Statistics)
    stopped: bool = False

    def should_stop(self) -> bool:
        self.stopped = self.stopped or self.stop()
        return self.stopped

    def draw(self, steps: Round[Found]) -> Drawn[Found]:
        """Take some steps on every core."""

        def take(step: Step[Found]) -> tuple[StepKind, list[Found], float]:
            began = time.thread_time()
            found = list(step.run()) if step.is_needed or not self.should_stop() else []
            return step.kind, found, time.thread_time() - began

        taken = list(self.executor.map(take, steps))
        for kind, _, seconds in taken:
            self.statistics.steps[kind].count_try(seconds)
        return [(kind, each) for kind, found, _ in taken for each in found]

    @contextmanager
    def trying(self, kind: StepKind) -> Iterator[None]:
        """For a step that has all the cores to itself."""
        began = time.process_time()
        yield
        self.statistics.steps[kind].count_try(time.process_time() - began)


class Search(ABC, Generic[Found]):
    """With only `choose`, it is the search of a centre that gives all its sectors."""

    def __init__(self, runner: Runner) -> None:
        self.runner = runner

    def run(self) -> None:
        self.choose()
        for rounds in self.pick_pieces():
            for steps in rounds:
                self.add_candidates(self.runner.draw(steps))
            self.choose()
        self.verify()

    @abstractmethod
    def choose(self) -> None:
        """Make the day the best choice among the candidates, starting from the day as it is."""

    def pick_pieces(self) -> Iterator[Iterable[Round[Found]]]:
        """The rounds before each further choice, until no piece is worth it or time is up."""
        yield from ()

    def add_candidates(self, drawn: Drawn[Found]) -> None:
        """Let the next choice take what has been drawn."""
        raise NotImplementedError

    def verify(self) -> None:
        """Check the day on its polygons and the true tracks, and correct it."""
        return
