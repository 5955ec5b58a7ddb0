"""The search over a run of windows: steps of attempts on every core, each followed by a new choice of path.

An attempt depends only on the path before its step and on its own seed, so the number of cores, and which
thread is quicker, have no say in the result.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from sectord.errors import NoAnswerError
from sectord.planning.attempts import Attempts
from sectord.planning.candidate import Candidate
from sectord.planning.look_ahead import Past, cheapest_path
from sectord.planning.phases import Phase
from sectord.planning.programme import Step, programme
from sectord.planning.slot import Slot


@dataclass
class Search:
    executor: Executor
    seed: int
    effort: float
    without: frozenset[Phase]
    stop: Callable[[], bool]
    stopped: bool = False

    def run(self, slots: Sequence[Slot], past: Past, progress: Callable[[float], None]) -> list[Candidate]:
        """The best candidate that the search finds for each window."""
        path: list[Candidate] = []
        steps = programme(self.effort, self.without)
        for done, step in enumerate(steps):
            progress(done / len(steps))
            for slot in slots:
                slot.pull = step.pull
            due = [
                index for index, slot in enumerate(slots) if step.is_due(slot, path[index] if path else None)
            ]
            if not path or (due and not self.should_stop()):
                self._gather(step, Attempts(slots, path, past.last, self.without), due)
                path = self._choose(slots, past)
        path = self._choose(slots, past)
        if hopeless := [slot for slot, chosen in zip(slots, path, strict=True) if chosen.price == math.inf]:
            raise _no_answer(hopeless[0])
        return path

    def should_stop(self) -> bool:
        self.stopped = self.stopped or self.stop()
        return self.stopped

    def _gather(self, step: Step, attempts: Attempts, due: list[int]) -> None:
        """Make an attempt at each window that is due, and only then add what was found to the pools."""

        def finds(index: int) -> list[tuple[Slot, Candidate]]:
            # However early the search is stopped, each window needs its first candidates.
            if attempts.path and self.should_stop():
                return []
            start = int(attempts.slots[index].window.start) % 2**32
            return list(step.attempt(attempts, index, np.random.default_rng([self.seed, start, step.number])))

        for slot, candidate in itertools.chain(*self.executor.map(finds, due)):
            slot.admit(candidate)

    def _choose(self, slots: Sequence[Slot], past: Past) -> list[Candidate]:
        """The cheapest path on true prices. Only candidates that come to lie on it are drawn and scored."""
        if empty := [slot for slot in slots if not slot.pool]:
            raise _no_answer(empty[0])
        while True:
            path = cheapest_path(slots, past)
            undrawn = [index for index, chosen in enumerate(path) if chosen.sectors is None]
            if not undrawn:
                break
            list(self.executor.map(Slot.verify, [slots[i] for i in undrawn], [path[i] for i in undrawn]))
        for slot, chosen in zip(slots, path, strict=True):
            slot.thin_out(chosen)
        return path


def _no_answer(slot: Slot) -> NoAnswerError:
    fewest, most = slot.counts[0], slot.counts[-1]
    wanted = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    return NoAnswerError(f"found no way to divide the airspace into {wanted} sectors for {slot.window}")
