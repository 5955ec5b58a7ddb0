"""Anneal the walls of a piece: shift them, split and merge sectors, and take over known shapes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from sectord.arrays import Record, Records
from sectord.objective.sample import join
from sectord.planning.drawing.pieces import Situation, replaced
from sectord.planning.loads.pricing import Pricing, rows_of
from sectord.planning.parameters import Annealing
from sectord.planning.shapes import Day, Division, Form, Piece, Shape
from sectord.planning.spaces.base import PROBES
from sectord.planning.spaces.cells import CellSpace
from sectord.walls.anneal import COOLING, anneal
from sectord.walls.layout import empty_layout
from sectord.walls.polygons import FINEST_GRAIN
from sectord.walls.shape_check import room_to_check
from sectord.walls.table import Table, empty_table

_FORECAST_GRAIN = 4 * FINEST_GRAIN
"""No forecast places a wall more finely than this, and on a coarse lattice the same shapes come up again."""
_DEFAULT_PRICES = 66.0
"""A sector-hour and two violations at the default weights, for which the temperatures are given."""
_LUCK = 8.0
_ALONE_WHEN_LASTING, _ALONE_WHEN_FLUID = 0.15, 0.5


def anneal_piece(
    situation: Situation, piece: Piece, annealing: Annealing, random: Generator
) -> Iterator[Day]:
    moves = count_moves(situation, annealing, sum(max(len(shapes), 2) for shapes in piece.values()))
    moves = min(moves, annealing.most_moves)
    terms = situation.pricing.terms.copy()
    for window, shapes in piece.items() if random.random() < annealing.closing else ():
        if situation.fewest_for(window, shapes) < len(shapes) and not situation.misses[window]:
            terms["most"][window] = max(len(situation.day[window]) - 1, terms["fewest"][window])
    situation, piece = merged(situation, piece, afresh=random.random() < annealing.afresh)
    yield replaced(situation.day, piece, annealed(situation, piece, terms, annealing, moves, random))


def count_moves(situation: Situation, annealing: Annealing, sector_windows: float) -> int:
    """Short windows share their shapes, and need fewer moves each."""
    return round(annealing.moves * sector_windows * min(situation.pricing.terms["hours"].max(), 1.0))


def merged(situation: Situation, piece: Piece, afresh: bool = False) -> tuple[Situation, Piece]:
    """A window begins from one sector if it has shapes that are too intricate to move, or if all are to."""
    space, day = situation.pricing.space, situation.day
    assert isinstance(space, CellSpace)
    old = {window: day[window] for window, shapes in piece.items() if any(s.cells is None for s in shapes)}
    new: Piece = dict.fromkeys(old, (space.undivided(),))
    if afresh and not old:
        unions = {window: (union,) for window, shapes in piece.items() if (union := space.unite(shapes))}
        old, new = (dict(piece), unions) if len(unions) == len(piece) else ({}, {})
    return replace(situation, day=replaced(day, old, new)), {**piece, **new}


def _cooling(situation: Situation, annealing: Annealing, moves: int, random: Generator) -> Record:
    space = situation.pricing.space
    weights = space.settings.weights
    scale = max(weights.sector_hour + 2 * weights.violation, weights.handoff, 1e-3) / _DEFAULT_PRICES
    hours = min(float(situation.pricing.terms["hours"].max()), 1.0)
    first, last = annealing.hot
    values = {
        "seed": random.integers(2**31),
        "moves": moves,
        "hot": scale * hours**0.5 * first * (last / first) ** situation.progress,
        "cold": min(scale, 1.0) * hours**0.5 * annealing.cold,
        "first_pressure": scale * annealing.pressure.first,
        "last_pressure": scale * annealing.pressure.last,
        "grain": _FORECAST_GRAIN if space.outlooks[-1].spread else FINEST_GRAIN,
        "alone": _ALONE_WHEN_FLUID if space.settings.planner.fluid else _ALONE_WHEN_LASTING,
        **annealing.shares._asdict(),
        "luck": scale * _LUCK,
    }
    return np.array([tuple(values[name] for name in COOLING.names or ())], COOLING)[0]


def annealed(
    situation: Situation, piece: Piece, terms: Records, annealing: Annealing, moves: int, random: Generator
) -> Piece:
    """What takes the place of a piece, on these terms."""
    pricing, day, space = situation.pricing, situation.day, situation.pricing.space
    assert isinstance(space, CellSpace)
    windows = _windows_around(piece, pricing.terms)
    free = [piece.get(window, ()) for window in windows]
    fixed = [
        tuple(shape for shape in day[window] if shape not in own)
        for window, own in zip(windows, free, strict=True)
    ]
    elsewhere = [division for window, division in enumerate(day) if window not in windows]
    divisions: list[Division] = [
        *(kept + own for kept, own in zip(fixed, free, strict=True)),
        *(pricing.published[window] for window in windows),
        *dict.fromkeys([*elsewhere, *situation.known]),
    ]
    rows = {shape: row for row, shape in enumerate(dict.fromkeys(s for each in divisions for s in each))}

    sample = join([*map(situation.sample, windows, free), space.samples[PROBES]])
    table = empty_table(space.space, sample, len(rows), pricing.novelty(None), pricing.is_makeshift(None))
    _give(table, pricing, list(rows), paid_for={shape for division in elsewhere for shape in division})
    terms = terms[windows.start : windows.stop].copy()
    terms["sector"] *= annealing.thrift
    layout = empty_layout(terms, len(divisions), max(terms["most"].max(), *map(len, divisions)) + 1)
    for row, division in enumerate(divisions):
        layout.rows["count"][row], layout.shapes[row, : len(division)] = (
            len(division),
            rows_of(division, rows),
        )
    for row, (window, kept) in enumerate(zip(windows, fixed, strict=True)):
        layout.rows["fixed"][row] = len(kept)
        for shape in kept:
            table.figures[row, rows[shape]] = pricing.figures(shape, window)

    cooling = _cooling(situation, annealing, moves, random)
    anneal(layout, table, sample, space.space, room_to_check(space.space), cooling)

    ends = {
        window: layout.shapes[row, len(fixed[row]) : layout.rows["count"][row]].tolist()
        for row, window in enumerate(windows)
    }
    shapes = {
        row: space.of_cells(table.cells[row, : table.shapes["cells"][row]].copy())
        for row in {row for window in piece for row in ends[window]}
    }
    return {window: tuple(shapes[row] for row in ends[window]) for window in piece}


def _windows_around(piece: Piece, terms: Records) -> range:
    """The piece's, and those whose price it has a say in."""
    first = int(np.searchsorted(terms["matures"], terms["start"][min(piece)], "right"))
    last = int(np.searchsorted(terms["start"], terms["matures"][max(piece)]))
    return range(max(min(first, min(piece)) - 1, 0), min(max(last, max(piece) + 1) + 1, len(terms)))


def _give(table: Table, pricing: Pricing, shapes: Sequence[Shape], paid_for: set[Shape]) -> None:
    table.probes[: len(shapes)] = pricing.probes(shapes)
    given = table.shapes[: len(shapes)]
    for column, name in enumerate(Form._fields):
        given[name] = [shape.form[column] for shape in shapes]
    given["checked"], given["leeway"] = True, [*map(pricing.has_leeway, shapes)]
    given["makeshift"] = [*map(pricing.is_makeshift, shapes)]
    given["novelty"] = [0.0 if shape in paid_for else pricing.novelty(shape) for shape in shapes]
    for row, shape in enumerate(shapes):
        if shape.cells is not None:
            given["cells"][row], given["key"][row] = len(shape.cells), shape.key
            table.cells[row, : len(shape.cells)], table.lookup[shape.key % len(table.lookup)] = (
                shape.cells,
                row,
            )
    given["measure"] = table.cells["measure"][: len(shapes)].sum(axis=1)
