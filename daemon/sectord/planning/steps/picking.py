"""Each kind of step: how its piece is picked, and what is done with it. A new kind is added here."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sectord.planning.parameters import Annealing, Kind, Parameters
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
        length = (
            np.exp(random.uniform(np.log(hours[0] / 1.5), np.log(hours[1] + 0.5)))
            / situation.pricing.terms["hours"][window]
        )
        return situation.piece(
            window, situation.neighbours(window, shape, sectors, random), max(round(length), 1), random
        )

    if kind == Kind.RKL:
        sectors = situation.neighbours(window, shape, int(random.choice(space.regrouped)), random)
        piece = situation.run_of(window, sectors, random)
        return Step(kind, piece, partial(regroup_piece, situation, piece, parameters, random))
    if kind == Kind.CP_LOOP:
        piece = piece_of(
            len(situation.day[window]) if space.approved() else parameters.cp_sectors, parameters.cp_hours
        )
        return Step(kind, piece, partial(cover_piece, situation, piece, parameters, random))
    annealing = parameters.redrawing if kind == Kind.REDRAWING else parameters.polishing
    piece = piece_of(int(random.integers(annealing.sectors[0], annealing.sectors[1] + 1)), annealing.hours)
    return Step(kind, piece, partial(anneal_piece, situation, piece, _in_hours(annealing, situation), random))


def first_steps(situation: Situation, parameters: Parameters, randoms: Iterator[Generator]) -> list[Step]:
    """Split or merge the sectors of the windows that miss a rank, until they carry the load."""
    day, space = situation.day, situation.pricing.space
    piece = {
        window: day[window]
        for window in range(len(day))
        if situation.efforts[window] and situation.misses[window]
    }
    if not piece:
        return []
    if isinstance(space, CellSpace):
        needed = float(np.maximum(situation.needs[list(piece)], 2).sum())
        annealing = _in_hours(parameters.first_plan, situation)
        moves = min(
            annealing.moves * needed * min(space.settings.planner.effort, 1), parameters.most_first_moves
        )
        annealing = replace(
            annealing, moves=int(moves / sum(max(len(each), 2) for each in piece.values())) + 1
        )
        return [
            Step(Kind.FIRST_PLAN, piece, partial(anneal_piece, situation, piece, annealing, next(randoms)))
            for _ in range(2)
        ]
    run = cover_piece if space.approved() else regroup_piece
    pieces = [{window: division} for window, division in piece.items()]
    return [
        Step(Kind.FIRST_PLAN, each, partial(run, situation, each, parameters, next(randoms)))
        for each in pieces
    ]


def _in_hours(annealing: Annealing, situation: Situation) -> Annealing:
    """Short windows share their shapes, and need fewer moves each."""
    return replace(
        annealing, moves=round(annealing.moves * min(float(situation.pricing.terms["hours"].max()), 1.0))
    )
