"""The published plan with the stored traffic: its episodes, and all that measures are tried on."""

from functools import lru_cache, partial

from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.orders.instructions import binding, orders_over
from sectord.service.centre import Centre
from sectord.store.inputs import count_changes
from sectord.store.plans import find_plans, schedule_of
from sectord.store.revisions import find_revision_id
from sectord.windows import ALL_TIME, HOUR, Window

HOURS_BACK = 18
"""The page shows so many hours of the past. That is enough to hold the start of any ongoing episode."""


def recent_and_coming(now: float) -> Window:
    return Window((now // HOUR - HOURS_BACK) * HOUR, ALL_TIME.end)


class PublishedFlows:
    """It remembers its last answer, for as long as the plan, the forecasts and the orders stay the same."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._found = lru_cache(1)(self._find)

    def at(self, now: float) -> Flows:
        with self._centre.database.reading() as connection:
            version = find_revision_id(connection), count_changes(connection)
        return self._found(recent_and_coming(now), version)

    def _find(self, period: Window, _version: object) -> Flows:
        centre = self._centre
        with centre.database.reading() as connection:
            plans = [plan for plan in find_plans(connection, period) if plan.coverage != "none"]
        schedule = schedule_of(plans)
        span = schedule.span if plans else Window(period.start, period.start)
        orders = orders_over(span, binding(centre.instructions(span.start).values(), centre.airspace))
        # A flight that is due before the first window may be delayed into it.
        traffic = partial(centre.traffic, Window(span.start - HOUR, span.end))
        return Flows(traffic, centre.airspace, centre.settings, schedule, [p.score for p in plans], orders)


def coming_episodes(flows: Flows, now: float) -> list[Episode]:
    """Worst first."""
    return [episode for episode in flows.episodes if episode.period.end > now]
