"""The layout: the shapes of each window while they are annealed, and how to undo a move."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints, Records, record_type
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.walls.table import Table

ROW = record_type("fixed count saved", "peak overload imbalance price form link")
"""The first `fixed` of a row's `count` shapes lie outside the piece, and may not change. `form` is the price
of the row's shapes, and `link` that of changing from the window before and from what is published."""
UNSAVED = -1


class Layout(NamedTuple):
    """Its rows are the windows, then what is published for each, and then configurations to copy from."""

    rows: Records
    trials: Records
    """The prices of the rows after a move."""
    shapes: Ints
    saved: Ints
    terms: Records
    """Of each window."""
    old: Ints
    new: Ints
    """The shapes that a move takes out, and those that it puts in."""
    scratch: Ints


class Shapes(NamedTuple):
    all: Ints
    free: Ints


def empty_layout(terms: Records, rows: int, longest: int) -> Layout:
    records = np.zeros(rows, ROW)
    records["saved"] = UNSAVED
    shapes, saved = np.zeros((2, rows, longest), np.int64)
    old, new, scratch = np.zeros((3, len(terms) * longest + 256), np.int64)
    return Layout(records, records.copy(), shapes, saved, terms, old, new, scratch)


@compiled_inline
def shapes_of(layout: Layout, row: int) -> Shapes:
    shapes = layout.shapes[row][: layout.rows[row].count]
    return Shapes(shapes, shapes[layout.rows[row].fixed :])


@compiled_in_place
def save(layout: Layout, window: int) -> None:
    """Call this before changing a window."""
    row = layout.rows[window]
    row.saved = row.count
    for place in range(row.count):
        layout.saved[window, place] = layout.shapes[window, place]


@compiled_in_place
def undo(layout: Layout) -> None:
    for window in range(len(layout.terms)):
        row = layout.rows[window]
        if row.saved != UNSAVED:
            row.count, row.saved = row.saved, UNSAVED
            for place in range(row.count):
                layout.shapes[window, place] = layout.saved[window, place]


@compiled_in_place
def recount(layout: Layout, table: Table, sign: int) -> float:
    """Count the shapes' uses as after the move, or with -1 as before. Returns the change in `novelty`."""
    novelty = 0.0
    for window in range(len(layout.terms)):
        row = layout.rows[window]
        for place in range(row.saved + row.count if row.saved != UNSAVED else 0):
            closes = place < row.saved
            shape = table.shapes[
                layout.saved[window, place] if closes else layout.shapes[window, place - row.saved]
            ]
            novelty -= shape.novelty * (shape.uses > 0)
            shape.uses += -sign if closes else sign
            novelty += shape.novelty * (shape.uses > 0)
    return novelty
