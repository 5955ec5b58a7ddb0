"""The restricted Kernighan/Lin heuristic, on several loads at once: one for each window of a run.

A pass moves blocks across the boundary in order of gain, good or bad, locks each once moved, and rolls back
to its best prefix. A move may break a limit. The next is then pressed to mend it: that is a swap.
It follows Trandac, Baptiste and Duong, who restrict the moves to those that keep each sector connected.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from sectord.arrays import Bools, Floats, Ints, Records, offsets_of
from sectord.bits import Bits
from sectord.compiling import compiled_in_place
from sectord.graph.block_graph import Partition
from sectord.objective.prices import (
    FIGURES,
    OVERLOAD,
    PRICE,
    STRAIN,
    WORKLOAD,
    price_of_sectors,
    ranked,
    relaxed,
)
from sectord.objective.sample import Sample
from sectord.objective.tally import tally

NONE = -1
RISE, MOST_PRESSURE = 1.5, 1000.0
"""The pressure on misses rises by this factor with each move that leaves a limit broken, up to so much."""


class Run(NamedTuple):
    """Some blocks that are to be divided in the same way in each of some windows."""

    sample: Sample
    terms: Records
    points: Bits
    """Of each block."""
    others: Floats
    """By window: the figures of the sectors that stay as they are, and then rows that are not a number."""
    edges: Ints
    change_price: Floats
    """Of giving each block to each sector."""


class _State(NamedTuple):
    sector: Partition
    points: Bits
    """Of each sector, and last a row to work in."""
    figures: Floats
    """By window: those of the run's sectors, and then the others'."""
    counts: Ints
    toggled: Floats
    """By sector, block and window: the figures of the sector with the block put in or taken out."""
    known: Bools
    offsets: Ints
    neighbours: Ints
    locked: Bools
    moves: Ints
    queue: Ints
    seen: Bools
    numbers: Ints
    arrivals: Ints


def rkl(
    run: Run, partition: Partition, random: Generator, tries: int = 2, patience: int = 8
) -> tuple[float, Partition]:
    """A partition that is no worse, with no sector emptied or parted; and its price, with the ranks in it.

    It ends after `tries` passes in a row have gained nothing. A pass ends `patience` moves after its best.
    """
    state, least, failures = _state_of(run, partition), math.inf, 0
    while failures < tries:
        state.locked[:] = False
        price = _run_pass(run, state, 4 ** random.uniform(-1.5, 0.5), patience)
        least, failures = (price, 0) if price < least else (least, failures + 1)
    return least, state.sector


def _state_of(run: Run, partition: Partition) -> _State:
    (blocks, sectors), windows = run.change_price.shape, len(run.terms)
    # Compiled code checks no index.
    if partition.shape != (blocks,) or set(partition.tolist()) != set(range(sectors)):
        raise ValueError(f"not a partition of {blocks} blocks into {sectors} sectors")
    ends = np.concatenate([run.edges, run.edges[:, ::-1]])
    return _State(
        sector=partition.astype(np.int64),
        points=np.array([np.bitwise_or.reduce(run.points[partition == s]) for s in range(sectors + 1)]),
        figures=np.concatenate([np.zeros((windows, sectors, len(FIGURES))), run.others], axis=1),
        counts=sectors + np.count_nonzero(~np.isnan(run.others[..., WORKLOAD]), axis=1),
        toggled=np.zeros((sectors, blocks + 1, windows, len(FIGURES))),
        known=np.zeros((sectors, blocks + 1), np.bool_),
        offsets=offsets_of(np.bincount(ends[:, 0], minlength=blocks)),
        neighbours=ends[np.argsort(ends[:, 0], kind="stable"), 1],
        locked=np.zeros(blocks, np.bool_),
        moves=np.zeros((blocks, 2), np.int64),
        queue=np.zeros(blocks, np.int64),
        seen=np.zeros(blocks, np.bool_),
        numbers=np.arange(sectors + run.others.shape[1]),
        arrivals=np.zeros(run.sample.sections["steps"].max() + 3, np.int64),
    )


@compiled_in_place
def _run_pass(run: Run, state: _State, first_pressure: float, patience: int) -> float:
    for sector in range(len(state.known)):
        _assume(run, state, sector, NONE)
    best = now = _price(run, state, math.inf)
    made, kept, pressure = 0, 0, first_pressure
    while made - kept < patience:
        pressure = min(RISE * pressure, MOST_PRESSURE) if now > _price(run, state, 0.0) else first_pressure
        block, target = _best_move(run, state, pressure)
        if block == NONE:
            break
        state.moves[made, 0], state.moves[made, 1], state.locked[block] = block, state.sector[block], True
        _move(run, state, block, target)
        made, now = made + 1, _price(run, state, math.inf)
        if now < best - 1e-9:
            best, kept = now, made
    for step in range(made - 1, kept - 1, -1):
        _move(run, state, state.moves[step, 0], state.moves[step, 1])
    return best


@compiled_in_place
def _best_move(run: Run, state: _State, pressure: float) -> tuple[int, int]:
    """The unlocked block and the neighbouring sector with the highest gain."""
    least, best = math.inf, (NONE, NONE)
    for block, source in enumerate(state.sector):
        target = source
        for other in state.neighbours[state.offsets[block] : state.offsets[block + 1]]:
            if state.locked[block] or state.sector[other] in (source, target):
                continue
            target = state.sector[block] = state.sector[other]
            for sector in (source, target):
                _assume(run, state, sector, block)
            price = _price(run, state, pressure)
            state.sector[block] = source
            for sector in (source, target):
                _assume(run, state, sector, NONE)
            if price < least and _can_leave(state, block):
                least, best = price, (block, target)
    return best


@compiled_in_place
def _move(run: Run, state: _State, block: int, target: int) -> None:
    for sector in (state.sector[block], target):
        for word in range(run.points.shape[1]):
            state.points[sector, word] ^= run.points[block, word]
        for other in range(state.known.shape[1]):
            state.known[sector, other] = False
        _assume(run, state, sector, NONE)
    state.sector[block] = target


@compiled_in_place
def _assume(run: Run, state: _State, sector: int, block: int) -> None:
    """Give a sector the figures that it has with a block put in or taken out; with `NONE`, its own."""
    figures, inside = state.toggled[sector, block], state.points[-1]
    if not state.known[sector, block]:
        state.known[sector, block] = True
        for word in range(len(inside)):
            inside[word] = state.points[sector, word] ^ (0 if block == NONE else run.points[block, word])
        for window, terms in enumerate(run.terms):
            own = inside[run.sample.sections[window].first :]
            row = figures[window]
            row[WORKLOAD], row[STRAIN], row[OVERLOAD], row[PRICE] = tally(
                run.sample, window, terms, own, state.arrivals
            )
    for window in range(len(figures)):
        for column in range(figures.shape[1]):
            state.figures[window, sector, column] = figures[window, column]


@compiled_in_place
def _price(run: Run, state: _State, pressure: float) -> float:
    """Under an infinite pressure, by the ranks themselves."""
    total = 0.0
    for window, terms in enumerate(run.terms):
        sectors = state.numbers[: state.counts[window]]
        overload, imbalance, price = price_of_sectors(state.figures[window], sectors, terms, sectors[:0])
        total += (
            relaxed(overload, imbalance, price, pressure)
            if pressure < math.inf
            else ranked(overload, imbalance, price)
        )
    for block, sector in enumerate(state.sector):
        total += run.change_price[block, sector]
    return total


@compiled_in_place
def _can_leave(state: _State, block: int) -> bool:
    """Whether the rest of the block's sector is something, and in one piece."""
    sector, queue, seen, rest, reached = state.sector, state.queue, state.seen, 0, 0
    for other in range(len(sector)):
        if other != block and sector[other] == sector[block]:
            queue[0], rest, reached = other, rest + 1, 1
    seen[queue[0]], done = rest > 0, 0
    while done < reached:
        for other in state.neighbours[state.offsets[queue[done]] : state.offsets[queue[done] + 1]]:
            if other != block and sector[other] == sector[block] and not seen[other]:
                queue[reached], seen[other], reached = other, True, reached + 1
        done += 1
    for other in queue[:reached]:
        seen[other] = False
    return 0 < rest == reached
