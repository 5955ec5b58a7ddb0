"""What would have been known of the traffic at each time."""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Floats
from sectord.forecast.uncertainty import LEVEL_ERROR, Errors
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import HOUR, MINUTE, Window
from sectord_sim.movements import Movements, displaced, shifted

_MARGIN = HOUR
"""A forecast reaches this far beyond the planned windows, since a flight may come that much early or late."""


@dataclass(frozen=True, eq=False)
class Forecast:
    traffic: Traffic
    issued: float
    period: Window


class Forecaster:
    """Issues forecasts, in order of time. Each corrects a part of the errors of the one before."""

    def __init__(self, real: Movements, settings: Settings, random: np.random.Generator) -> None:
        self._settings = settings
        self._random = random
        self._movements = _with_flights_to_cancel(real, random)
        count = len(self._movements)
        self._flies = np.arange(count) < len(real)
        # A flight is wrong in some way for as long as the share of such flights is above its draw.
        self._level_draw, self._presence_draw = random.random((2, count))
        self._level_error = random.choice([-LEVEL_ERROR, LEVEL_ERROR], count)
        self._deviation = self._errors(-np.inf).time
        self._time_error = random.normal(0, self._deviation)
        # East and north, in standard deviations. Its own generator leaves the other draws alone.
        self._sideways_draw = random.spawn(1)[0].normal(size=(2, count))

    def issue(self, now: float) -> Forecast:
        errors, movements = self._errors(now), self._movements
        self._narrow_time_errors(errors.time)
        seconds = self._time_error.round()
        levels = np.where(self._level_draw < errors.wrong_level, self._level_error, 0.0)
        expected = np.where(
            self._flies, self._presence_draw >= errors.late, self._presence_draw < errors.cancelled
        )
        period = self._period(now)
        due = (movements.enters + seconds < period.end) & (movements.traffic.ends + seconds > period.start)
        listed = np.flatnonzero(expected & due & (movements.announced <= now))
        traffic = shifted(movements.traffic.select(listed), seconds[listed], levels[listed])
        return Forecast(displaced(traffic, *(self._sideways_draw * errors.sideways)[:, listed]), now, period)

    def _period(self, now: float) -> Window:
        """It begins in the past, so that it cancels what the forecast before it wrongly expected by now."""
        window = self._settings.planner.window_minutes * MINUTE
        interval = self._settings.simulation.forecast_minutes * MINUTE
        horizon = self._settings.service.horizon_hours * HOUR
        return Window(now - max(window, interval) - _MARGIN, now + horizon + window + _MARGIN)

    def _errors(self, now: float) -> Errors:
        assumed = Errors.ahead(self._movements.enters - now, self._settings.uncertainty)
        return assumed.scaled(self._settings.simulation.error_scale)

    def _narrow_time_errors(self, deviation: Floats) -> None:
        """One step of a Brownian bridge, which brings each error to nothing as its flight enters."""
        kept = np.divide(deviation, self._deviation, out=np.zeros_like(deviation), where=deviation > 0) ** 2
        self._time_error = self._random.normal(kept * self._time_error, deviation * np.sqrt(1 - kept))
        self._deviation = deviation


def _with_flights_to_cancel(real: Movements, random: np.random.Generator) -> Movements:
    """Each real flight gets a double at about its time, which a forecast may list and which never flies."""
    enters = real.enters + random.uniform(-HOUR / 2, HOUR / 2, len(real))
    return real.with_copies(np.arange(len(real)), enters, real.announced)
