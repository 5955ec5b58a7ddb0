"""Each kind of step: how its piece is picked, and what is done with it. A new kind is added here."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sectord.planning.parameters import Kind, Parameters
from sectord.planning.pieces import Piece, Situation
from sectord.planning.shapes import Day
from sectord.planning.spaces.cells import CellSpace
from sectord.planning.steps.annealing import anneal_piece
from sectord.planning.steps.covering import cover_piece
from sectord.planning.steps.regrouping import regroup_piece


class Step(NamedTuple):
    kind: Kind
    piece: Piece
    run: Callable[[], Iterator[Day]]
    """Gives days that differ from the present one in the piece."""
    is_needed: bool = False
    """Whether it is taken even when the search should stop."""
    is_binding: bool = False
    """Whether its result is kept even if the day is then worse."""


def pick_step(kind: Kind, situation: Situation, parameters: Parameters, random: Generator) -> Step:
    """A step of this kind, or of the nearest that the search space has."""
    space = situation.pricing.space
    kind = Kind.REDRAWING if kind in parameters.without else kind
    if kind in (Kind.REDRAWING, Kind.POLISHING) and not isinstance(space, CellSpace):
        kind = Kind.RKL
    if space.approved():
        kind = Kind.CP_LOOP
    window, shape = situation.any_sector(random)

    def piece_of(sectors: int, hours: tuple[float, float]) -> Piece:
        length = np.exp(random.uniform(np.log(hours[0] / 1.5), np.log(hours[1] + 0.5)))
        run = situation.run_around(window, round(length / situation.pricing.terms["hours"][window]), random)
        # Where more are open than the load needs, it takes more of them to find a better way.
        sectors = max(sectors, int(sectors * len(situation.day[window]) / situation.needs[window]))
        near = situation.neighbours(window, shape, sectors, random)
        enclosed = random.random() < parameters.enclosed and situation.enclosed(run, shape, near, sectors + 2)
        return enclosed or situation.piece(run, window, near)

    piece: Piece
    if kind == Kind.RKL:
        sectors = situation.neighbours(window, shape, int(random.choice(space.regrouped)), random)
        piece = situation.run_of(window, sectors, random)
        return Step(kind, piece, partial(regroup_piece, situation, piece, parameters, random))
    if kind == Kind.CP_LOOP:
        piece = piece_of(
            len(situation.day[window]) if space.approved() else parameters.cp_sectors, parameters.cp_hours
        )
        return Step(kind, piece, partial(cover_piece, situation, piece, parameters, random))
    if kind in (Kind.REDRAWING, Kind.POLISHING):
        annealing = parameters.redrawing if kind == Kind.REDRAWING else parameters.polishing
        piece = piece_of(int(random.integers(*annealing.sectors, endpoint=True)), annealing.hours)
        return Step(kind, piece, partial(anneal_piece, situation, piece, annealing, random))
    raise NotImplementedError(f"pick_step has no piece for {kind.name}")
