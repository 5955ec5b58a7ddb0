"""The first plan: split or merge the sectors of each window, until they carry the load and are not too many.

A large airspace is first divided into regions, with the same walls all day. Each is then planned by itself.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from sectord.arrays import Floats, Ints, Records
from sectord.objective.prices import STRAIN, relaxed
from sectord.planning.drawing.annealing import annealed, count_moves, merged
from sectord.planning.drawing.pieces import Situation, replaced
from sectord.planning.drawing.regrouping import regroup_piece
from sectord.planning.parameters import Parameters
from sectord.planning.search import Runner, Step
from sectord.planning.shapes import Day, Division, Piece
from sectord.planning.spaces.cells import CellSpace
from sectord.planning.statistics import StepKind

_TOO_MANY = 1.5
"""A window with so many times the sectors it needs is planned anew: any one merge would break balance."""
_ENOUGH = 0.7
"""A large window with this share of the sectors that it needs is mended piece by piece instead."""
_FEWEST_IN_A_REGION = 1.5
_REGION_TOLERANCE = 0.75
"""Of that for balance. The rest is left for the differences between regions."""
_BUSY_HOURS = 18
"""Of a day."""
_UNLIMITED = 10**6


def first_rounds(
    situation: Callable[[], Situation], parameters: Parameters, randoms: Iterator[Generator], runner: Runner
) -> Iterator[tuple[Day, list[Step[Day]]]]:
    """Each round, with the day that it starts from, is taken before the next is asked for."""

    def step(run: Callable[..., Iterator[Day]], piece: Piece, *details: object) -> Step[Day]:
        run = partial(run, start, piece, *details, next(randoms))
        return Step(StepKind.FIRST_PLAN, piece, run, is_needed=True)

    start = situation()
    day, needs, space = start.day, start.needs, start.pricing.space
    is_foreign = [not start.pricing.repertoire.issuperset(each) for each in day]
    too_many = (np.array([*map(len, day)]) > _TOO_MANY * needs) & (start.efforts > 0) & is_foreign
    missing = np.flatnonzero(start.misses | too_many).tolist()
    if not isinstance(space, CellSpace):
        yield day, [step(regroup_piece, {window: day[window]}) for window in missing]
        return

    small = [window for window in missing if needs[window] <= parameters.sectors_per_round]
    if short := [each for each in missing if each not in small and len(day[each]) < _ENOUGH * needs[each]]:
        count = math.ceil(needs[short].max() / parameters.sectors_per_region)
        large = sorted(each for each in short + small if needs[each] >= _FEWEST_IN_A_REGION * count)
        small = [window for window in small if window not in large]
        piece = {window: day[window] for window in large}
        # Regions alone do not lower the price, so the choice would reject them.
        ((_, drawn),) = runner.draw([step(_draw_regions, piece, count, parameters)])
        start = replace(start, day=tuple(map(space.keep, drawn)))
        regions = start.day[large[0]]
        yield (
            start.day,
            [
                step(_plan_alone, dict.fromkeys(large, (region,)), terms, False, parameters)
                for region, terms in zip(regions, _terms_of(start, large, regions), strict=True)
            ],
        )
    if small:
        start = situation()
        piece = {window: start.day[window] for window in small}
        is_new, effort = start.efforts[small].max() == 1, min(space.settings.planner.effort, 1)
        try_once = partial(step, _plan_alone, piece, start.pricing.terms)
        steps = [try_once(afresh, parameters) for afresh in (False, True)]
        days = max(round(len(small) * start.pricing.terms["hours"].max() / _BUSY_HOURS), 1)
        tries = min(parameters.first_plans * days, parameters.most_first_plans)
        more = range(len(steps), round(tries * effort) if is_new else 0)
        yield start.day, steps + [try_once(True, parameters)._replace(is_needed=False) for _ in more]


def _draw_regions(
    situation: Situation, piece: Piece, count: int, parameters: Parameters, random: Generator
) -> Iterator[Day]:
    """A few times for the busiest window. Those that suit all windows best are then annealed for all."""
    pricing, annealing = situation.pricing, parameters.regions
    effort = min(pricing.space.settings.planner.effort, 1)
    busiest = max(piece, key=situation.needs.__getitem__)
    terms = pricing.terms.copy()
    terms["fewest"] = terms["most"] = count
    terms["capacity"] = terms["occupancy"] = _UNLIMITED
    terms["dispersion"] = terms["revised"] = terms["redraw"] = terms["brief"] = 0
    terms["tolerance"] = terms["even"]

    def drawn(regions: Division, windows: Sequence[int]) -> Division:
        terms["opening"][windows[1:]] = _UNLIMITED  # only this keeps their walls the same
        start = dict.fromkeys(windows, regions)
        divided = replace(situation, day=replaced(situation.day, {w: piece[w] for w in windows}, start))
        moves = math.ceil(annealing.moves * count * effort)
        return annealed(divided, start, terms, annealing, moves, random)[busiest]

    def price(regions: Division, window: int) -> float:
        figures = [pricing.figures(region, window) for region in regions]
        cost = pricing.cost_of(window, regions, figures, terms[window])
        return relaxed(0.0, cost.imbalance, cost.price, annealing.pressure.last)  # every region is overloaded

    tries = math.ceil(parameters.regions_drawn * effort / count)
    drawings = [drawn((pricing.space.undivided(),), [busiest]) for _ in range(tries)]
    best = min(drawings, key=lambda regions: sum(price(regions, window) for window in piece))
    yield replaced(situation.day, piece, dict.fromkeys(piece, drawn(best, list(piece))))


def _plan_alone(
    situation: Situation, piece: Piece, terms: Records, afresh: bool, parameters: Parameters,
    random: Generator,
) -> Iterator[Day]:  # fmt: skip
    """As if the piece were all of the airspace."""
    day, annealing = situation.day, parameters.first_plan
    shares = [len(shapes) / len(day[window]) for window, shapes in piece.items()]
    wanted = count_moves(situation, annealing, np.maximum(situation.needs[list(piece)] * shares, 2).sum())
    moves = min(wanted * min(situation.pricing.space.settings.planner.effort, 1), annealing.most_moves)
    alone = replace(situation, day=tuple(piece.get(*each) for each in enumerate(day)))
    alone, start = merged(alone, piece, afresh)
    yield replaced(day, piece, annealed(alone, start, terms, annealing, math.ceil(moves), random))


def _terms_of(situation: Situation, windows: Sequence[int], regions: Division) -> list[Records]:
    """Each region's, with its share of the fewest and the most sectors that may open."""
    pricing = situation.pricing
    terms = np.tile(pricing.terms, (len(regions), 1))
    for window in windows:
        work = np.array([pricing.figures(region, window)[STRAIN] for region in regions])
        for bound in ("fewest", "most"):
            terms[bound][:, window] = _apportion(pricing.terms[bound][window], work + 1)
    terms["tolerance"] *= _REGION_TOLERANCE
    return list(terms)


def _apportion(total: int, weights: Floats) -> Ints:
    """One each, and the rest in turn to the one with the most weight for what it has."""
    counts = np.ones(len(weights), np.int64)
    for _ in range(total - len(weights)):
        counts[np.argmax(weights / counts)] += 1
    return counts
