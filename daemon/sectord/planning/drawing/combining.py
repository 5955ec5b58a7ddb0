"""The CP loop's step: choose a piece's sectors for each of its windows at once, among many groups of blocks.

The candidates are all shapes that have been found in and around the piece, and their unions and differences.
So it joins parts of configurations that lost as a whole, and lets a sector last by reshaping its neighbours.
"""

from collections.abc import Iterator
from itertools import combinations

from numpy.random import Generator

from sectord.bits import count_set
from sectord.planning.drawing.pieces import Situation
from sectord.planning.loads.choosing import Offer
from sectord.planning.parameters import Parameters
from sectord.planning.shapes import Day, Piece, Shape
from sectord.planning.spaces.blocks import BlockSpace

_LIGHTEST, _HEAVIEST = 0.4, 1.5
"""A union or a difference is worth a look if it has such a share of the traffic of a sector of the piece."""


def combine_piece(
    situation: Situation, piece: Piece, parameters: Parameters, random: Generator
) -> Iterator[Day]:
    pricing, day = situation.pricing, situation.day
    if not all(pricing.space.allows(day[window]) for window in piece):
        return
    shapes = _candidates(situation, piece, parameters.combinations, random)
    within = {window: _blocks(*own) for window, own in piece.items()}
    candidates = {window: [s for s in shapes if _blocks(s) <= blocks] for window, blocks in within.items()}
    offer = Offer(pricing, day, candidates, parameters.combining_effort)
    mended = {window: offer.nearest(window) for window in piece if situation.misses[window]}
    for chosen in (mended, *offer.best(day)):
        yield tuple(chosen.get(window) or division for window, division in enumerate(day))


def _candidates(situation: Situation, piece: Piece, most: int, random: Generator) -> list[Shape]:
    pricing, space = situation.pricing, situation.pricing.space
    assert isinstance(space, BlockSpace)
    own = list(dict.fromkeys(shape for shapes in piece.values() for shape in shapes))
    around = range(max(min(piece) - 1, 0), min(max(piece) + 2, len(situation.day)))
    divisions = [
        own,
        *situation.day,
        *(each for w in around for each in situation.found[w]),
        *situation.known,
    ]
    within = _blocks(*own)
    shapes = list(dict.fromkeys(s for each in divisions for s in each if s.blocks and s.blocks <= within))
    # Only what has a sector of the day in it can save a shape or an opening.
    opened = {shape for window in around for shape in situation.day[window]}
    pairs = list(combinations([_blocks(shape) for shape in shapes if shape in opened], 2))
    traffic, found = count_set(pricing.probes(own)), dict.fromkeys(shapes[:most])
    for one, other in (pairs[place] for place in random.permutation(len(pairs))):
        for blocks in (one - other, other - one) if one & other else (one | other,):
            shape = space.sector_of(blocks) if len(found) < most else None
            if (
                shape
                and _LIGHTEST * traffic.min()
                <= count_set(space.probes_in(shape))
                <= _HEAVIEST * traffic.max()
            ):
                found[shape] = None
    return list(found)


def _blocks(*shapes: Shape) -> frozenset[int]:
    return frozenset(block for shape in shapes for block in shape.blocks or ())
