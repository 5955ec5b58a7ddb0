"""The moves of annealing. Each replaces shapes by others that fill the same space, in some windows."""

import math
from random import random, seed

from sectord.arrays import Ints, Record
from sectord.bits import add_words, count_bits
from sectord.compiling import compiled_in_place, compiled_inline
from sectord.objective.prices import count_shared, holds
from sectord.objective.sample import PER_LEVEL, PROBE_WORDS, Sample
from sectord.walls.cells import (
    SAME_MEASURE,
    confine,
    enclose,
    face_across,
    has_wall,
    is_level,
    line_of,
    wall_through,
)
from sectord.walls.layout import Layout, save, shapes_of
from sectord.walls.space import FEET_PER_LEVEL
from sectord.walls.table import NONE, Table, enter

_MOST_RECUT = 6
_BINS = 128
_LEVEL_SHARE, _OLD_WALL_SHARE = 0.3, 0.3
"""The shares of new cuts that are at a level, and that follow a wall which some shape already has."""


@compiled_in_place
def seed_moves(number: int) -> None:
    """For this thread."""
    seed(number)


@compiled_in_place
def any_of(count: int) -> int:
    return int(random() * count)


@compiled_in_place
def shift(
    layout: Layout, table: Table, sample: Sample, level_cuts: Ints, window: int, cooling: Record
) -> bool:
    """Move one of a sector's walls or floors, for every shape along it."""
    free = shapes_of(layout, window).free
    layout.old[0] = free[any_of(len(free))]
    cell = table.cells[layout.old[0], any_of(table.shapes[layout.old[0]].cells)]
    cut = _any_cut(cell)
    moved = nearby_level(level_cuts, cut) if is_level(cut) else nearby_wall(cell, cut, cooling.grain)
    first, last = _scope(layout, window, 1, cooling.alone)
    if moved == cut:
        return False
    count = _gather(layout, table, 1, cut, first, last)
    for member in range(count):
        cells = _draft(table, layout.old[member], 0)
        for draft in table.drafts[:cells]:
            draft.lower, draft.upper = (
                (moved if draft.lower == cut else draft.lower),
                (moved if draft.upper == cut else draft.upper),
            )
            for place in range(draft.count):
                wall = draft.walls[place]
                draft.walls[place] = moved if wall == cut else ~moved if wall == ~cut else wall
        layout.new[member] = enter(table, sample, cells)
        if layout.new[member] == NONE:
            return False
    return _substitute(layout, table, count, first, last)


@compiled_in_place
def recut(
    layout: Layout, table: Table, sample: Sample, level_cuts: Ints, window: int, cooling: Record
) -> bool:
    """Merge a few sectors that make one cell, and divide it anew: into as many, one more or one fewer."""
    free = shapes_of(layout, window).free
    region = layout.old[0] = free[any_of(len(free))]
    count = 1
    while random() < (0.9 if count == 1 or region == NONE else 0.35):
        shape = layout.old[any_of(count)]
        count = _gather(
            layout,
            table,
            count,
            _any_cut(table.cells[shape, any_of(table.shapes[shape].cells)]),
            window,
            window,
        )
        if count > _MOST_RECUT:
            return False
        region = _merge(layout, table, sample, count) if count > 1 else region
    parts = 2 if count == 1 else count - 1 + any_of(3)
    if region == NONE or not _divide(layout, table, sample, level_cuts, region, parts, cooling.grain):
        return False
    return _replace(layout, window, count, parts, cooling.alone)


