"""What a design is judged on. A **case** is one window of one day, with a little more or less traffic.

A design that is fitted to the very loads of a few days only just carries them, and needs a sector more on
any other. Each window at several scales rewards room to spare instead.
"""

import numpy as np

from sectord.arrays import Floats, Ints, Records
from sectord.bits import Bits
from sectord.compiling import compiled_in_place
from sectord.objective.prices import overload_of, price_of_risk, price_of_shape, relaxed
from sectord.objective.sample import Sample, join
from sectord.objective.tally import tally
from sectord.objective.terms import TERMS, terms_of
from sectord.planning.designing.parameters import HEADROOM, PRESSURES, SCALES, TANGLE, THRIFT
from sectord.planning.shapes import Form
from sectord.planning.spaces.base import SearchSpace


class Cases:
    """They are in order of scale, and then of time."""

    def __init__(self, space: SearchSpace, days: int) -> None:
        settings, weights = space.settings, space.settings.weights
        self.sample = join(space.samples)
        self.terms = np.array([terms_of(settings, each, 1, 1) for each in space.outlooks], TERMS)
        self.unit = max(weights.sector_hour, weights.opening, weights.violation, weights.handoff, 1.0)
        """About the price of a sector-hour."""
        self.opening, self.tangle = weights.opening, TANGLE * weights.opening
        self.per_day = 1 / (days * len(SCALES))
        """Turns a sum over the cases into that of a mean day."""
        ends = [each.window.end for each in space.outlooks]
        self.follows = np.tile(np.append(False, self.terms["start"][1:] == ends[:-1]), len(SCALES))
        """Whether each case carries on from the one before."""
        self.fills = self.work(self.sample.facts["real"].copy(), self.terms) / self.terms["capacity"]
        """By window: the work of the undivided airspace, in full sectors."""
        self._scales = np.minimum.outer(SCALES, HEADROOM * self.fills.max() / np.maximum(self.fills, 1e-9))
        self._pressures, self._terms = self.unit * np.array(PRESSURES), self.terms.copy()
        self._terms["sector"] *= THRIFT

    def __len__(self) -> int:
        return len(self.follows)

    def work(self, points: Bits, terms: Records) -> Floats:
        """By window, the seconds of a sector that holds these points of the sample."""
        scratch, sections = self._scratch(), self.sample.sections[["first", "end"]].tolist()
        return np.array(
            [
                tally(self.sample, w, own, points[slice(*sections[w])], scratch)[0]
                for w, own in enumerate(terms)
            ]
        )

    def prices(self, points: Bits, form: Form) -> Floats:
        """By case, for such a sector."""
        prices, pressures = np.empty_like(self._scales), self._pressures
        _price_cases(
            self.sample, self._terms, points, *form, self._scales, pressures, self._scratch(), prices
        )
        return np.ravel(prices)

    def _scratch(self) -> Ints:
        return np.zeros(self.sample.sections["steps"].max() + 3, np.int64)


@compiled_in_place
def _price_cases(
    sample: Sample, terms: Records, points: Bits, faults: int, narrow: float, volumes: int, corners: int,
    scales: Floats, pressures: Floats, scratch: Ints, prices: Floats,
) -> None:  # fmt: skip
    for window in range(len(terms)):
        own, section = terms[window], sample.sections[window]
        work, _, overload, price = tally(sample, window, own, points[section.first : section.end], scratch)
        crowding = overload - overload_of(work, own)
        price += own.sector + price_of_shape(faults, narrow, volumes, corners, False, own)
        price -= price_of_risk(work, work, own)
        for place in range(len(scales)):
            scaled = work * scales[place, window]
            over, risk = overload_of(scaled, own) + crowding, price_of_risk(scaled, scaled, own)
            prices[place, window] = relaxed(over, 0.0, price + risk, pressures[place])
