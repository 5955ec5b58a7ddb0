"""The order of the phases: first cuts, then RKL, then the CP loop, each in rounds over all windows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from numpy.random import Generator

from sectord.planning.attempts import Attempts, Finds
from sectord.planning.candidate import Candidate
from sectord.planning.phases import Phase
from sectord.planning.refine import by_cp, by_rkl
from sectord.planning.slot import Slot

_CUT_ROUNDS, _RKL_ROUNDS, _LAST_RESORT_ROUNDS, _CP_ROUNDS = 5, 4, 4, 3
_FIRST_PULL = 0.15
"""Windows that are held to each other from the start settle on whatever they began with. So change is cheap
at first, while each finds the cuts that suit its traffic, and comes to its full price round by round."""


@dataclass(frozen=True)
class Step:
    """One attempt at each window that is due."""

    attempt: Callable[[Attempts, int, Generator], Finds]
    effort: float = 0.0
    """Only windows that are given more than this share of the search take part."""
    pull: float = 1.0
    last_resort: bool = False
    """Whether it is only for windows that still miss a rank."""
    phase: Phase | None = None
    number: int = 0

    def is_due(self, slot: Slot, chosen: Candidate | None) -> bool:
        return slot.effort > self.effort and not (self.last_resort and chosen and chosen.meets_ranks)


def programme(effort: float, without: frozenset[Phase]) -> list[Step]:
    """Steps keep their numbers, and so their seeds, whichever phases are left out."""
    numbered = (replace(step, number=number) for number, step in enumerate(_steps(effort)))
    return [step for step in numbered if step.phase not in without]


def _steps(effort: float) -> Iterator[Step]:
    rkl, cp = (partial(Attempts.refine, solver=solver) for solver in (by_rkl, by_cp))
    yield Step(Attempts.open, pull=_FIRST_PULL)
    for left in _rounds(effort, _CUT_ROUNDS):
        pull = _FIRST_PULL**left
        yield Step(Attempts.explore, left, pull)
        yield Step(Attempts.explore, left, pull)
        yield Step(Attempts.polish, left, pull, phase=Phase.POLISHING)
    for left in _rounds(effort, _RKL_ROUNDS):
        yield Step(rkl, left, phase=Phase.RKL)
        yield Step(Attempts.explore, left)
    for _ in _rounds(min(effort, 1), _LAST_RESORT_ROUNDS):
        yield Step(Attempts.explore, last_resort=True)
        yield Step(rkl, last_resort=True, phase=Phase.RKL)
    for left in _rounds(effort, _CP_ROUNDS):
        yield Step(cp, left, phase=Phase.CP_LOOP)
    yield Step(Attempts.keep, phase=Phase.WARM_START)


def _rounds(effort: float, usual: int) -> list[float]:
    """For each round of a phase, the share of its rounds that come after it."""
    rounds = math.ceil(effort * usual)
    return [left / rounds for left in reversed(range(rounds))]
