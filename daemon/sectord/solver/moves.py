"""Moving one block to another sector: what that would change, and doing it."""

import numpy as np

from sectord.arrays import Ints, compiled_in_place
from sectord.graph.block_graph import NO_SEAM
from sectord.solver.problem import Lists, Rules, Tables
from sectord.solver.state import PRICE, VIOLATIONS, State, crowding, is_parted, path_violations, peak_of


@compiled_in_place
def move(tables: Tables, rules: Rules, state: State, block: int, target: int) -> None:
    source = state.sector[block]
    price, violations = price_change(tables, rules, state, block, target, np.bool_(True))
    state.totals[PRICE] += price + shift_seams(tables, state, block, source, target)
    state.totals[VIOLATIONS] += violations
    lost, won = load_change(tables, rules, state, block, target)
    state.load[source] -= lost
    state.load[target] += won
    state.size[source] -= 1
    state.size[target] += 1
    state.sector[block] = target
    state.stale[block] = True
    for row in range(tables.flows.offsets[block], tables.flows.offsets[block + 1]):
        state.link[tables.flows.items[row], source] -= 1
        state.link[tables.flows.items[row], target] += 1
    if tables.fullest[block]:
        for moment in range(tables.presence.shape[1]):
            state.aircraft[source, moment] -= tables.presence[block, moment]
        for moment in range(tables.presence.shape[1]):
            state.aircraft[target, moment] += tables.presence[block, moment]
        state.peak[source] = peak_of(state.aircraft, source)
        state.peak[target] = peak_of(state.aircraft, target)


@compiled_in_place
def price_change(
    tables: Tables, rules: Rules, state: State, block: int, target: int, record: np.bool_
) -> tuple[int, int]:
    """The change in price, but for seams, and in violations. With `record` the move is about to be made."""
    source = state.sector[block]
    price = tables.change[block, target] - tables.change[block, source]
    price += rules.handoff * (state.link[block, source] - state.link[block, target])
    violations = 0
    state.sector[block] = target
    for row in range(tables.paths_through.offsets[block], tables.paths_through.offsets[block + 1]):
        path = tables.paths_through.items[row]
        change = path_violations(tables, rules, state, path) - state.violations[path]
        violations += change
        price += rules.violation * change
        if record:
            state.violations[path] += change
            _make_stale(tables.paths, path, state)
    for row in range(tables.clearances_around.offsets[block], tables.clearances_around.offsets[block + 1]):
        clearance = tables.clearances_around.items[row]
        parted = is_parted(tables, state, clearance)
        change = int(parted) - int(state.parted[clearance])
        violations += tables.binding[clearance] * change
        price += tables.clearance_price[clearance] * change
        if record:
            state.parted[clearance] = parted
            _make_stale(tables.clearances, clearance, state)
    state.sector[block] = source
    return price, violations


@compiled_in_place
def _make_stale(lists: Lists, which: int, state: State) -> None:
    for row in range(lists.offsets[which], lists.offsets[which + 1]):
        state.stale[lists.items[row]] = True


@compiled_in_place
def shift_seams(tables: Tables, state: State, block: int, source: int, target: int) -> int:
    """Count the block's edges as cut from `target` instead of `source`. Gives the change in price."""
    price = 0
    for row in range(tables.neighbours.offsets[block], tables.neighbours.offsets[block + 1]):
        seam, there = tables.seams[row], state.sector[tables.neighbours.items[row]]
        if seam != NO_SEAM:
            before = state.cuts[seam]
            state.cuts[seam] += int(there == source) - int(there == target)
            price += tables.seam_price[seam] * (int(state.cuts[seam] > 0) - int(before > 0))
    return price


@compiled_in_place
def load_change(tables: Tables, rules: Rules, state: State, block: int, target: int) -> tuple[int, int]:
    """The work that the block's sector would lose, and that which the target would win."""
    steps = tables.flows.offsets[block + 1] - tables.flows.offsets[block]
    alone = tables.work[block] + rules.coordination * steps
    return (
        alone - 2 * rules.coordination * state.link[block, state.sector[block]],
        alone - 2 * rules.coordination * state.link[block, target],
    )


@compiled_in_place
def crowding_change(tables: Tables, rules: Rules, state: State, block: int, target: int) -> int:
    source = state.sector[block]
    if max(state.peak[source], state.peak[target] + tables.fullest[block]) <= rules.occupancy:
        return 0
    left = joined = np.int16(0)
    for moment in range(tables.presence.shape[1]):
        left = max(left, np.int16(state.aircraft[source, moment] - tables.presence[block, moment]))
        joined = max(joined, np.int16(state.aircraft[target, moment] + tables.presence[block, moment]))
    before = crowding(rules, state.peak[source]) + crowding(rules, state.peak[target])
    return crowding(rules, int(left)) + crowding(rules, int(joined)) - before


@compiled_in_place
def can_leave(neighbours: Lists, sector: Ints, block: int, queue: Ints, marks: Ints) -> bool:
    """Whether the block's neighbours in its sector still reach each other without it.

    `queue` and `marks` are scratch space, and `marks` is all zero before and after.
    """
    offsets, items = neighbours
    sought, reached = 1, 2
    missing = 0
    for row in range(offsets[block], offsets[block + 1]):
        if sector[items[row]] == sector[block] and not marks[items[row]]:
            marks[items[row]] = sought
            queue[0] = items[row]
            missing += 1
    if not missing:
        return True
    marks[block] = marks[queue[0]] = reached
    head, tail, missing = 0, 1, missing - 1
    while missing and head < tail:
        for row in range(offsets[queue[head]], offsets[queue[head] + 1]):
            other = items[row]
            if sector[other] == sector[block] and marks[other] != reached:
                missing -= marks[other]
                marks[other] = reached
                queue[tail] = other
                tail += 1
        head += 1
    for place in range(tail):
        marks[queue[place]] = 0
    for row in range(offsets[block], offsets[block + 1]):
        marks[items[row]] = 0
    marks[block] = 0
    return missing == 0
