"""Pieces of the day: each a few neighbouring sectors, over a run of windows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.sparse.csgraph import connected_components

from sectord.arrays import Floats
from sectord.bits import count_set
from sectord.objective.prices import OVERLOAD, STRAIN, WORKLOAD
from sectord.objective.sample import Sample, narrowed, words_needed
from sectord.planning.loads.pricing import Pricing
from sectord.planning.shapes import Day, Division, Piece, Shape, division_of

_SAVED_BY_CLOSING = 0.2
_MISS_WEIGHT = 8.0
"""A window that misses a rank is picked so many times as often as another."""


@dataclass(frozen=True, eq=False)
class Situation:
    """All that a step knows. Nothing in it changes while steps are under way."""

    pricing: Pricing
    day: Day
    efforts: Floats
    """Each window's share of the search: 0 where it is settled."""
    found: Sequence[Sequence[Division]]
    """For each window, the latest configurations that steps have come up with."""
    known: Sequence[Division]
    """Configurations that the centre has had before."""
    needs: Floats
    """About how many sectors each window needs."""
    misses: Sequence[bool]
    progress: float

    def any_sector(self, random: Generator) -> tuple[int, Shape]:
        """An open window and one of its sectors, and most likely one that misses a rank."""
        odds = (
            self.efforts * [len(division) for division in self.day] * np.where(self.misses, _MISS_WEIGHT, 1)
        )
        window = int(random.choice(len(odds), p=odds / odds.sum()))
        sectors = self.day[window]
        loads = np.array([self.pricing.figures(shape, window) for shape in sectors])
        off = (
            np.abs(loads[:, WORKLOAD] / max(loads[:, WORKLOAD].mean(), 1) - 1)
            > self.pricing.terms["tolerance"][window]
        )
        odds = 1 + len(sectors) * self.misses[window] * ((loads[:, OVERLOAD] > 0) | off)
        return window, sectors[random.choice(len(sectors), p=odds / odds.sum())]

    def neighbours(self, window: int, shape: Shape, count: int, random: Generator) -> Division:
        """So many of a window's sectors that lie around one, those above and below it first."""
        sectors = self.day[window]
        if len(sectors) <= count:
            return sectors
        centres = np.array([self.pricing.space.middle_of(each) for each in sectors])
        away = np.linalg.norm(centres - centres[sectors.index(shape)], axis=1)
        # Measured from halfway to a neighbour, the group lies to one side of it.
        middle = (centres[sectors.index(shape)] + centres[random.choice(np.argsort(away)[: count + 1])]) / 2
        away = np.linalg.norm(centres - middle, axis=1) * (away > 0)
        return division_of(sectors[place] for place in np.argsort(away, kind="stable")[:count])

    def run_around(self, window: int, length: int, random: Generator) -> range:
        """So many open windows in a row, if there are as many."""
        first = last = window
        for _ in range(length - 1):
            ways = [
                each for each in (first - 1, last + 1) if 0 <= each < len(self.day) and self.efforts[each]
            ]
            added = ways[random.integers(len(ways))] if ways else first
            first, last = min(first, added), max(last, added)
        return range(first, last + 1)

    def enclosed(self, run: range, shape: Shape, near: Division, most: int) -> Piece:
        """Sectors around one that fill the same space all through a run. Empty if that takes too many."""
        shapes = list(dict.fromkeys(each for window in run for each in self.day[window]))
        probes = self.pricing.probes(shapes)
        overlap = (probes[:, None] & probes).any(axis=2)
        groups = dict(zip(shapes, connected_components(overlap)[1].tolist(), strict=True))
        taken, piece = set[int](), dict[int, Division]()
        for sector in (shape, *near):
            wanted = taken | {groups[sector]}
            larger = {window: tuple(s for s in self.day[window] if groups[s] in wanted) for window in run}
            if max(map(len, larger.values())) <= most:
                taken, piece = wanted, larger
            elif not taken:
                break
        return {window: sectors for window, sectors in piece.items() if sectors}

    def piece(self, run: range, window: int, sectors: Division) -> Piece:
        """Some sectors of a window, and those that lie mostly in their space in the others of a run."""
        region, piece = np.bitwise_or.reduce(self.pricing.probes(sectors)), {}
        for each in run:
            probes = self.pricing.probes(self.day[each])
            inside = 2 * count_set(probes & region) >= count_set(probes)
            piece[each] = tuple(shape for shape, taken in zip(self.day[each], inside, strict=True) if taken)
        return {each: shapes for each, shapes in (piece | {window: sectors}).items() if shapes}

    def fewest_for(self, window: int, sectors: Division) -> int:
        """The fewest sectors that might carry the load of these."""
        work = sum(self.pricing.figures(shape, window)[STRAIN] for shape in sectors)
        # The sector that closes takes its handoffs with it, so the rest has a little less to carry.
        return max(
            math.ceil(work * (1 - _SAVED_BY_CLOSING / len(sectors)) / self.pricing.terms["capacity"][window]),
            1,
        )

    def sample(self, window: int, sectors: Division) -> Sample:
        """A piece knows only its own flights."""
        space = self.pricing.space
        region = np.zeros(len(space.samples[window].facts), np.int64)
        for shape in sectors:
            region |= space.points_in(shape, window)
        return narrowed(space.samples[window], words_needed(space.samples[window], region))

    def run_of(self, window: int, sectors: Division, random: Generator) -> Piece:
        """Some sectors in the open windows that have them all: mostly in every one, or else at one end."""
        windows = [
            each
            for each, division in enumerate(self.day)
            if self.efforts[each] and set(sectors) <= set(division)
        ]
        ends = [windows] * 4 + [
            [w for w in windows if w <= window],
            [w for w in windows if w >= window],
            [window],
        ]
        return dict.fromkeys(ends[random.integers(len(ends))], sectors)


def replaced(day: Day, piece: Piece, new: Mapping[int, Sequence[Shape]]) -> Day:
    return tuple(
        division_of([*(shape for shape in division if shape not in piece[window]), *new[window]])
        if window in piece
        else division
        for window, division in enumerate(day)
    )
