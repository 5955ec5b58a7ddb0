"""Every set of blocks of a small graph that could be a sector of a better partition.

Without seams, all that a partition costs falls to single sectors. So each set has its own load and price.
"""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints
from sectord.compiling import compiled_in_place
from sectord.solver.exact.problem import PER_SHARE, Lists, PartitionProblem, PartitionRules, Tables

MOST_BLOCKS = 62
_MOST_SETS = 1_500_000
_MOST_STEPS = 20_000_000
_TOO_MANY = -1


class SectorColumns(NamedTuple):
    masks: Ints
    """Bit `b` is set where block `b` belongs."""
    load: Ints
    price: Ints
    """Twice its share of the price, since each handoff is shared by two sectors; without change."""


class _Limits(NamedTuple):
    lightest: int
    heaviest: int
    price: int


def list_columns(problem: PartitionProblem, price: int) -> SectorColumns | None:
    """The sets that a partition within the limits and up to a price could use; none if they are too many."""
    tables, rules = problem.tables, problem.rules
    if len(problem) > MOST_BLOCKS or tables.seam_price.any():
        return None
    limits = _limits(problem, price - int(tables.change.min(axis=1).sum()))
    if problem.groupings is None:
        masks, stack = np.empty(_MOST_SETS, np.int64), np.zeros((len(problem) + 1, 6), np.int64)
        count = _connected_sets(tables, rules, _masks_of(tables.neighbours), limits, stack, masks)
        if count == _TOO_MANY:
            return None
        masks = masks[:count]
    else:
        masks = np.array([sum(1 << block for block in blocks) for blocks in problem.groupings])
    sets = SectorColumns(masks, np.zeros_like(masks), np.zeros_like(masks))
    _appraise(tables, rules, _masks_of(tables.paths), _masks_of(tables.groups), limits, sets)
    return SectorColumns(*(column[sets.price >= 0] for column in sets))


def _limits(problem: PartitionProblem, price: int) -> _Limits:
    tables, rules = problem.tables, problem.rules
    handoffs = min(len(tables.flows.items) // 2, price // rules.handoff if rules.handoff else 2**31)
    least = int(tables.work.sum())
    most = least + 2 * rules.coordination * handoffs
    lightest = least * (PER_SHARE - rules.tolerance) // (PER_SHARE * rules.sectors)
    heaviest = most * (PER_SHARE + rules.tolerance) // (PER_SHARE * rules.sectors)
    if least < rules.quiet * rules.sectors:  # balance may be waived
        lightest = min(lightest, least - rules.quiet * (rules.sectors - 1))
        heaviest = max(heaviest, rules.quiet)
    return _Limits(lightest, min(heaviest, rules.capacity), price)


def _masks_of(lists: Lists) -> Ints:
    masks = np.zeros(len(lists.offsets) - 1, np.int64)
    np.bitwise_or.at(masks, np.repeat(np.arange(len(masks)), np.diff(lists.offsets)), 1 << lists.items)
    return masks


@compiled_in_place
def _connected_sets(
    tables: Tables, rules: PartitionRules, around: Ints, limits: _Limits, stack: Ints, masks: Ints
) -> int:
    """Grow sets from their lowest block: each block at the rim is first taken in, and then barred."""
    flows, count, depth = tables.flows, 0, 0
    stack[0, 1] = (1 << len(around)) - 1
    for _ in range(_MOST_STEPS):
        # `cut` counts the steps out of the set, and `sure` those of them that lead to barred blocks.
        inside, rim, barred, work, cut, sure = stack[depth]
        if (
            not rim
            or work + rules.coordination * sure > limits.heaviest
            or rules.handoff * sure > limits.price
        ):
            depth -= 1
            if depth < 0:
                return count
            continue
        block = 0
        while not rim >> block & 1:
            block += 1
        within = lost = 0
        for row in range(flows.offsets[block], flows.offsets[block + 1]):
            within += inside >> flows.items[row] & 1
            lost += barred >> flows.items[row] & 1
        stack[depth, 1], stack[depth, 2], stack[depth, 5] = (
            rim ^ 1 << block,
            barred | 1 << block,
            sure + within,
        )
        rim = ((rim if inside else 0) | around[block]) & ~(inside | barred | 1 << block)
        inside, work = inside | 1 << block, work + tables.work[block]
        cut += flows.offsets[block + 1] - flows.offsets[block] - 2 * within
        depth += 1
        for place, value in enumerate((inside, rim, barred, work, cut, sure + lost)):
            stack[depth, place] = value
        if limits.lightest <= work + rules.coordination * cut <= limits.heaviest:
            if count == len(masks):
                break
            masks[count] = inside
            count += 1
    return _TOO_MANY


@compiled_in_place
def _appraise(
    tables: Tables, rules: PartitionRules, paths: Ints, groups: Ints, limits: _Limits, sets: SectorColumns
) -> None:
    """Fill in loads and prices. A set that is of no use gets a negative price."""
    for row, mask in enumerate(sets.masks):
        work = cut = violations = parted = 0
        for block in range(len(tables.work)):
            if mask >> block & 1:
                work += tables.work[block]
                for step in range(tables.flows.offsets[block], tables.flows.offsets[block + 1]):
                    cut += ~mask >> tables.flows.items[step] & 1
        for path, crossed in enumerate(paths):
            if crossed & mask and crossed & ~mask:
                violations += _own_violations(tables, rules, path, mask)
        own = rules.violation * violations
        for group, blocks in enumerate(groups):
            if blocks & mask and blocks & ~mask:
                violations += tables.binding[group]
                parted += tables.group_price[group]
                # Of the sectors that part a group, the one with its lowest block pays.
                own += tables.group_price[group] * (blocks & -blocks & mask != 0)
        sets.load[row] = work + rules.coordination * cut
        useless = sets.load[row] > limits.heaviest or rules.handoff * cut + max(own, parted) > limits.price
        sets.price[row] = -1 if useless or (rules.strict and violations) else rules.handoff * cut + 2 * own


@compiled_in_place
def _own_violations(tables: Tables, rules: PartitionRules, path: int, mask: int) -> int:
    """The re-entries and short visits in a set of blocks, of a path that does not lie wholly inside it."""
    blocks, stay, end = tables.paths.items, tables.paths.offsets[path], tables.paths.offsets[path + 1]
    violations, again = 0, 0
    while stay < end and tables.enter[stay] < rules.end:
        began = stay
        while stay < end and mask >> blocks[stay] & 1:
            stay += 1
        if stay > began:
            if tables.leave[stay - 1] > rules.start:
                violations += again + (tables.leave[stay - 1] - tables.enter[began] < rules.min_visit)
            again = 1
        stay += 1
    return violations