@compiled_in_place
def transfer(
    layout: Layout, table: Table, sample: Sample, level_cuts: Ints, window: int, cooling: Record
) -> bool:
    """Give a part of a sector to its neighbour: that makes a step in their floor, or a bend in their wall."""
    free = shapes_of(layout, window).free
    giver = layout.old[0] = free[any_of(len(free))]
    number = any_of(table.shapes[giver].cells)
    cut = _any_cut(table.cells[giver, number])
    facing = _gather(layout, table, 1, cut, window, window)
    if facing < 2:
        return False
    layout.old[1] = layout.old[1 + any_of(min(facing - 1, 2))]
    cells = _draft(table, giver, 0)
    kept, given = table.drafts[number], table.drafts[-1]
    table.drafts[-1] = kept
    if is_level(cut):
        level, high = nearby_level(level_cuts, cut), cut == kept.upper
        if not kept.lower <= level <= kept.upper or level == cut:
            return False
        confine(given, level, high)
        table.drafts[cells] = kept
        confine(table.drafts[cells], level, not high)
        table.drafts[number] = given
        cells += 1
    wall = _new_cut(layout, table, sample, level_cuts[:0], giver, 0.15 + 0.7 * random(), cooling.grain)
    if not (confine(kept, wall, True) and confine(given, wall, False)):
        return False
    layout.new[0] = enter(table, sample, cells)
    cells = _draft(table, layout.old[1], 0)
    table.drafts[cells] = given
    layout.new[1] = enter(table, sample, cells + 1)
    return NONE not in (layout.new[0], layout.new[1]) and _replace(layout, window, 2, 2, cooling.alone)


@compiled_in_place
def copy(layout: Layout, table: Table, window: int, cooling: Record) -> bool:
    """Take over how another configuration divides a part: mostly that of the window before or after."""
    windows, choice = len(layout.terms), random()
    source = (
        window - 1 + 2 * any_of(2) if choice < 0.6 else any_of(windows if choice < 0.8 else len(layout.rows))
    )
    if source < 0 or (layout.rows[windows + window].count and random() < 0.2):
        source = windows + window
    ours, theirs = shapes_of(layout, window).free, shapes_of(layout, source).all
    layout.old[0] = ours[any_of(len(ours))]
    whole, count, parts, grown = random() < 0.3, 1, 0, True
    while grown:
        before = count + parts
        parts = _overlapping(table, theirs, ours, layout.old[:count], layout.new, parts, whole)
        count = _overlapping(table, ours, theirs, layout.new[:parts], layout.old, count, whole)
        grown = count + parts > before
    measure = 0.0
    for shape in layout.old[:count]:
        measure += table.shapes[shape].measure
    for shape in layout.new[:parts]:
        measure -= table.shapes[shape].measure if table.shapes[shape].cells else math.inf
    return abs(measure) < SAME_MEASURE and _replace(layout, window, count, parts, max(cooling.alone, 0.4))


@compiled_in_place
def _overlapping(
    table: Table, shapes: Ints, common: Ints, others: Ints, found: Ints, count: int, all_: bool
) -> int:
    """Append to `found` each of `shapes` that is not in `common`, and overlaps one of `others`."""
    for shape in shapes:
        if not holds(common, shape) and not holds(found[:count], shape):
            shared = all_
            for other in others:
                shared = shared or count_shared(table.probes, shape, other) > 0
            found[count] = shape
            count += shared
    return count


@compiled_in_place
def _any_cut(cell: Record) -> int:
    if cell.count and random() < 0.7:
        return int(cell.walls[any_of(cell.count)])
    return int(cell.lower if random() < 0.5 else cell.upper)


@compiled_inline
def nearby_level(level_cuts: Ints, cut: int) -> int:
    """The airspace's own floor and ceiling stay."""
    if len(level_cuts) == 0 or not level_cuts[0] <= cut <= level_cuts[-1]:
        return cut
    place = 0
    while level_cuts[place] < cut:
        place += 1
    place += (1 + (random() < 0.2)) * (2 * any_of(2) - 1)
    return int(level_cuts[min(max(place, 0), len(level_cuts) - 1)])


@compiled_inline
def nearby_wall(cell: Record, wall: int, grain: float) -> int:
    """Slid, turned about a point on it, or both; by anything from the grain to a good part of the cell."""
    a, b, c = line_of(wall)
    size = max(cell.east - cell.west, cell.north - cell.south)
    reach = 2 * grain * math.exp(random() * math.log(max(size / grain / 8, 1.0)))
    along = a * cell.y - b * cell.x + size * (random() - 0.5)
    c += reach * (2 * random() - 1) * (random() < 0.7)
    turn = math.degrees(3 * reach / size) * (2 * random() - 1) * (random() < 0.7)
    return wall_through(a * c - b * along, b * c + a * along, math.degrees(math.atan2(b, a)) + turn, grain)


