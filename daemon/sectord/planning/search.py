"""The search over a run of windows: rounds of attempts on every core, each followed by a new choice of path.

An attempt depends only on the path before its round and on its own seed, so the number of cores, and which
thread is quicker, have no say in the result.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from sectord.errors import NoAnswerError
from sectord.planning.attempts import Attempts, Finds
from sectord.planning.candidate import Candidate
from sectord.planning.look_ahead import Past, cheapest_path
from sectord.planning.phases import Phase
from sectord.planning.refine import by_cp, by_rkl
from sectord.planning.slot import Slot

_ROUNDS = 6
_CP_ROUNDS = 2
_LAST_RESORT_ROUNDS = 4

_Attempt = Callable[[Attempts, int, Generator], Finds]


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
        steps, path = itertools.count(), list[Candidate]()
        rkl = None if Phase.RKL in self.without else by_rkl

        def step(attempt: _Attempt, due: list[int]) -> None:
            number = next(steps)
            if not path or (due and not self.should_stop()):
                self._gather(
                    slots,
                    partial(attempt, Attempts(slots, tuple(path), past.last, self.without)),
                    due,
                    number,
                )
                path[:] = self._choose(slots, past)

        def explore_and_refine(due: list[int]) -> None:
            step(Attempts.explore, due)
            step(partial(Attempts.refine, solver=rkl), due)

        def due_in_last(left: int, rounds: int) -> list[int]:
            """A window with less effort takes part only in the last rounds."""
            return [index for index, slot in enumerate(slots) if left <= math.ceil(rounds * slot.effort)]

        step(Attempts.open, due_in_last(1, 1))
        rounds, cp_rounds = (math.ceil(self.effort * count) for count in (_ROUNDS, _CP_ROUNDS))
        for left in range(rounds, 0, -1):
            progress(1 - (left + cp_rounds) / (rounds + cp_rounds + 1))
            explore_and_refine(due_in_last(left, rounds))
        for _ in range(math.ceil(min(self.effort, 1) * _LAST_RESORT_ROUNDS)):
            explore_and_refine([index for index in due_in_last(1, 1) if not path[index].meets_ranks])
        # CP is slow and thorough, so it comes last, for what RKL has left.
        for left in range(0 if Phase.CP_LOOP in self.without else cp_rounds, 0, -1):
            progress(1 - left / (rounds + cp_rounds + 1))
            step(partial(Attempts.refine, solver=by_cp), due_in_last(left, cp_rounds))
        if hopeless := [slot for slot, chosen in zip(slots, path, strict=True) if chosen.price == math.inf]:
            raise _no_answer(hopeless[0])
        return path

    def should_stop(self) -> bool:
        self.stopped = self.stopped or self.stop()
        return self.stopped

    def _gather(
        self, slots: Sequence[Slot], attempt: Callable[[int, Generator], Finds], due: list[int], step: int
    ) -> None:
        """Make an attempt at each window that is due, and only then add what was found to the pools."""

        def finds(index: int) -> list[tuple[Slot, Candidate]]:
            # However early the search is stopped, each window needs its first candidates.
            if step and self.should_stop():
                return []
            random = np.random.default_rng([self.seed, int(slots[index].window.start) % 2**32, step])
            return list(attempt(index, random))

        for slot, candidate in itertools.chain(*self.executor.map(finds, due)):
            slot.admit(candidate)

    def _choose(self, slots: Sequence[Slot], past: Past) -> list[Candidate]:
        """The cheapest path on true prices. Only candidates that come to lie on it are drawn and scored."""
        if empty := [slot for slot in slots if not slot.pool]:
            raise _no_answer(empty[0])
        while True:
            path = cheapest_path(slots, past)
            undrawn = [
                (slot, chosen) for slot, chosen in zip(slots, path, strict=True) if chosen.sectors is None
            ]
            if not undrawn:
                break
            list(self.executor.map(lambda pair: pair[0].verify(pair[1]), undrawn))
        for slot, chosen in zip(slots, path, strict=True):
            slot.thin_out(chosen)
        return path


def _no_answer(slot: Slot) -> NoAnswerError:
    fewest, most = slot.counts[0], slot.counts[-1]
    wanted = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    return NoAnswerError(f"found no way to divide the airspace into {wanted} sectors for {slot.window}")
