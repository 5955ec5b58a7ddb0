"""Many ways in which a forecast may turn out, cheap enough to count in how many of them a limit breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from sectord.arrays import Bools, Floats, Ints
from sectord.forecast.draws import draws_for
from sectord.forecast.outcomes import Deviation
from sectord.forecast.uncertainty import SHARED_SECONDS, Errors
from sectord.windows import Window

WORLDS = 200

Multiples = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Worlds:
    """A row for each world, and a column for each flight."""

    draws: Floats
    """Of its lateness: standard normal."""
    copies: Multiples
    """0 where it is cancelled, and 2 where it also stands for a flight that is not yet in the forecast."""

    @classmethod
    def draw(cls, flight_ids: Sequence[str], enters: Floats, errors: Errors, seed: int) -> Self:
        time, presence = (draws_for(flight_ids, f"{kind} {seed}", WORLDS).T for kind in ("time", "presence"))
        hours, hour = np.unique(enters // SHARED_SECONDS, return_inverse=True)
        common = ndtri(draws_for([f"{each:.0f}" for each in hours], f"shared {seed}", WORLDS)).T[:, hour]
        copies = (presence >= errors.cancelled).astype(np.int8) + (presence > 1 - errors.late)
        return cls(errors.mixed(ndtri(time), common), copies)


@dataclass(frozen=True, eq=False)
class Mixture:
    """Worlds in which each flight flies as in one of the outcomes, so that no track is traced again."""

    outcome: Multiples
    copies: Multiples

    @classmethod
    def of(cls, worlds: Worlds, deviations: Sequence[Deviation]) -> Self:
        """Give a flight a later outcome the later its draw is. Outcome 0 is the forecast, and is not used."""
        by_lateness = 1 + np.argsort([each.seconds for each in deviations], axis=0, kind="stable")
        stratum = np.minimum(ndtr(worlds.draws) * len(deviations), len(deviations) - 1).astype(np.int64)
        return cls(np.take_along_axis(by_lateness, stratum, axis=0).astype(np.int8), worlds.copies)

    def weights(self, outcome: Ints, flight: Ints) -> Multiples:
        """For each world and each pair of outcome and flight: how many copies of that flight fly that way."""
        return np.asarray((self.outcome[:, flight] == outcome) * self.copies[:, flight])


def peak_occupancy(enter: Floats, leave: Floats, weights: Multiples, window: Window) -> Ints:
    """Of one sector in each world. The times of its visits have a row for each world, or one for all."""
    moments = np.hstack([leave, enter]).clip(window.start, window.end)
    steps = np.take_along_axis(np.hstack([-weights, weights]), moments.argsort(axis=1, kind="stable"), axis=1)
    return np.asarray(steps.cumsum(axis=1).max(axis=1, initial=0))


def chance_of(happens: Bools) -> float:
    return round(float(happens.mean()), 4)
