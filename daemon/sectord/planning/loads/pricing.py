"""What a day costs, by the model's ranks."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints, Record, Records
from sectord.bits import Bits
from sectord.objective.prices import (
    FAULT_PRICE,
    price_of_brief_sectors,
    price_of_change,
    price_of_revision,
    price_of_sectors,
    price_of_shape,
    ranked,
)
from sectord.objective.sample import PROBE_WORDS
from sectord.objective.tally import tally
from sectord.planning.shapes import Day, Division, Figures, Shape
from sectord.planning.spaces.base import SearchSpace

_FIRST_DAY_SHARE = 0.15
"""Of `weights.beyond_repertoire`. What is drawn on a first day will serve on the days to come."""


class Cost(NamedTuple):
    """Of a configuration, whatever the windows around it have."""

    overload: float
    imbalance: float
    price: float

    @property
    def total(self) -> float:
        return ranked(*self)

    @property
    def is_faulty(self) -> bool:
        """Whether it has a fault or breaks an order, and so must not be published."""
        return self.price >= FAULT_PRICE

    @property
    def misses(self) -> tuple[bool, float, float]:
        """The less the better."""
        return self.is_faulty, self.overload, self.imbalance

    @property
    def meets_ranks(self) -> bool:
        return not any(self.misses)


@dataclass(eq=False)
class Pricing:
    """It remembers what it has worked out. Steps that run side by side ask only about single shapes."""

    space: SearchSpace
    terms: Records
    """Of each window, with a hair of margin, so that what holds on the sample holds on the polygons."""
    published: Day
    """With no shapes for a window that has not been published."""
    known: frozenset[Shape] = frozenset()
    """The repertoire, and what has been open or is firmly published."""
    repertoire: frozenset[Shape] = frozenset()
    first_day: bool = False
    makeshift: frozenset[Shape] = frozenset()
    """Those of the repertoire that have served only under lowered capacity."""
    is_lowered: bool = False
    """Whether capacity is lowered in or just before its windows."""
    corrections: dict[tuple[int, Division], Cost] = field(default_factory=dict)
    """What configurations have been found to cost on their true geometry."""
    _costs: dict[tuple[int, Division], Cost] = field(default_factory=dict)
    _changes: dict[tuple[int, Division, Division], float] = field(default_factory=dict)

    def weigh_change(self, weight: float, full: Records) -> None:
        """Count this share of the `full` price of moved traffic from now on."""
        if (self.terms["moved"] != weight * full["moved"]).any():
            self._changes.clear()
        for name in ("moved", "handed_back"):
            self.terms[name] = weight * full[name]

    def price(self, day: Day) -> float:
        """With its ranks as one number."""
        prices = [self.cost(window, division).total for window, division in enumerate(day)]
        prices += [
            self.change(window, day[window - 1] if window else (), each) for window, each in enumerate(day)
        ]
        prices += map(self.novelty, {shape for division in day for shape in division})
        return math.fsum([*prices, price_of_brief_sectors(np.array([len(each) for each in day]), self.terms)])

    def cost(self, window: int, division: Division) -> Cost:
        key = window, division
        if key not in self._costs:
            figures = [self.figures(shape, window) for shape in division]
            self._costs[key] = self.cost_of(window, division, figures, self.terms[window])
        return self.corrections.get(key) or self._costs[key]

    def cost_of(self, window: int, division: Division, figures: Sequence[Figures], terms: Record) -> Cost:
        published = self.published[window]
        rows = _numbered(division + published)
        overload, imbalance, price = price_of_sectors(
            np.array(figures), rows_of(division, rows), terms, rows_of(published, rows)
        )
        price += sum(self.form(shape, window) for shape in division)
        price += FAULT_PRICE * (not self.space.allows(division))
        return Cost(
            overload, imbalance, price + self._between(price_of_revision, window, published, division)
        )

    def change(self, window: int, before: Division, division: Division) -> float:
        key = window, before, division
        if key not in self._changes:
            self._changes[key] = self._between(price_of_change, window, before, division)
        return self._changes[key]

    def figures(self, shape: Shape, window: int) -> Figures:
        if window not in shape.figures:
            sample = self.space.samples[window]
            scratch = np.zeros(sample.sections["steps"][0] + 3, np.int64)
            counted = tally(sample, 0, self.terms[window], self.space.points_in(shape, window), scratch)
            shape.figures[window] = *counted, float(self.has_leeway(shape))
        return shape.figures[window]

    @property
    def is_trained(self) -> bool:
        """Whether there is a repertoire that should do for a usual day."""
        return bool(self.repertoire) and not self.first_day

    def has_leeway(self, shape: Shape) -> bool:
        """Whether its balance is only priced."""
        return shape in self.repertoire and not self.space.settings.binds_balance

    def is_makeshift(self, shape: Shape | None) -> bool:
        """Whether it is to give way to the usual shapes once capacity is back."""
        return shape in self.makeshift or (
            self.is_lowered and self.is_trained and shape not in self.repertoire
        )

    def form(self, shape: Shape, window: int) -> float:
        return price_of_shape(*shape.form, self.is_makeshift(shape), self.terms[window])

    def novelty(self, shape: Shape | None) -> float:
        """The price of opening a shape at all."""
        weights = self.space.settings.weights
        share = bool(self.repertoire) * (_FIRST_DAY_SHARE if self.first_day else 1)
        new = weights.new_shape + weights.beyond_repertoire * share
        return min(weights.known_shape, new) if shape in self.known else new

    def probes(self, shapes: Iterable[Shape]) -> Bits:
        """A row for each shape."""
        return np.array([self.space.probes_in(shape) for shape in shapes], np.int64).reshape(-1, PROBE_WORDS)

    def _between(self, price: Callable[..., float], window: int, old: Division, new: Division) -> float:
        rows = _numbered(old + new)
        scratch = np.zeros(len(rows), np.int64)
        return price(self.probes(rows), rows_of(old, rows), rows_of(new, rows), self.terms[window], scratch)


def _numbered(shapes: Iterable[Shape]) -> dict[Shape, int]:
    return {shape: row for row, shape in enumerate(dict.fromkeys(shapes))}


def rows_of(shapes: Iterable[Shape], rows: Mapping[Shape, int]) -> Ints:
    return np.array([rows[shape] for shape in shapes], np.int64)
