"""Regroup the blocks under a few sectors by RKL, for a whole run: into as many, one more or one fewer."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.random import Generator
from scipy.optimize import linear_sum_assignment

from sectord.arrays import Floats, Ints
from sectord.bits import WORD, Bits, count_set
from sectord.graph.block_graph import Partition
from sectord.objective.prices import FIGURES
from sectord.objective.sample import PROBE_WORDS, join, narrowed, words_needed
from sectord.planning.drawing.pieces import Situation, replaced
from sectord.planning.shapes import Day, Division, Piece
from sectord.planning.spaces.base import PROBES
from sectord.solver.rkl import Run, rkl
from sectord.solver.starts import grow, is_connected, regroup

_AFRESH = 0.4
"""The share of the starts that are grown anew."""


def regroup_piece(situation: Situation, piece: Piece, random: Generator) -> Iterator[Day]:
    """The piece has the same sectors in each of its windows."""
    space, windows = situation.pricing.space, sorted(piece)
    sectors, found = piece[windows[0]], []
    counts = _counts(situation, piece)
    for _ in range(space.rkl_starts):
        blocks = space.blocks_under(sectors, windows, random)
        if blocks is None or not counts:
            return
        count, work = (
            min(counts[random.integers(len(counts))], len(blocks.partition)),
            count_set(blocks.points(PROBES)).astype(float),
        )
        start: Partition | None = regroup(blocks.edges, work, blocks.partition, count, random)
        if start is not None:
            if random.random() < _AFRESH and is_connected(blocks.edges, len(work)):
                start = grow(blocks.edges, work, np.arange(len(work)), count, random)
            price, partition = rkl(
                run_of(situation, piece, blocks.points, blocks.edges, start), start, random
            )
            drawings = [shapes for shapes in blocks.shapes(partition) if set(shapes) != set(sectors)]
            found += [(price, count, shapes) for shapes in drawings]
    best = {count: price for price, count, _ in sorted(found, key=lambda each: -each[0])}
    for shapes in (shapes for price, count, shapes in found if price == best[count]):
        yield replaced(situation.day, piece, dict.fromkeys(windows, shapes))


def change_prices(situation: Situation, windows: Sequence[int], blocks: Bits, partition: Partition) -> Floats:
    """Of giving each block to each sector, against the windows around a run and against what is published."""
    pricing, day = situation.pricing, situation.day
    others: list[tuple[Division, float]] = [
        (pricing.published[w], pricing.terms["revised"][w]) for w in windows
    ]
    for window in windows:
        for other in {window - 1, window + 1} & set(range(len(day))) - set(windows):
            others.append((day[other], pricing.terms["moved"][max(window, other)]))
    kept = np.zeros((len(blocks), partition.max() + 1))
    for division, price in others:
        shared = count_set(blocks[:, None] & pricing.probes(division)) * price / (WORD * PROBE_WORDS)
        sectors, heirs = linear_sum_assignment(np.eye(kept.shape[1])[partition].T @ shared, maximize=True)
        kept[:, sectors] += shared[:, heirs]
    return np.asarray(kept.max(axis=1, keepdims=True) - kept)


def _counts(situation: Situation, piece: Piece) -> list[int]:
    """The numbers of sectors that are worth a try."""
    pricing, (window, *_) = situation.pricing, piece
    count, terms = len(piece[window]), pricing.terms[list(piece)]
    others = np.array([len(situation.day[each]) for each in piece]) - count
    needed = max(situation.fewest_for(*each) for each in piece.items())
    wanted = (
        [count, count - 1, count + 1]
        if any(situation.misses[each] for each in piece)
        else [count, count, count - 1]
    )
    fewest, most = max((terms["fewest"] - others).max(), 1), (terms["most"] - others).min()
    return [int(np.clip(max(each, needed), fewest, most)) for each in wanted] if fewest <= most else []


def run_of(
    situation: Situation, piece: Piece, points_in: Callable[[int], Bits], edges: Ints, start: Partition
) -> Run:
    """`points_in` gives the points of each block in a window's sample."""
    pricing, windows = situation.pricing, sorted(piece)
    points = [points_in(window) for window in windows]
    words = [
        words_needed(pricing.space.samples[w], np.bitwise_or.reduce(each))
        for w, each in zip(windows, points, strict=True)
    ]
    others = np.full((len(windows), max(len(situation.day[w]) for w in windows), len(FIGURES)), np.nan)
    for rows, window in zip(others, windows, strict=True):
        for row, shape in zip(
            rows, (s for s in situation.day[window] if s not in piece[window]), strict=False
        ):
            row[:] = pricing.figures(shape, window)
    return Run(
        join([narrowed(pricing.space.samples[w], kept) for w, kept in zip(windows, words, strict=True)]),
        pricing.terms[windows],
        np.ascontiguousarray(np.hstack([each[:, kept] for each, kept in zip(points, words, strict=True)])),
        others,
        np.ascontiguousarray(edges),
        change_prices(situation, windows, points_in(PROBES), start),
    )
