"""The stretches that are short of staff, and what one more position would do for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from sectord.airspace.schedule import Schedule
from sectord.planning.schemes.score import Situation
from sectord.solver.cp_sat import Stop
from sectord.solver.scheme import SchemeProblem, least_excess
from sectord.windows import Window
from sectord.workload.figures import Shortage, WindowScore


def find_shortages(
    situation: Situation, problem: SchemeProblem, best: Schedule, scores: Sequence[WindowScore], stop: Stop
) -> Iterator[Shortage]:
    """A stretch has one number of positions, and excess while all are in use or that one more would lessen.

    `best` is the problem's best scheme, and `scores` are those of its last windows.
    """
    now = situation.excess(best)
    sizes = map(len, problem.configurations) if problem.configurations else [problem.members.shape[1]]
    largest, numbered = max(sizes), enumerate(scores, len(problem.most) - len(scores))
    for positions, alike in groupby(numbered, lambda each: situation.positions(each[1].window)):
        numbers, own = zip(*alike, strict=True)
        excess = sum(score.excess or 0.0 for score in own)
        if positions is None or positions >= largest or not excess:
            continue
        bound = [
            n for n in numbers if problem.most[n] == positions and not _is_ordered(situation, problem, n)
        ]
        most = problem.most.copy()
        most[bound] += 1
        least = least_excess(replace(problem, most=most), stop) if bound else None
        is_full = any(len(score.sectors) == positions and score.excess for score in own)
        if least is not None and ((removable := now - situation.terms.excess(least)) or is_full):
            period = Window(own[0].window.start, own[-1].window.end)
            yield Shortage(period, positions, excess, removable)


def _is_ordered(situation: Situation, problem: SchemeProblem, number: int) -> bool:
    window = Window(*problem.edges[number : number + 2].tolist())
    return number in problem.given or situation.order(window).pinned is not None
