"""The CP loop's step: choose a piece's sectors for each of its windows at once, among many candidates.

The candidates are all shapes that have been found in and around the piece, and their unions and differences.
So it joins parts of configurations that lost as a whole, and lets a sector last by reshaping its neighbours.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.random import Generator

from sectord.arrays import Bools, Floats
from sectord.bits import WORD, count_set
from sectord.objective.prices import FAULT_PRICE, OVERLOAD, PRICE, WORKLOAD
from sectord.objective.sample import PROBE_WORDS
from sectord.planning.parameters import Parameters
from sectord.planning.pieces import Piece, Situation, replaced
from sectord.planning.shapes import Day, Shape
from sectord.solver.cover import Columns, Cover, best_cover

_MOVED_SHARE = 0.4
"""Of the traffic of a sector that opens, about this much was in another that closes or changes."""
_DEAREST = 1e9
"""Stands for the price of a fault, which is too much for whole numbers."""
_SAME_SIZE = 1e-4
_LIGHTEST, _HEAVIEST = 0.4, 1.5
"""A union or a difference is worth a look if it has such a share of the traffic of a sector of the piece."""


def cover_piece(
    situation: Situation, piece: Piece, parameters: Parameters, random: Generator
) -> Iterator[Day]:
    pricing, day = situation.pricing, situation.day
    windows = range(min(piece), max(piece) + 1)
    if len(windows) > len(piece) or not all(pricing.space.allows(shapes) for shapes in piece.values()):
        return
    shapes = _candidates(situation, piece, parameters.cp_columns, random)
    members, sizes = pricing.space.contents(shapes)
    if not sizes.all():
        return
    outside = {
        shape
        for window, division in enumerate(day)
        for shape in division
        if shape not in piece.get(window, ())
    }
    before, after = (
        day[window] if 0 <= window < len(day) else () for window in (windows[0] - 1, windows[-1] + 1)
    )
    cover = Cover(
        [_columns(situation, window, piece, shapes, members) for window in windows],
        pricing.terms[windows.start : windows.stop],
        members,
        sizes,
        novelty=np.array([0.0 if shape in outside else pricing.novelty(shape) for shape in shapes]),
        before=np.array([shape in before for shape in shapes]),
        after=_opening_prices(situation, windows[-1] + bool(after), shapes)
        * [shape in after for shape in shapes],
    )
    chosen = best_cover(cover, parameters.cp_effort)
    # The solver's sizes are rounded, so it may overlook a sliver that no probe lies in.
    if all(
        abs(sizes[each].sum() - sizes[columns.shapes[columns.present]].sum()) < _SAME_SIZE
        for columns, each in zip(cover.windows, chosen, strict=True)
    ):
        covers = {window: [shapes[n] for n in each] for window, each in zip(windows, chosen, strict=True)}
        yield replaced(day, piece, covers)


def _candidates(situation: Situation, piece: Piece, most: int, random: Generator) -> list[Shape]:
    pricing, space = situation.pricing, situation.pricing.space
    own = list(dict.fromkeys(shape for shapes in piece.values() for shape in shapes))
    around = range(max(min(piece) - 1, 0), min(max(piece) + 2, len(situation.day)))
    divisions = [
        *situation.day,
        *(each for window in around for each in situation.found[window]),
        *situation.known,
    ]
    listed = space.approved() or [
        shape for division in divisions for shape in division if space.allows((shape,))
    ]
    shapes = list(dict.fromkeys([*own, *listed]))
    members, sizes = space.contents(shapes)
    inside = ~(members & ~members[: len(own)].any(axis=0)).any(axis=1) & (sizes > 0)
    shapes = own + [shape for shape, kept in zip(shapes[len(own) :], inside[len(own) :], strict=True) if kept]
    if space.approved():
        return shapes
    # Only what has a sector of the day in it can save a shape or an opening.
    opened = {shape for window in around for shape in situation.day[window]}
    probes = dict(zip(shapes, pricing.probes(shapes), strict=True))
    traffic = count_set(pricing.probes(own))
    pairs = list(combinations([shape for shape in shapes if shape in opened], 2))
    found = dict.fromkeys(shapes[:most])
    for one, other in (pairs[place] for place in random.permutation(len(pairs))):
        a, b = probes[one], probes[other]
        ways = [(a & ~b, space.subtract, (one, other)), (b & ~a, space.subtract, (other, one))]
        for held, make, parts in ways if (a & b).any() else [(a | b, space.unite, ([one, other],))]:
            if (
                len(found) < most
                and _LIGHTEST * traffic.min() <= count_set(held) <= _HEAVIEST * traffic.max()
            ):
                found |= dict.fromkeys(filter(None, [make(*parts)]))
    return list(found)


def _columns(situation: Situation, window: int, piece: Piece, shapes: list[Shape], members: Bools) -> Columns:
    pricing = situation.pricing
    present = np.array([shape in piece[window] for shape in shapes])
    numbers = np.flatnonzero(~(members & ~members[present].any(axis=0)).any(axis=1))
    figures = np.array([pricing.figures(shapes[number], window) for number in numbers])
    figures[:, PRICE] += [pricing.form(shapes[number], window) for number in numbers]
    if published := pricing.published[window]:
        terms, new = pricing.terms[window], [shapes[number] not in published for number in numbers]
        figures[:, PRICE] += new * (
            terms["redraw"] / 2 + terms["revised"] * _moved(situation, shapes)[numbers]
        )
    useful = (
        present[numbers]
        | situation.misses[window]
        | (figures[:, OVERLOAD] == 0) & (figures[:, PRICE] < FAULT_PRICE)
    )
    numbers, figures = numbers[useful], figures[useful]
    others = [
        pricing.figures(shape, window)[WORKLOAD]
        for shape in situation.day[window]
        if shape not in piece[window]
    ]
    figures[:, PRICE] = figures[:, PRICE].clip(max=_DEAREST)
    return Columns(
        numbers,
        figures,
        _opening_prices(situation, window, shapes)[numbers],
        present[numbers],
        np.array(others),
    )


def _opening_prices(situation: Situation, window: int, shapes: list[Shape]) -> Floats:
    terms = situation.pricing.terms[window]
    return np.asarray(terms["opening"] + terms["moved"] * _moved(situation, shapes) * (window > 0))


def _moved(situation: Situation, shapes: list[Shape]) -> Floats:
    return _MOVED_SHARE * count_set(situation.pricing.probes(shapes)) / (WORD * PROBE_WORDS)
