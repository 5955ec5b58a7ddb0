"""The rounds of drawing: which pieces are worth it, and which step each gets. A new kind is added here."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, groupby

import numpy as np
from numpy.random import Generator

from sectord.arrays import Bools, Floats
from sectord.planning.drawing.annealing import anneal_piece
from sectord.planning.drawing.combining import combine_piece
from sectord.planning.drawing.first_plan import first_rounds
from sectord.planning.drawing.pieces import Situation
from sectord.planning.drawing.regrouping import regroup_piece
from sectord.planning.parameters import Parameters, PieceSize
from sectord.planning.search import Runner, Step
from sectord.planning.shapes import Day, Piece
from sectord.planning.spaces.cells import CellSpace
from sectord.planning.statistics import StepKind

_PICKS = 4
"""So many times it tries to pick a piece that touches no other of its round."""


class Rounds:
    def __init__(self, situation: Callable[[], Situation], parameters: Parameters, seed: int) -> None:
        self._situation, self._parameters = situation, parameters
        self._randoms = (np.random.default_rng([seed, number]) for number in count())
        start = situation()
        space, busiest = start.pricing.space, start.needs[start.efforts > 0].max(initial=1)
        self._on_cells = isinstance(space, CellSpace)
        kinds = parameters.round_on_cells if self._on_cells else parameters.round_on_graph
        kinds *= math.ceil(busiest / parameters.sectors_per_round)
        on_routes = (StepKind.RKL,) * (space.settings.graph.kind == "routes")
        self._kinds = sorted(kinds + on_routes, key=[*StepKind].index)

    def first(self, runner: Runner) -> Iterator[tuple[Day, list[Step[Day]]]]:
        """For the windows that no candidates suit yet. Each round comes with the day that it starts from."""
        return first_rounds(self._situation, self._parameters, self._randoms, runner)

    def count(self) -> int:
        """Of those that follow the first."""
        situation, parameters = self._situation(), self._parameters
        pricing, efforts = situation.pricing, self._efforts(situation)
        effort = pricing.space.settings.planner.effort
        hours = float(efforts * situation.needs @ np.minimum(pricing.terms["hours"], 1))
        steps = parameters.steps_per_sector_hour * hours * (1 if self._on_cells else parameters.graph_steps)
        if pricing.is_trained:
            return math.ceil(effort * parameters.steps_with_repertoire * steps / len(self._kinds))
        fewest = parameters.fewest_rounds * min(effort, 1) * efforts.max()
        return math.ceil(max(effort * steps / len(self._kinds), fewest))

    def are_worthwhile(self, only_misses: bool) -> bool:
        return bool(self._efforts(self._situation(), only_misses).any())

    def next(self, only_misses: bool) -> Iterator[Step[Day]]:
        """One by one, so that the cores start on the first steps while the rest are picked."""
        situation, steps = self._situation(), list[Step[Day]]()
        efforts = self._efforts(situation, only_misses)
        for kind in self._kinds if efforts.any() else ():
            picks = (self._step(kind, situation, efforts, next(self._randoms)) for _ in range(_PICKS))
            steps.append(min(picks, key=lambda step: sum(_touch(step.piece, other.piece) for other in steps)))
            yield steps[-1]

    def _efforts(self, situation: Situation, only_misses: bool = False) -> Floats:
        """With a repertoire, only for windows that miss a rank, cost far too much or have a new shape."""
        pricing = situation.pricing
        if only_misses:
            return np.asarray(situation.efforts * situation.misses)
        if not pricing.is_trained:
            return situation.efforts
        is_new = [not pricing.known.issuperset(division) for division in situation.day]
        return np.asarray(situation.efforts * (self._is_dear(situation) | is_new | situation.misses))

    def _is_dear(self, situation: Situation) -> Bools:
        """The runs of windows in which the sectors beyond the need cost as much as a few new shapes."""
        pricing = situation.pricing
        surplus = (
            ([*map(len, situation.day)] - situation.needs) * pricing.terms["sector"] * (situation.efforts > 0)
        )
        runs = [[*run] for _, run in groupby(surplus.clip(0).tolist(), bool)]
        savings = np.array([sum(run) for run in runs for _ in run])
        return np.asarray(savings > self._parameters.shapes_per_saving * pricing.novelty(None))

    def _step(self, kind: StepKind, situation: Situation, efforts: Floats, random: Generator) -> Step[Day]:
        parameters, space = self._parameters, situation.pricing.space
        window, shape = replace(situation, efforts=efforts).any_sector(random)

        def piece_of(size: PieceSize) -> Piece:
            sectors = int(random.integers(size.fewest_sectors, size.most_sectors, endpoint=True))
            hours = np.exp(
                random.uniform(np.log(size.shortest_hours / 1.5), np.log(size.longest_hours + 0.5))
            )
            run = situation.run_around(
                window, round(hours / situation.pricing.terms["hours"][window]), random
            )
            # Where more are open than the load needs, it takes more of them to find a better way.
            sectors = max(sectors, int(sectors * len(situation.day[window]) / situation.needs[window]))
            near = situation.neighbours(window, shape, sectors, random)
            enclosed = random.random() < parameters.enclosed and situation.enclosed(
                run, shape, near, sectors + 2
            )
            return enclosed or situation.piece(run, window, near)

        if kind == StepKind.RKL:
            near = situation.neighbours(window, shape, int(random.choice(space.regrouped)), random)
            piece = situation.run_of(window, near, random)
            return Step(kind, piece, partial(regroup_piece, situation, piece, random))
        if kind == StepKind.CP_LOOP:
            piece = piece_of(parameters.combined)
            return Step(kind, piece, partial(combine_piece, situation, piece, parameters, random))
        size, annealing = {
            StepKind.REDRAWING: (parameters.redrawn, parameters.redrawing),
            StepKind.POLISHING: (parameters.polished, parameters.polishing),
        }[kind]
        piece = piece_of(size)
        return Step(kind, piece, partial(anneal_piece, situation, piece, annealing, random))


def _touch(one: Piece, other: Piece) -> bool:
    return any(not set(shapes).isdisjoint(other.get(window, ())) for window, shapes in one.items())
