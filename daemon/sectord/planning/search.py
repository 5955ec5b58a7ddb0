"""The search over a run of windows: rounds of attempts on every core, each followed by a new choice of path.

An attempt depends only on the path before its round and on its own seed, so the number of cores, and which
thread is quicker, have no say in the result.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from sectord.errors import NoAnswerError
from sectord.planning.attempts import Attempts, Finds, open_window
from sectord.planning.candidate import Candidate
from sectord.planning.look_ahead import Past, cheapest_path
from sectord.planning.phases import Phase
from sectord.planning.slot import Slot

_ROUNDS = "EEEEIEEEIEEEIEEEIEEIEIII"
_LAST_RESORT_ROUNDS = 8

_Task = tuple[Slot, Callable[[np.random.Generator], Finds]]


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
        self._gather(
            [(slot, partial(open_window, slot, self._start(slot, past))) for slot in slots if slot.effort], 0
        )
        path = self._choose(slots, past)
        rounds = math.ceil(self.effort * len(_ROUNDS))
        for number in range(rounds):
            progress((number + 1) / (rounds + 1))
            attempts = Attempts(slots, path, past.last, self.without)
            improving = _ROUNDS[((number + 1) * len(_ROUNDS) - 1) // rounds] == "I"
            attempt = attempts.improve if improving else attempts.explore
            # A window with less effort takes part in fewer rounds, evenly spread, and always in the last.
            left = rounds - number
            due = [
                i
                for i, slot in enumerate(slots)
                if math.ceil(left * slot.effort) > math.ceil((left - 1) * slot.effort)
            ]
            if due and not self.should_stop():
                self._gather([(slots[i], partial(attempt, i)) for i in due], number + 1)
                path = self._choose(slots, past)
        for number in range(math.ceil(min(self.effort, 1) * _LAST_RESORT_ROUNDS)):
            attempts = Attempts(slots, path, past.last, self.without)
            due = [i for i, slot in enumerate(slots) if slot.effort and not path[i].meets_ranks]
            if due and not self.should_stop():
                tasks = [
                    (slots[i], partial(attempt, i))
                    for i in due
                    for attempt in (attempts.explore, attempts.improve)
                ]
                self._gather(tasks, rounds + number + 1)
                path = self._choose(slots, past)
        if hopeless := [slot for slot, chosen in zip(slots, path, strict=True) if chosen.price == math.inf]:
            raise _no_answer(hopeless[0])
        return path

    def _start(self, slot: Slot, past: Past) -> Candidate | None:
        if Phase.WARM_START in self.without:
            return None
        return slot.published or next(iter(slot.pool), past.last)

    def _gather(self, tasks: Iterable[_Task], round_number: int) -> None:
        """Run tasks, and only then add what they found to the pools."""
        seen: dict[Slot, int] = {}
        jobs = []
        for slot, attempt in tasks:
            seen[slot] = seen.get(slot, 0) + 1
            random = np.random.default_rng(
                [self.seed, int(slot.window.start) % 2**32, round_number, seen[slot]]
            )
            jobs.append(self.executor.submit(self._collect, attempt(random), round_number > 0))
        for slot, candidate in [find for job in jobs for find in job.result()]:
            slot.admit(candidate)

    def _collect(self, finds: Finds, optional: bool) -> list[tuple[Slot, Candidate]]:
        return [] if optional and self.should_stop() else list(finds)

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

    def should_stop(self) -> bool:
        self.stopped = self.stopped or self.stop()
        return self.stopped


def _no_answer(slot: Slot) -> NoAnswerError:
    fewest, most = slot.counts[0], slot.counts[-1]
    wanted = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    return NoAnswerError(f"found no way to divide the airspace into {wanted} sectors for {slot.window}")
