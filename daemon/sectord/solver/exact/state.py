"""A partition together with its totals."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.compiling import compiled_in_place
from sectord.graph.block_graph import NO_SEAM, Partition
from sectord.solver.exact.problem import PER_SHARE, PartitionProblem, PartitionRules, Presence, Tables

Ranks = tuple[int, int, int, int]
"""Overload, imbalance, breaches and price."""

PRICE, VIOLATIONS = 0, 1


class State(NamedTuple):
    sector: Partition
    load: Ints
    aircraft: Presence
    """In each sector, at each of the moments of `Tables.presence`."""
    peak: Ints
    link: Ints
    """The steps between each block and each sector."""
    cuts: Ints
    """The cut edges on each seam."""
    violations: Ints
    """Of each path."""
    parted: Bools
    """Of each group."""
    totals: Ints
    """At `PRICE` and `VIOLATIONS`."""
    seen: Bools
    """Scratch space, with a place for each sector."""


def state_of(problem: PartitionProblem, partition: Partition) -> State:
    """The totals of a copy of the partition."""
    tables, sectors = problem.tables, problem.sectors
    sector = np.array(partition, np.int64)
    # Compiled code checks no index.
    if sector.shape != (len(problem),) or sector.min() < 0 or sector.max() >= sectors:
        raise ValueError(f"not a partition of {len(problem)} blocks into {sectors} sectors")
    state = State(
        sector=sector,
        load=np.zeros(sectors, np.int64),
        aircraft=np.zeros((sectors, tables.presence.shape[1]), np.int16),
        peak=np.zeros(sectors, np.int64),
        link=np.zeros((len(problem), sectors), np.int64),
        cuts=np.zeros(len(tables.seam_price), np.int64),
        violations=np.zeros(len(tables.paths.offsets) - 1, np.int64),
        parted=np.zeros(len(tables.group_price), np.bool_),
        totals=np.zeros(2, np.int64),
        seen=np.zeros(sectors, np.bool_),
    )
    _add_up_blocks(tables, problem.rules, state)
    _add_up_violations(tables, problem.rules, state)
    return state


@compiled_in_place
def ranks_of(rules: PartitionRules, state: State) -> Ranks:
    overload, imbalance = excess(rules, state.load)
    for peak in state.peak:
        overload += crowding(rules, peak)
    return overload, imbalance, state.totals[VIOLATIONS] if rules.strict else 0, state.totals[PRICE]


@compiled_in_place
def excess(rules: PartitionRules, load: Ints) -> tuple[int, int]:
    """The work over capacity, and that outside the balance tolerance."""
    total = highest = overload = imbalance = 0
    for work in load:
        total += work
        highest = max(highest, work)
        overload += max(0, work - rules.capacity)
    if highest >= rules.quiet:
        for work in load:
            imbalance += max(0, PER_SHARE * abs(rules.sectors * work - total) - rules.tolerance * total)
    return overload, imbalance


@compiled_in_place
def crowding(rules: PartitionRules, peak: int) -> int:
    return rules.crowding * max(0, peak - rules.occupancy)


@compiled_in_place
def path_violations(tables: Tables, rules: PartitionRules, state: State, path: int) -> int:
    """The re-entries and short visits of one path, among its visits that overlap the window."""
    first, end = tables.paths.offsets[path], tables.paths.offsets[path + 1]
    blocks, sector, seen = tables.paths.items, state.sector, state.seen
    for each in range(len(seen)):
        seen[each] = False
    violations, stay = 0, first
    while stay < end and tables.enter[stay] < rules.end:
        began, here = stay, sector[blocks[stay]]
        while stay < end and sector[blocks[stay]] == here:
            stay += 1
        if tables.leave[stay - 1] > rules.start:
            short = tables.leave[stay - 1] - tables.enter[began] < rules.min_visit
            violations += int(seen[here]) + int(short and stay - began < end - first)
        seen[here] = True
    return violations


@compiled_in_place
def is_parted(tables: Tables, state: State, group: int) -> bool:
    offsets, blocks = tables.groups
    for row in range(offsets[group] + 1, offsets[group + 1]):
        if state.sector[blocks[row]] != state.sector[blocks[row - 1]]:
            return True
    return False


@compiled_in_place
def peak_of(aircraft: Presence, sector: int) -> int:
    peak = np.int16(0)
    for moment in range(aircraft.shape[1]):
        peak = max(peak, aircraft[sector, moment])
    return int(peak)


@compiled_in_place
def _add_up_blocks(tables: Tables, rules: PartitionRules, state: State) -> None:
    for block, here in enumerate(state.sector):
        state.load[here] += tables.work[block]
        state.totals[PRICE] += tables.change[block, here]
        for moment in range(tables.presence.shape[1]):
            state.aircraft[here, moment] += tables.presence[block, moment]
        for row in range(tables.flows.offsets[block], tables.flows.offsets[block + 1]):
            there = state.sector[tables.flows.items[row]]
            state.link[block, there] += 1
            state.load[here] += rules.coordination * (there != here)
            state.totals[PRICE] += rules.handoff * (there > here)
        for row in range(tables.neighbours.offsets[block], tables.neighbours.offsets[block + 1]):
            seam = tables.seams[row]
            if seam != NO_SEAM and state.sector[tables.neighbours.items[row]] > here:
                state.totals[PRICE] += tables.seam_price[seam] * (state.cuts[seam] == 0)
                state.cuts[seam] += 1
    for sector in range(rules.sectors):
        state.peak[sector] = peak_of(state.aircraft, sector)


@compiled_in_place
def _add_up_violations(tables: Tables, rules: PartitionRules, state: State) -> None:
    for path in range(len(state.violations)):
        state.violations[path] = path_violations(tables, rules, state, path)
        state.totals[VIOLATIONS] += state.violations[path]
        state.totals[PRICE] += rules.violation * state.violations[path]
    for group in range(len(state.parted)):
        state.parted[group] = is_parted(tables, state, group)
        if state.parted[group]:
            state.totals[VIOLATIONS] += tables.binding[group]
            state.totals[PRICE] += tables.group_price[group]
