"""Simulated annealing of a run of windows at once, so that a wall is judged on all its loads."""

import math
from random import random

from sectord.arrays import Record, record_type
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.objective.prices import (
    STRAIN,
    WORKLOAD,
    price_of_brief_sectors,
    price_of_change,
    price_of_revision,
    price_of_sectors,
    price_of_shape,
    relaxed,
)
from sectord.objective.sample import Sample
from sectord.references import by_reference
from sectord.walls.layout import UNSAVED, Layout, recount, save, shapes_of, undo
from sectord.walls.moves import any_of, copy, recut, seed_moves, shift, transfer
from sectord.walls.shape_check import Room, check_shape
from sectord.walls.space import Space
from sectord.walls.table import Table, work_out

COOLING = record_type(
    "seed moves", "hot cold first_pressure last_pressure grain alone shifts recuts transfers luck"
)
"""The temperature falls from `hot` to `cold`, and the pressure on misses rises. `grain` is the
least step of a wall. The rest are shares of moves: in one window `alone`, and of each kind."""

_CLOSING_GAIN = 1.5
"""Closing a sector saves its price, and about half as much again in handoffs and violations."""


@compiled_in_place
def anneal(layout: Layout, table: Table, sample: Sample, space: Space, room: Room, cooling: Record) -> None:
    """Some window must have a shape that is free."""
    _cool(
        by_reference(layout),
        by_reference(table),
        by_reference(sample),
        by_reference(space),
        by_reference(room),
        cooling,
    )


@compiled_inline
def _cool(layout: Layout, table: Table, sample: Sample, space: Space, room: Room, cooling: Record) -> None:
    seed_moves(cooling.seed)
    for window in range(len(layout.terms)):
        save(layout, window)
        for shape in shapes_of(layout, window).all:
            table.shapes[shape].uses += 1
    _settle(layout, table, sample, space, room, cooling, 1.0, math.inf)
    for move in range(cooling.moves):
        table.head.move += 1
        done = move / cooling.moves
        temperature = cooling.hot * math.exp(done * math.log(cooling.cold / cooling.hot))
        pressure = cooling.first_pressure * math.exp(
            done * math.log(cooling.last_pressure / cooling.first_pressure)
        )
        window, choice = any_of(len(layout.terms)), random()
        while layout.rows[window].count == layout.rows[window].fixed:
            window = any_of(len(layout.terms))
        if choice < cooling.shifts:
            made = shift(layout, table, sample, space.level_cuts, window, cooling)
        elif choice < cooling.shifts + cooling.recuts:
            made = recut(layout, table, sample, space.level_cuts, window, cooling)
        elif choice < cooling.shifts + cooling.recuts + cooling.transfers:
            made = transfer(layout, table, sample, space.level_cuts, window, cooling)
        else:
            made = copy(layout, table, window, cooling)
        if made:
            _settle(
                layout, table, sample, space, room, cooling, pressure, -temperature * math.log(1 - random())
            )
        else:
            undo(layout)


@compiled_in_place
def _settle(
    layout: Layout,
    table: Table,
    sample: Sample,
    space: Space,
    room: Room,
    cooling: Record,
    pressure: float,
    allowed: float,
) -> None:
    """Keep the move if it adds less than `allowed` to the price. Quick tests come first."""
    rows, trials = layout.rows, layout.trials
    allowed -= recount(layout, table, 1) + _price_links(layout, table)
    pending, left = layout.scratch, 0
    for window in range(len(layout.terms)):
        if rows[window].saved != UNSAVED:
            allowed += _hope(layout, window, pressure) + rows[window].form
            pending[left], left = window, left + 1
    while left and allowed + cooling.luck * math.sqrt(left) > 0:
        # The fullest window is the likeliest to rule the move out.
        fullest = 0
        for place in range(left):
            fullest = place if rows[pending[place]].peak > rows[pending[fullest]].peak else fullest
        window, left = pending[fullest], left - 1
        pending[fullest] = pending[left]
        _price_sectors(layout, table, sample, window)
        allowed -= (
            _hope(layout, window, pressure) + _cost(trials[window], pressure) - _cost(rows[window], pressure)
        )
    for window in range(len(layout.terms)):
        if rows[window].saved != UNSAVED and allowed > 0:
            trials[window].form = _price_form(layout, table, space, room, window)
            allowed -= trials[window].form
    if allowed <= 0:
        recount(layout, table, -1)
        undo(layout)
        return
    for window in range(len(layout.terms)):
        row, trial = rows[window], trials[window]
        row.link = trial.link
        if row.saved != UNSAVED:
            row.overload, row.imbalance, row.price, row.form = (
                trial.overload,
                trial.imbalance,
                trial.price,
                trial.form,
            )
            row.peak, row.saved = trial.peak, UNSAVED


@compiled_inline
def _cost(row: Record, pressure: float) -> float:
    return relaxed(row.overload, row.imbalance, row.price, pressure)


@compiled_inline
def _hope(layout: Layout, window: int, pressure: float) -> float:
    """An optimistic guess at what a move gains in a window: all its misses, and any closed sectors."""
    row, terms = layout.rows[window], layout.terms[window]
    misses = _cost(row, pressure) - row.price * (terms.fewest <= row.saved <= terms.most)
    return float(misses + terms.sector * _CLOSING_GAIN * max(row.saved - row.count, 0))


@compiled_inline
def _price_links(layout: Layout, table: Table) -> float:
    """What the move adds to the price of change, from window to window and from what is published."""
    rows, terms, windows, added = layout.rows, layout.terms, len(layout.terms), 0.0
    for window in range(windows):
        link = rows[window].link
        if rows[window].saved != UNSAVED or (window and rows[window - 1].saved != UNSAVED):
            shapes = shapes_of(layout, window).all
            link = price_of_revision(
                table.probes, shapes_of(layout, windows + window).all, shapes, terms[window], layout.scratch
            )
            before = shapes_of(layout, window - 1).all if window else shapes[:0]
            link += price_of_change(table.probes, before, shapes, terms[window], layout.scratch)
        layout.trials[window].link, added = link, added + link - rows[window].link
    for after in range(2):
        for window in range(windows):
            layout.scratch[window] = (
                rows[window].count if after or rows[window].saved == UNSAVED else rows[window].saved
            )
        added += (2 * after - 1) * price_of_brief_sectors(layout.scratch[:windows], terms)
    return added


@compiled_inline
def _price_sectors(layout: Layout, table: Table, sample: Sample, window: int) -> None:
    shapes, terms, trial = shapes_of(layout, window).all, layout.terms[window], layout.trials[window]
    trial.peak = 0.0
    for shape in shapes:
        if math.isnan(table.figures[window, shape, WORKLOAD]):
            work_out(table, sample, window, terms, shape)
        trial.peak = max(trial.peak, table.figures[window, shape, STRAIN] / terms.capacity)
    published = shapes_of(layout, len(layout.terms) + window).all
    trial.overload, trial.imbalance, trial.price = price_of_sectors(
        table.figures[window], shapes, terms, published
    )


@compiled_inline
def _price_form(layout: Layout, table: Table, space: Space, room: Room, window: int) -> float:
    price = 0.0
    for row in shapes_of(layout, window).free:
        shape = table.shapes[row]
        if not shape.checked:
            shape.checked = True
            shape.faults, shape.narrow, shape.volumes, shape.corners = check_shape(
                table.cells[row][: shape.cells], space, room
            )
        price += price_of_shape(
            shape.faults, shape.narrow, shape.volumes, shape.corners, shape.makeshift, layout.terms[window]
        )
    return price
