"""The demo's two jobs: one stands in for a source of forecasts, and one reports what is published."""

import math
from collections.abc import Callable
from functools import lru_cache

from sectord.forecast.demo import demo_traffic
from sectord.service.centre import Centre
from sectord.service.intake.ingest import accept_forecast
from sectord.store.plans import WindowPlan, find_plans
from sectord.store.revisions import find_revision_id, list_revisions
from sectord.traffic.flights import Traffic
from sectord.windows import DAY, HOUR, MINUTE, Window

_EVERY = 30 * MINUTE


class DemoForecaster:
    """Issues the coming hours of the demo's traffic, day after day."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._due = -math.inf

    def issue(self, now: float) -> None:
        if now < self._due:
            return
        period = Window(now - HOUR, now + (self._centre.settings.service.horizon_hours + 3) * HOUR)
        days = range(math.floor(period.start / DAY) - 1, math.ceil(period.end / DAY) + 1)
        flights = (flight for day in days for flight in _day(day).during(period.start, period.end))
        accept_forecast(self._centre, Traffic.of(flights), now, period=period)
        self._due = now + _EVERY


class PlanWatcher:
    """Reports each configuration once, when it has been published."""

    def __init__(self, centre: Centre, report: Callable[[WindowPlan], None]) -> None:
        self._centre, self._report = centre, report
        self._seen = 0

    def look(self) -> None:
        with self._centre.database.reading() as connection:
            last = find_revision_id(connection)
            for revision in reversed(list_revisions(connection, last, last - self._seen)):
                for window in revision.changes:
                    self._report(find_plans(connection, window, revision.id)[0])
        self._seen = last


@lru_cache(maxsize=8)
def _day(number: int) -> Traffic:
    return demo_traffic(number * DAY)
