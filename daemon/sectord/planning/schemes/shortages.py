"""The stretches that are short of staff, and what one more position would do for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from sectord.airspace.schedule import Schedule
from sectord.arrays import Ints
from sectord.planning.schemes.score import Situation
from sectord.solver.cp_sat import Stop
from sectord.solver.schemes.best import least_excesses
from sectord.solver.schemes.problem import SchemeProblem
from sectord.windows import Window
from sectord.workload.figures import Shortage, WindowScore


class _Stretch(NamedTuple):
    """Windows with one number of positions, where more sectors could be opened."""

    shortage: Shortage
    most: Ints
    """The problem's, with one more position in the stretch."""
    is_full: bool
    """Whether it has excess while all positions are in use."""


def find_shortages(
    situation: Situation, problem: SchemeProblem, best: Schedule, scores: Sequence[WindowScore], stop: Stop
) -> Iterator[Shortage]:
    """`best` is the problem's best scheme, and `scores` are those of its last windows."""
    now = situation.excess(best)
    stretches = list(_stretches(situation, problem, scores)) if now else []
    leasts = least_excesses(problem, [stretch.most for stretch in stretches], stop)
    for stretch, least in zip(stretches, leasts, strict=True):
        if least is not None and (
            (removable := round(now - situation.terms.excess(least), 6)) or stretch.is_full
        ):
            yield replace(stretch.shortage, removable=removable)


def _stretches(
    situation: Situation, problem: SchemeProblem, scores: Sequence[WindowScore]
) -> Iterator[_Stretch]:
    largest = max(map(len, problem.configurations)) if problem.configurations else problem.members.shape[1]
    numbered = enumerate(scores, len(problem.most) - len(scores))
    for positions, alike in groupby(numbered, lambda each: situation.positions(each[1].window)):
        own = dict(alike)
        excess = sum(score.excess or 0.0 for score in own.values())
        free = [n for n, s in own.items() if n not in problem.given and not situation.order(s.window).pinned]
        bound = [number for number in free if problem.most[number] == positions]
        if positions and positions < largest and bound:
            most = problem.most.copy()
            most[bound] += 1
            period = Window(own[min(own)].window.start, own[max(own)].window.end)
            is_full = any(len(score.sectors) == positions and score.excess for score in own.values())
            yield _Stretch(Shortage(period, positions, excess, 0.0), most, is_full)
