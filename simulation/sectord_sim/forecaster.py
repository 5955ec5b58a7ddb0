"""What would have been known of the traffic at each time."""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Floats
from sectord.forecast.uncertainty import LEVEL_ERROR, SHARED_SECONDS, Errors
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
        # A flight has an error while its draw is below that error's share, which falls as its entry nears.
        self._level_draw, self._presence_draw = random.random((2, count))
        self._level_error = random.choice([-LEVEL_ERROR, LEVEL_ERROR], count)
        self._deviation = self._errors(-np.inf).time
        self._time_draw = random.normal(size=count)
        # These have generators of their own, which leave the other draws alone.
        aside, shared = random.spawn(2)
        self._sideways_draw = aside.normal(size=(2, count))
        hours, hour = np.unique(self._movements.enters // SHARED_SECONDS, return_inverse=True)
        self._shared_draw = shared.normal(size=len(hours))[hour]

    def issue(self, now: float) -> Forecast:
        errors, movements = self._errors(now), self._movements
        self._learn(errors.time)
        seconds = -errors.seconds_late(errors.mixed(self._time_draw, self._shared_draw)).round()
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
        """The period begins in the past, to cancel flights that the last forecast wrongly expected by now."""
        window = self._settings.planner.window_minutes * MINUTE
        interval = self._settings.simulation.forecast_minutes * MINUTE
        horizon = self._settings.service.horizon_hours * HOUR
        return Window(now - max(window, interval) - _MARGIN, now + horizon + window + _MARGIN)

    def _errors(self, now: float) -> Errors:
        simulation = self._settings.simulation
        table = self._settings.uncertainty.table(simulation.errors)
        return Errors.ahead(self._movements.enters - now, table).scaled(simulation.error_scale)

    def _learn(self, deviation: Floats) -> None:
        """One step of a Brownian bridge, which brings each error to nothing as its flight enters."""
        larger = np.maximum(deviation, self._deviation)
        kept = np.divide(
            np.minimum(deviation, self._deviation), larger, np.zeros_like(larger), where=larger > 0
        )
        self._time_draw = self._random.normal(kept * self._time_draw, np.sqrt(1 - kept**2))
        self._deviation = deviation


def _with_flights_to_cancel(real: Movements, random: np.random.Generator) -> Movements:
    """Add a copy of each real flight, which never flies. Forecasts list some, to simulate cancellations."""
    enters = real.enters + random.uniform(-HOUR / 2, HOUR / 2, len(real))
    return real.with_copies(np.arange(len(real)), enters, real.announced)
