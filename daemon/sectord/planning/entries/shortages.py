"""The stretches that are short of staff, and what one more position would do for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from sectord.arrays import Bools, Ints
from sectord.centre.counts import Entries
from sectord.solver.choice.best import best_with
from sectord.solver.choice.problem import Choice
from sectord.solver.cp_sat import Stop
from sectord.windows import Window
from sectord.workload.figures import Shortage, WindowScore


class _Stretch(NamedTuple):
    """Windows with one number of positions, where more sectors could be opened."""

    shortage: Shortage
    most: Ints
    """The choice's, with one more position in the stretch."""
    is_full: bool
    """Whether it has excess while all positions are in use."""


def find_shortages(
    entries: Entries, choice: Choice, best: Bools, scores: Sequence[WindowScore], effort: float, stop: Stop
) -> list[Shortage]:
    """`best` is the choice's best scheme, and `scores` are those of its last windows."""
    now, outcomes, shortages = choice.excess_of(best), len(choice.countings[0].entries), []
    stretches = [*_stretches(entries, choice, scores)] if any(score.excess for score in scores) else []
    others = best_with(choice, [stretch.most for stretch in stretches], effort, stop) if stretches else []
    for stretch, other in zip(stretches, others, strict=True):
        if other is not None:
            removable = round(entries.rules.excess(max(now - choice.excess_of(other), 0) / outcomes), 6)
            shortages += (
                [replace(stretch.shortage, removable=removable)] if removable or stretch.is_full else []
            )
    return shortages


def _stretches(entries: Entries, choice: Choice, scores: Sequence[WindowScore]) -> Iterator[_Stretch]:
    table = choice.configurations
    largest = choice.members.shape[1] if table is None else table.sum(axis=1).max()
    numbered = enumerate(scores, len(choice.most) - len(scores))
    for positions, alike in groupby(numbered, lambda each: entries.positions(each[1].window)):
        own = dict(alike)
        excess = sum(score.excess or 0.0 for score in own.values())
        free = [n for n, s in own.items() if n not in choice.given and not entries.order(s.window).pinned]
        bound = [number for number in free if choice.most[number] == positions]
        if positions and positions < largest and bound:
            most = choice.most.copy()
            most[bound] += 1
            period = Window(own[min(own)].window.start, own[max(own)].window.end)
            is_full = any(len(score.sectors) == positions and score.excess for score in own.values())
            yield _Stretch(Shortage(period, positions, excess, 0.0), most, is_full)
