"""Anneal a draft. Each move is judged on all cases, with the best sectors that the draft has for each."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from sectord.planning.designing import moves
from sectord.planning.designing.draft import Draft, Path
from sectord.planning.designing.parameters import FLAW, GAP
from sectord.planning.parameters import Ramp

_MOVES = {
    moves.shift: 0.45,
    moves.replace_cut: 0.06,
    moves.divide: 0.17,
    moves.redivide: 0.08,
    moves.merge: 0.05,
    moves.drop: 0.09,
    moves.exchange: 0.1,
}
_TOLL, _LEAST_TOLL, _TOLL_STEP = 0.5, 0.1, 1.005


class Goal(NamedTuple):
    most: int
    """Sectors."""
    shape: float
    """The price of each, for a day."""


class Drafted(NamedTuple):
    """It has no flaw, and no more sectors than its goal allows."""

    price: float
    paths: Sequence[Path]
    sectors: int


def anneal_draft(
    start: Draft, goal: Goal, count: int, heat: Ramp, random: Random, stop: Callable[[], bool]
) -> Drafted:
    """It may have sectors too many on its way, for a toll that rises while it does."""

    def surplus(draft: Draft) -> int:
        return max(len(draft.sectors) - goal.most, 0)

    unit, draft = start.cutter.cases.unit, start
    best, price, toll = trimmed(start, goal), _price(start, goal), _TOLL * unit
    kinds, odds = [*_MOVES], [*_MOVES.values()]
    for done in range(count):
        if stop():
            break
        temperature = unit * heat.first * (heat.last / heat.first) ** (done / count)
        toll = toll * _TOLL_STEP if surplus(draft) else max(toll / _TOLL_STEP, _LEAST_TOLL * unit)
        (move,) = random.choices(kinds, odds) if draft.cuts else [moves.divide]
        if not (paths := move(draft, random)) or (other := Draft(paths, draft.cutter)).paths == draft.paths:
            continue
        allowed = (
            price + toll * (surplus(draft) - surplus(other)) - temperature * math.log(1 - random.random())
        )
        if (new := _price(other, goal, allowed)) < allowed:
            draft, price = other, new
            if price < best.price and not surplus(draft) and not draft.flaws:
                best = Drafted(price, [*draft.paths], len(draft.sectors))
    return best


def trimmed(draft: Draft, goal: Goal) -> Drafted:
    """Without its least useful sectors, as far as that takes to keep to a goal and be rid of its flaws."""
    while len(draft.sectors) > goal.most or draft.flaws:
        others = (Draft(draft.without(each), draft.cutter) for each in draft.sectors[:-1])
        draft = min(others, key=lambda other: _price(other, goal))
    return Drafted(_price(draft, goal), [*draft.paths], len(draft.sectors))


def _price(draft: Draft, goal: Goal, allowed: float = math.inf) -> float:
    """Of a mean day. What is slow to work out is left out once it is above what is allowed."""
    price, is_open = draft.choose()
    unit, peak = draft.cutter.cases.unit, int(is_open.sum(axis=0).max())
    price += goal.shape * len(draft.sectors) + GAP * unit * draft.count_gaps(peak)
    if price >= allowed:
        return price
    if not draft.cutter.knows_forms and any(each.is_undrawn for each in draft.sectors):
        draft.draw()
        return _price(draft, goal, allowed)
    return price + FLAW * unit * draft.flaws