@compiled_in_place
def _scope(layout: Layout, window: int, count: int, alone: float) -> tuple[int, int]:
    """The windows to change: this one `alone`, the old shapes' run or one end of it, or else
    all."""
    choice, first, last = random(), window, window
    if choice > alone + (1 - alone) * 0.4:
        return 0, len(layout.terms) - 1
    if choice > alone:
        ends = any_of(3)
        while ends != 0 and first > 0 and _has_old(layout, first - 1, count):
            first -= 1
        while ends != 1 and last + 1 < len(layout.terms) and _has_old(layout, last + 1, count):
            last += 1
    return first, last


@compiled_in_place
def _has_old(layout: Layout, window: int, count: int) -> bool:
    found = True
    for shape in layout.old[:count]:
        found &= holds(shapes_of(layout, window).free, shape)
    return found


@compiled_in_place
def _gather(layout: Layout, table: Table, count: int, cut: int, first: int, last: int) -> int:
    """Add to the old shapes all that face one of them across a cut, and those that face these."""
    old, found = layout.old, count
    for window in range(first, last + 1):
        for shape in shapes_of(layout, window).free:
            bounded = False
            for cell in table.cells[shape][: table.shapes[shape].cells]:
                bounded |= (
                    cut == cell.lower or cut == cell.upper or has_wall(cell, cut) or has_wall(cell, ~cut)
                )
            if bounded and not holds(old[:found], shape):
                old[found], found = shape, found + 1
    done = 0
    while done < count:
        for place in range(count, found):
            facing = False
            for one in table.cells[old[done]][: table.shapes[old[done]].cells]:
                for other in table.cells[old[place]][: table.shapes[old[place]].cells]:
                    facing |= face_across(one, other, cut)
            if facing:
                old[count], old[place], count = old[place], old[count], count + 1
        done += 1
    return count


@compiled_in_place
def _draft(table: Table, shape: int, first: int) -> int:
    for cell in range(table.shapes[shape].cells):
        table.drafts[first + cell] = table.cells[shape, cell]
    return int(first + table.shapes[shape].cells)


@compiled_inline
def _merge(layout: Layout, table: Table, sample: Sample, count: int) -> int:
    """The old shapes as one cell, or `NONE`."""
    drafts, measure = 1, 0.0
    for shape in layout.old[:count]:
        drafts, measure = _draft(table, shape, drafts), measure + table.shapes[shape].measure
    merged = enter(table, sample, 1) if enclose(table.drafts[1:drafts], table.drafts[0]) else NONE
    return merged if merged != NONE and abs(table.shapes[merged].measure - measure) < SAME_MEASURE else NONE


@compiled_inline
def _divide(
    layout: Layout, table: Table, sample: Sample, level_cuts: Ints, region: int, parts: int, grain: float
) -> bool:
    """Split a region into `parts` shapes by halving. `new[place]` is yet to fill all up to `ends[place]`."""
    new, ends = layout.new, layout.scratch[_BINS:]
    new[0], ends[0] = region, parts
    for place in range(parts):
        while ends[place] > place + 1:
            wanted = ends[place] - place
            whole, low = new[place], 1 + (any_of(wanted - 1) + any_of(wanted)) // 2 % (wanted - 1)
            cut = _new_cut(layout, table, sample, level_cuts, whole, low / wanted, grain)
            ends[place + low], ends[place] = ends[place], place + low
            for side in range(2):
                cells, fits = _draft(table, whole, 0), True
                for draft in table.drafts[:cells]:
                    fits &= confine(draft, cut, side == 1)
                new[place + side * low] = enter(table, sample, cells) if fits else NONE
                if new[place + side * low] == NONE:
                    return False
    return True


