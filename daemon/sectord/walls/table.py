"""The shapes that annealing has met, each in one row with all that has been worked out about it.

So a shape is identified by its row, and is not worked out again. When the table is full, the oldest shape
that is not open is overwritten.
"""

import math
from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints, Record, Records, record_type
from sectord.bits import Bits
from sectord.compiling import compiled_in_place
from sectord.objective.prices import FIGURES, LEEWAY, OVERLOAD, PRICE, STRAIN, WORKLOAD
from sectord.objective.sample import PROBE_WORDS, Sample
from sectord.objective.tally import tally
from sectord.walls.cells import (
    CELL,
    MOST_CELLS,
    SAME_MEASURE,
    points_in,
    room_for_sides,
    room_to_settle,
    settle,
)
from sectord.walls.regions import SPARE, join_cells
from sectord.walls.space import Space

NONE = -1
SHAPE = record_type(
    "key cells uses touched checked faults volumes corners leeway makeshift", "measure narrow novelty"
)
"""`uses` counts the windows in which a shape is open, and `novelty` is its price if that is any. `touched` is
the last move that looked at it. A shape with no `cells` can only be kept or dropped."""
HEAD = record_type("given newest move makeshift", "novelty")
"""The first `given` rows are never overwritten. `novelty` and `makeshift` apply to all the other rows."""

_ROWS, _LOOKUP, _SIDES = 2048, 65_521, 509
_DRAFTS = 64


class Table(NamedTuple):
    head: Record
    shapes: Records
    cells: Records
    probes: Bits
    figures: Floats
    """By window and shape; not a number until they are needed."""
    lookup: Ints
    """A hash table from a shape's key to its row."""
    drafts: Records
    """Scratch cells, from which the next shape is made."""
    frame: Floats
    rings: Floats
    sides: Bits
    inside: Bits
    arrivals: Ints


def empty_table(space: Space, sample: Sample, given: int, novelty: float, makeshift: bool) -> Table:
    rows, sides = given + _ROWS, room_for_sides(sample, _SIDES)
    return Table(
        head=np.array([(given, given, 0, makeshift, novelty)], HEAD)[0],
        shapes=np.zeros(rows, SHAPE),
        cells=np.zeros((rows, MOST_CELLS), CELL),
        probes=np.zeros((rows, PROBE_WORDS), np.int64),
        figures=np.full((len(sample.sections) - 1, rows, len(FIGURES)), np.nan),
        lookup=np.full(_LOOKUP, rows - 1),
        drafts=np.zeros(_DRAFTS, CELL),
        frame=space.frame,
        rings=room_to_settle(space.frame),
        sides=sides,
        inside=np.zeros(sides.shape[1], np.int64),
        arrivals=np.zeros(sample.sections["steps"].max() + 3, np.int64),
    )


@compiled_in_place
def key_of(measure: float) -> int:
    return math.floor(measure / SAME_MEASURE + 0.5)


@compiled_in_place
def enter(table: Table, sample: Sample, drafts: int) -> int:
    """The row of the shape that the first few drafts make; `NONE` if they are empty, or too many."""
    count, measure = 0, 0.0
    for draft in range(drafts):
        table.drafts[count] = table.drafts[draft]
        if settle(table.drafts[count], table.frame, table.rings):
            count, measure = count + 1, measure + table.drafts[count].measure
    count = join_cells(table.drafts[: count + SPARE], table.frame, table.rings) if count > 1 else count
    if not 0 < count <= MOST_CELLS:
        return NONE
    head, shapes, key = table.head, table.shapes, key_of(measure)
    row: int = table.lookup[key % _LOOKUP]
    if shapes[row].key != key:
        kept = row < head.given or shapes[row].uses > 0
        row = head.newest
        while shapes[row].uses or shapes[row].touched == head.move:
            row = row + 1 if row + 1 < len(shapes) else head.given
        head.newest = row + 1 if row + 1 < len(shapes) else head.given
        if not kept:
            table.lookup[key % _LOOKUP] = row
        shape = shapes[row]
        shape.key, shape.cells, shape.measure, shape.novelty, shape.checked = (
            key,
            count,
            measure,
            head.novelty,
            0,
        )
        shape.makeshift = head.makeshift
        for cell in range(count):
            table.cells[row, cell] = table.drafts[cell]
        for window in range(len(table.figures)):
            table.figures[window, row, WORKLOAD] = math.nan
        points_in(table.cells[row][:count], sample, len(table.figures), table.sides, table.probes[row])
    shapes[row].touched = head.move
    return row


@compiled_in_place
def work_out(table: Table, sample: Sample, window: int, terms: Record, row: int) -> None:
    figures = table.figures[window, row]
    figures[LEEWAY] = table.shapes[row].leeway
    points_in(table.cells[row][: table.shapes[row].cells], sample, window, table.sides, table.inside)
    figures[WORKLOAD], figures[STRAIN], figures[OVERLOAD], figures[PRICE] = tally(
        sample, window, terms, table.inside, table.arrivals
    )
