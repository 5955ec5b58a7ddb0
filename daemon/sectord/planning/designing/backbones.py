"""A draft's first walls: one configuration for a few busy windows, drawn by the planner's own annealing.

The main walls decide most, and a draft seldom leaves them, since all its other sectors depend on them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from sectord.arrays import Records
from sectord.objective.prices import relaxed
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.draft import Path
from sectord.planning.designing.parameters import BACKBONE, BACKBONE_TRIES, BACKBONE_WINDOWS
from sectord.planning.drawing.annealing import annealed
from sectord.planning.drawing.pieces import Situation
from sectord.planning.loads.pricing import Pricing
from sectord.planning.shapes import Division
from sectord.planning.spaces.base import PROBES, SearchSpace
from sectord.planning.spaces.cells import CellSpace
from sectord.walls.cells import unsigned
from sectord.walls.regions import divide

_SECTORS_PER_FILL = 1.25, 1.65
"""Handoffs add work, and no sector is quite full."""
_UNLIMITED = 10**6


def draw_backbone(space: SearchSpace, cases: Cases, random: Random) -> list[Path]:
    """Its sectors and all their merges. A centre's blocks leave few main walls to try, and need none."""
    if not isinstance(space, CellSpace):
        return []
    order = np.argsort(cases.fills, kind="stable").tolist()
    busy = order[len(order) // 2 :]
    windows = random.sample(busy, min(len(busy), BACKBONE_WINDOWS))
    count = round(cases.fills[windows].mean() * random.uniform(*_SECTORS_PER_FILL))
    terms = cases.terms[windows]
    terms["fewest"] = terms["most"] = max(count, 1)
    terms["start"] = terms["matures"] = range(len(terms))
    terms["tolerance"] = terms["published_tolerance"] = terms["opening"][1:] = _UNLIMITED
    own = CellSpace(space.airspace, [space.outlooks[each] for each in windows], space.settings)
    own.samples = [space.samples[each] for each in (*windows, PROBES)]
    pricing = Pricing(own, terms, ((),) * len(terms))
    moves = math.ceil(BACKBONE.moves * max(count, 1) * min(space.settings.planner.effort, 1))

    def drawn(sectors: Division, length: int) -> Division:
        """For the first few windows. Only the price of an opening keeps their walls the same."""
        day, generator = (sectors,) * length, np.random.default_rng(random.getrandbits(32))
        first = replace(pricing, terms=terms[:length])
        situation = Situation(first, day, np.ones(length), [], [], terms["most"], [], 0.0)
        return annealed(situation, dict(enumerate(day)), first.terms, BACKBONE, moves, generator)[0]

    def price(sectors: Division) -> float:
        costs = (pricing.cost(window, sectors) for window in range(len(terms)))
        return sum(relaxed(*each, BACKBONE.pressure.last) for each in costs)

    best = min((drawn((own.undivided(),), 1) for _ in range(BACKBONE_TRIES)), key=price)
    return [*_paths_to([shape.cells for shape in drawn(best, len(terms))], (), own)]


def _paths_to(sectors: Sequence[Records], path: Path, space: CellSpace) -> Iterator[Path]:
    """Each sector is one cell. Some that no straight cut parts stay merged."""
    yield path
    cells = [each[0] for each in sectors]
    walls = (unsigned(wall) for cell in cells for wall in cell["walls"][: cell["count"]].tolist())
    for cut in dict.fromkeys([*walls, *(int(cell["lower"]) for cell in cells)]):
        halves = [divide(each, cut, space.space) for each in sectors]
        sides = [[each[side] for each in halves if len(each[side])] for side in range(2)]
        if all(sides) and sum(map(len, sides)) == len(sectors):
            for side, own in enumerate(sides):
                yield from _paths_to(own, (*path, (cut, side)), space)
            return
