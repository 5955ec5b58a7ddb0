"""The restricted Kernighan/Lin heuristic.

A pass moves blocks across the boundary in order of gain, good or bad, locks each once moved, and rolls back
to its best prefix. A move may break a limit by a little. The next is then pressed to mend it: that is a swap.
"""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints, compiled_in_place
from sectord.graph.block_graph import Partition
from sectord.solver.moves import can_leave, crowding_change, load_change, move, price_change, shift_seams
from sectord.solver.problem import PER_PRICE, PER_SECOND, PER_SHARE, Problem, Rules, Tables
from sectord.solver.state import State, crowding, excess, ranks_of, state_of

NONE = -1
UNKNOWN = np.inf
BREACH_PRICE = 20.0 * PER_PRICE
"""What steers a strict search away from a violation."""
STRAIN_PRICE = 0.04 * PER_PRICE / PER_SECOND
"""The middling price of a unit of work beyond a limit. Each pass draws its own around it."""
RISE, MOST_PRESSURE = 1.5, 1000.0
"""That price rises by this factor with each move that leaves a limit broken, up to so many times."""
JITTER = 2.0 * PER_PRICE
"""Each pass that fails adds up to this much noise to the gains of the next."""
REACH = 0.25
"""How far a pass may stray beyond the limits, as a share of a sector's capacity."""


class Search(NamedTuple):
    loss: Floats
    """The price of moving each block to each sector, but for seams and limits; kept until it is stale."""
    jitter: Floats
    locked: Bools
    moved: Ints
    sources: Ints
    queue: Ints
    marks: Ints


def rkl(
    problem: Problem, partition: Partition, seed: int, *, tries: int = 2, patience: int = 30
) -> Partition:
    """A partition that is no worse, with no sector emptied or parted.

    It ends after `tries` passes in a row have gained nothing. A pass ends `patience` moves after its best.
    Single moves do not lead from one approved grouping to another, so it leaves those to CP.
    """
    if problem.groupings is not None:
        return partition
    state, blocks = state_of(problem, partition), len(problem)
    random = np.random.default_rng(seed)
    moved, sources, queue, marks = np.zeros((4, blocks), np.int64)
    loss = np.zeros((blocks, problem.sectors))
    failures = 0
    while failures < tries:
        jitter = random.random(blocks) * JITTER * (0.01 + min(failures, 4))
        search = Search(loss, jitter, np.zeros(blocks, np.bool_), moved, sources, queue, marks)
        strain_price = STRAIN_PRICE * 4 ** random.uniform(-1, 1)
        gained = _run_pass(problem.tables, problem.rules, state, search, strain_price, patience)
        failures = 0 if gained else failures + 1
    return state.sector


@compiled_in_place
def _run_pass(
    tables: Tables, rules: Rules, state: State, search: Search, strain_price: float, patience: int
) -> bool:
    best = now = ranks_of(rules, state)
    made = kept = np.int64(0)
    pressure = 1.0
    while made - kept < patience:
        least = _strain(rules, best[0], best[1])
        pressure = min(RISE * pressure, MOST_PRESSURE) if now[0] or now[1] else 1.0
        most = least + REACH * rules.capacity
        block, target = _best_move(tables, rules, state, search, strain_price * pressure, most)
        if block == NONE:
            break
        search.moved[made], search.sources[made] = block, state.sector[block]
        search.locked[block] = True
        made += 1
        move(tables, rules, state, block, target)
        now = ranks_of(rules, state)
        if now < best:
            best, kept = now, made
    for step in range(made - 1, kept - 1, -1):
        move(tables, rules, state, search.moved[step], search.sources[step])
    return bool(kept)


@compiled_in_place
def _strain(rules: Rules, overload: int, imbalance: int) -> float:
    """How far the limits are broken, in units of work."""
    return 2 * overload + imbalance / (PER_SHARE * rules.sectors)


@compiled_in_place
def _best_move(
    tables: Tables, rules: Rules, state: State, search: Search, strain_price: float, most_strain: float
) -> tuple[int, int]:
    """The unlocked block and the neighbouring sector with the highest gain."""
    crowded = 0
    for peak in state.peak:
        crowded += crowding(rules, peak)
    least, best = np.inf, (NONE, NONE)
    for block, source in enumerate(state.sector):
        if search.locked[block] or state.size[source] == 1:
            continue
        target = source
        for row in range(tables.neighbours.offsets[block], tables.neighbours.offsets[block + 1]):
            there = state.sector[tables.neighbours.items[row]]
            if there in (source, target):
                continue
            target = there
            # The dear checks come last, for the few moves that could still be the best.
            relief = crowding(rules, state.peak[source])
            strain = _strain_after(tables, rules, state, block, target) + 2 * (crowded - relief)
            if strain > most_strain:
                continue
            loss = _loss(tables, rules, state, search, block, target)
            if loss + strain_price * strain >= least:
                continue
            strain += 2 * (relief + crowding_change(tables, rules, state, block, target))
            loss += strain_price * strain
            allowed = loss < least and strain <= most_strain
            if allowed and can_leave(tables.neighbours, state.sector, block, search.queue, search.marks):
                least, best = loss, (block, target)
    return best


@compiled_in_place
def _strain_after(tables: Tables, rules: Rules, state: State, block: int, target: int) -> float:
    source = state.sector[block]
    lost, won = load_change(tables, rules, state, block, target)
    state.load[source] -= lost
    state.load[target] += won
    overload, imbalance = excess(rules, state.load)
    state.load[source] += lost
    state.load[target] -= won
    return _strain(rules, overload, imbalance)


@compiled_in_place
def _loss(tables: Tables, rules: Rules, state: State, search: Search, block: int, target: int) -> float:
    if state.stale[block]:
        state.stale[block] = False
        for sector in range(rules.sectors):
            search.loss[block, sector] = UNKNOWN
    if search.loss[block, target] == UNKNOWN:
        price, violations = price_change(tables, rules, state, block, target, np.bool_(False))
        search.loss[block, target] = price + BREACH_PRICE * violations * rules.strict
    source = state.sector[block]
    seams = shift_seams(tables, state, block, source, target)
    shift_seams(tables, state, block, target, source)
    return float(search.loss[block, target] + seams + search.jitter[block])
