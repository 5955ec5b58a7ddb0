"""A flight's lateness as a function of a standard normal draw: four straight pieces.

They bend at the 5th, 50th and 95th percentiles. That gives a bias, a skew and long tails.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from sectord.arrays import Floats
from sectord.settings.errors import ErrorsAtLead
from sectord.windows import MINUTE

TAIL = float(ndtri(0.95))
_EVENNESS = 0.01
"""The weight of a tie-breaker, which prefers curves whose two tails steepen by the same factor."""
_QUANTILES = 4000


def seconds_late(curve: Floats, draws: Floats) -> Floats:
    """`curve` is the median, the slopes below and above it, and what each tail adds to its slope."""
    median, early, late, earliest, latest = curve
    tails = earliest * np.minimum(draws + TAIL, 0) + latest * np.maximum(draws - TAIL, 0)
    return np.asarray(median + np.where(draws < 0, early, late) * draws + tails)


def curves_at(lead: Floats, table: Sequence[ErrorsAtLead]) -> Floats:
    """A column for each lead, in seconds."""
    leads = [0, *(row.lead_minutes * MINUTE for row in table)]
    return np.array([np.interp(lead, leads, [0, *part]) for part in zip(*map(curve_of, table), strict=True)])


@lru_cache(maxsize=256)
def curve_of(row: ErrorsAtLead) -> Floats:
    """It has the row's mean and standard deviation, and comes as near its percentiles as those allow."""
    mean, deviation = row.mean_lateness_minutes, row.time_error_minutes
    if row.usual_lateness_minutes is None or not deviation:
        return np.multiply(MINUTE, [mean, deviation, deviation, 0, 0])
    from scipy.optimize import least_squares  # This is slow to load, and `evaluate` does not need it.

    draws = ndtri((np.arange(_QUANTILES) + 0.5) / _QUANTILES)

    low, high = row.usual_lateness_minutes

    def curve(shape: Floats) -> Floats:
        skew, tails = shape[0], shape[1:]
        slopes = np.array([skew, 1 - skew]) * (high - low) / TAIL
        return np.array([low + skew * (high - low), *slopes, *(tails - slopes)])

    def misfit(shape: Floats) -> list[float]:
        minutes, (skew, early, late) = seconds_late(curve(shape), draws), shape
        uneven = early * (1 - skew) - late * skew
        return [minutes.mean() - mean, minutes.std() - deviation, _EVENNESS * uneven]

    fit = least_squares(misfit, [0.5, deviation, deviation], bounds=(0, [1, np.inf, np.inf]))
    own_mean, own_deviation = fit.fun[:2] + np.array([mean, deviation])
    centred = curve(fit.x) - [own_mean, 0, 0, 0, 0]
    return np.asarray(MINUTE * (centred * deviation / own_deviation + [mean, 0, 0, 0, 0])).round(3)
