"""From forecasts and what then flew to a row of errors."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri
from scipy.stats import rankdata

from sectord.airspace.volumes import NM_PER_DEGREE
from sectord.arrays import Floats
from sectord.forecast.uncertainty import SHARED_SECONDS
from sectord.settings.errors import LONGEST_ERROR_MINUTES, ErrorsAtLead
from sectord.traffic.flights import Flight
from sectord.windows import MINUTE

FEWEST_FLIGHTS = 100
"""With fewer, five flights would decide a percentile."""
_WRONG_LEVEL_FT = 1000.0
_FURTHEST_NM, _MOST_ABSENT = 50.0, 0.5


class Miss(NamedTuple):
    """By how much one forecast of a flight was wrong. An entry list has no miles and no feet."""

    moment: float
    seconds_late: float
    nm_aside: float = math.nan
    feet_off: float = math.nan


@dataclass
class Evidence:
    """All that is known of the forecasts at one lead."""

    lead_minutes: float
    misses: list[Miss] = field(default_factory=list)
    cancelled: int = 0
    """Flights that were forecast and did not come."""
    late: int = 0
    """Flights that came and were not yet forecast."""

    def errors(self) -> ErrorsAtLead | None:
        """None with too few flights. What entry lists cannot tell is left unset."""
        if (count := len(self.misses)) < FEWEST_FLIGHTS:
            return None
        moment, seconds, miles, feet = np.array(self.misses).T
        minutes = (seconds / MINUTE).clip(-LONGEST_ERROR_MINUTES, LONGEST_ERROR_MINUTES)
        values = {
            "lead_minutes": self.lead_minutes,
            "mean_lateness_minutes": round(minutes.mean(), 2),
            "time_error_minutes": round(minutes.std(), 2),
            "usual_lateness_minutes": np.percentile(minutes, [5, 95]).round(1).tolist(),
            "shared_share": round(_shared_share(minutes, moment // SHARED_SECONDS), 3),
            "cancelled_share": round(min(self.cancelled / (count + self.cancelled), _MOST_ABSENT), 4),
            "late_share": round(min(self.late / (count + self.late), _MOST_ABSENT), 4),
        }
        if (tracked := np.isfinite(miles)).any():
            values["sideways_error_nm"] = round(min(math.sqrt(np.mean(miles[tracked] ** 2)), _FURTHEST_NM), 2)
            values["wrong_level_share"] = round(np.mean(np.abs(feet[tracked]) >= _WRONG_LEVEL_FT), 3)
        return ErrorsAtLead.model_validate(values)


def miss_of(forecast: Flight, flown: Flight, moment: float) -> Miss | None:
    """Tracks are compared where the flight was at a moment, and entry lists at a block in common."""
    if forecast.crossings or flown.crossings:
        due = {block: enter for block, enter, _ in reversed(forecast.rows)}
        return next(
            (Miss(moment, enter - due[block]) for block, enter, _ in flown.rows if block in due), None
        )
    columns = np.unwrap(flown.longitude, period=360), flown.latitude, flown.altitude
    longitude, latitude, altitude = (np.interp(moment, flown.time, column) for column in columns)
    east = ((forecast.longitude - longitude + 180) % 360 - 180) * math.cos(math.radians(latitude))
    points = NM_PER_DEGREE * (east + 1j * (forecast.latitude - latitude))
    starts, legs = points[:-1], np.diff(points)
    along = (-(starts * legs.conj()).real / np.maximum(np.abs(legs) ** 2, 1e-12)).clip(0, 1)
    miles = np.abs(starts + along * legs)
    leg = int(miles.argmin())
    time, level = (
        np.interp(along[leg], (0, 1), c[leg : leg + 2]) for c in (forecast.time, forecast.altitude)
    )
    return Miss(moment, moment - float(time), float(miles[leg]), float(altitude - level))


def _shared_share(minutes: Floats, hours: Floats) -> float:
    """How much the lateness of two flights in one hour correlates. It uses ranks, to resist outliers."""
    scores = ndtri(rankdata(minutes) / (len(minutes) + 1))
    _, hour, counts = np.unique(hours, return_inverse=True, return_counts=True)
    pairs, variance = counts @ (counts - 1), scores.var()
    products = (np.bincount(hour, scores) ** 2).sum() - scores @ scores
    return float(np.clip(products / pairs / variance, 0, 1)) if pairs and variance else 0.0
