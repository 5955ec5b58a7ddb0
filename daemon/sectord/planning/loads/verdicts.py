"""The last word on a configuration: its polygons, scored on the true tracks of every outcome."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np

from sectord.airspace.faults import find_faults
from sectord.airspace.schedule import Configuration, Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Floats, Record, Records
from sectord.forecast.expectation import expected_score
from sectord.objective.prices import FAULT_PRICE, STRAIN, crowding_of, overload_of
from sectord.planning.loads.pricing import Cost, Pricing
from sectord.planning.shapes import Day, Division, Volumes
from sectord.workload.figures import SectorScore, WindowScore

_SAME_SIZE = 1e-8
_WITH_HANDOFFS = 1.2
"""Divided, an airspace is about this much more work."""


@dataclass(eq=False)
class Verdicts:
    pricing: Pricing
    terms: Records
    """Of each window, with no margin."""
    _scores: dict[tuple[int, Division], WindowScore] = field(default_factory=dict)

    @property
    def is_certain(self) -> bool:
        return self.pricing.space.outlooks[-1].spread is None

    def needs(self) -> Floats:
        """About how many sectors each window needs."""
        whole = self.pricing.space.undivided()
        work = np.array([self.pricing.figures(whole, window)[STRAIN] for window in range(len(self.terms))])
        return np.asarray(
            np.clip(
                np.ceil(_WITH_HANDOFFS * work / self.terms["capacity"]),
                self.terms["fewest"],
                self.terms["most"],
            )
        )

    def verify(self, day: Day, executor: Executor) -> list[int]:
        """Correct the costs of a day. Gives the windows that rank worse than the sample had it."""
        new = [each for each in enumerate(day) if each not in self.pricing.corrections and each[1]]
        list(executor.map(lambda each: self.score(*each), new))
        disappointed = []
        for window, division in new:
            estimate = self.pricing.cost(window, division)
            cost = self.pricing.corrections[window, division] = self.cost(window, division)
            if [*map(bool, cost.misses)] > [*map(bool, estimate.misses)]:
                disappointed.append(window)
                self._correct_overloads(window, division)
        return disappointed

    def fills(self, window: int, division: Division) -> bool:
        """Whether shapes that were drawn apart leave no gap or overlap. One makes them faulty for good."""
        space, sectors = self.pricing.space, [shape.volumes for shape in division]
        is_exact = math.isclose(_size(*sectors), _size(space.airspace.volumes), rel_tol=_SAME_SIZE)
        if (is_exact or not find_faults(numbered(sectors), space.airspace)) and space.allows(division):
            return True
        self.pricing.corrections[window, division] = Cost(0.0, 0.0, FAULT_PRICE)
        return False

    def score(self, window: int, division: Division) -> WindowScore:
        """Its sectors are named by their places."""
        if (window, division) not in self._scores:
            space = self.pricing.space
            outlook = space.outlooks[window]
            configuration = Configuration(outlook.window, numbered([shape.volumes for shape in division]))
            self._scores[window, division] = expected_score(
                outlook, space.airspace, configuration, space.settings
            )
        return self._scores[window, division]

    def cost(self, window: int, division: Division) -> Cost:
        """Of a forecast, the sample knows the price as well as the tracks do, and they add the ranks."""
        score, terms, space = self.score(window, division), self.terms[window], self.pricing.space
        figures = []
        for shape, sector in zip(division, score.sectors.values(), strict=True):
            *_, price, leeway = self.pricing.figures(shape, window)
            figures.append(
                (
                    sector.workload,
                    sector.strain,
                    _overload(sector, terms),
                    0.0 if self.is_certain else price,
                    leeway,
                )
            )
        overload, imbalance, price = self.pricing.cost_of(window, division, figures, terms)
        if self.is_certain:
            near = space.near_vertices(window, [shape.volumes for shape in division]) or 0
            price += terms["handoff"] * score.handoffs + terms["violation"] * len(score.violations)
            price += space.settings.weights.near_vertex * near
        return Cost(overload, imbalance, float(price + FAULT_PRICE * bool(score.faults)))

    def _correct_overloads(self, window: int, division: Division) -> None:
        """A sector that is overloaded is so in any company."""
        for shape, sector in zip(division, self.score(window, division).sectors.values(), strict=True):
            workload, strain, estimate, price, leeway = self.pricing.figures(shape, window)
            overload = estimate or _overload(sector, self.terms[window])
            shape.figures[window] = workload, strain, overload, price, leeway


def _overload(sector: SectorScore, terms: Record) -> float:
    return overload_of(sector.strain, terms) + crowding_of(sector.occupancy, 0.0, terms)


def _size(*sectors: Sequence[Volume]) -> float:
    return sum(each.polygon.area * (each.upper - each.lower) for volumes in sectors for each in volumes)


def numbered(sectors: Sequence[Volumes]) -> Sectors:
    return {str(number): volumes for number, volumes in enumerate(sectors)}