@compiled_in_place
def _new_cut(
    layout: Layout, table: Table, sample: Sample, level_cuts: Ints, shape: int, share: float, grain: float
) -> int:
    """A cut that leaves about this share of a shape's traffic on its low side."""
    cell, choice = table.cells[shape, 0], random()
    share += 0.12 * (random() - random())
    if choice < _LEVEL_SHARE and len(level_cuts):
        lowest, highest = cell.lower / FEET_PER_LEVEL, cell.upper / FEET_PER_LEVEL
        level = (
            _quantile(layout, table, sample, shape, (0.0, 0.0, 1 / PER_LEVEL), lowest, highest, share)
            * FEET_PER_LEVEL
        )
        level, best = level + 1000 * (random() - 0.5), level_cuts[0]
        for cut in level_cuts:
            best = cut if abs(cut - level) < abs(best - level) else best
        return int(best)
    size = (cell.east - cell.west) + (cell.north - cell.south)
    old, angle = 0, random() * 2 * math.pi
    a, b, c = math.cos(angle), math.sin(angle), 0.0
    others = shapes_of(layout, any_of(len(layout.rows))).all
    if choice > 1 - _OLD_WALL_SHARE and len(others):
        other = table.cells[others[any_of(len(others))], 0]
        if other.count:
            old = other.walls[any_of(other.count)]
            a, b, c = line_of(old)
    middle = a * cell.x + b * cell.y
    offset = _quantile(
        layout,
        table,
        sample,
        shape,
        (a / sample.per_nm, b / sample.per_nm, 0.0),
        middle - size / 2,
        middle + size / 2,
        share,
    )
    if old and abs(offset - c) < size / 20:
        return old
    x, y = cell.x + a * (offset - middle), cell.y + b * (offset - middle)
    return wall_through(x, y, math.degrees(math.atan2(b, a)), grain)


@compiled_in_place
def _quantile(
    layout: Layout, table: Table, sample: Sample, shape: int, axis: tuple[float, float, float],
    least: float, most: float, share: float,
) -> float:  # fmt: skip
    """The position along an axis below which a given share of a shape's probes lie."""
    counts, points, total = layout.scratch, sample.points[len(sample.points) - PROBE_WORDS :], 0
    for place in range(_BINS):
        counts[place] = 0
    for word in range(PROBE_WORDS):
        bits = table.probes[shape, word]
        while bits:
            bit = count_bits(~bits & add_words(bits, -1))
            along = (
                axis[0] * points[word, 0, bit]
                + axis[1] * points[word, 1, bit]
                + axis[2] * points[word, 2, bit]
            )
            counts[min(max(int((along - least) * (_BINS / (most - least))), 0), _BINS - 1)] += 1
            bits, total = bits & add_words(bits, -1), total + 1
    place, passed = 0, counts[0]
    while passed < share * total and place < _BINS - 1:
        place, passed = place + 1, passed + counts[place + 1]
    return least + (most - least) * ((place + 0.5) / _BINS if total > 4 else share)


@compiled_inline
def _substitute(layout: Layout, table: Table, count: int, first: int, last: int) -> bool:
    """Put each new shape in the place of its old one. Says whether every window is still filled exactly."""
    for window in range(first, last + 1):
        shapes, measure, saved = shapes_of(layout, window).free, 0.0, False
        for place in range(len(shapes)):
            for member in range(count):
                if shapes[place] == layout.old[member]:
                    if not saved:
                        save(layout, window)
                    shapes[place], saved = layout.new[member], True
                    measure += table.shapes[shapes[place]].measure - table.shapes[layout.old[member]].measure
                    break
        if abs(measure) > SAME_MEASURE:
            return False
    return True


@compiled_in_place
def _replace(layout: Layout, window: int, count: int, parts: int, alone: float) -> bool:
    """Put the new shapes in the place of the old ones, wherever in the move's scope all of those are open."""
    first, last = _scope(layout, window, count, alone)
    for each in range(first, last + 1):
        if _has_old(layout, each, count):
            save(layout, each)
            row, shapes = layout.rows[each], layout.shapes[each]
            if parts > count and row.count + parts - count > layout.terms[each].most:
                return False
            row.count = row.fixed
            for shape in layout.saved[each][row.fixed : row.saved]:
                shapes[row.count] = shape
                row.count += not holds(layout.old[:count], shape)
            for shape in layout.new[:parts]:
                shapes[row.count] = shape
                row.count += 1
    return True
