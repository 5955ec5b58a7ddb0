"""Once a window has passed, its stated chances are set against its flights' last versions."""

from collections.abc import Iterator

from sqlalchemy import Connection

from sectord.scoring import score_schedule
from sectord.service.centre import Centre
from sectord.store.lease import Lease
from sectord.store.plans import WindowPlan, find_plans, find_windows, schedule_of
from sectord.store.revisions import find_revision_id
from sectord.store.statements import Event, Statement, add_statements, find_last_judged
from sectord.store.traffic import find_flights, find_last_arrival
from sectord.windows import DAY, MINUTE, Window
from sectord.workload.figures import WindowScore
from sectord.workload.passages import find_demand
from sectord.workload.summary import stated_chances


def judge_past_windows(centre: Centre, lease: Lease, now: float) -> None:
    """A window waits for a forecast that comes after it, and after each count that overlaps it."""
    if centre.settings.uncertainty.enabled is False:
        return
    with centre.database.reading() as connection:
        known_until = min(now, find_last_arrival(connection) or 0.0)
        windows = find_windows(connection, max(find_last_judged(connection), now - DAY))
        own = (window for window, airspace in windows.items() if airspace == centre.setup.airspace)
        past = (w for w in own if w.end <= known_until and _has_flown(connection, w))
        stated = [_as_it_froze(connection, centre, window) for window in past]
    for plan in filter(None, stated):
        if any(count.period.end > known_until for count in plan.score.counts):
            return
        statements = list(_judge(plan.score, _as_flown(centre, plan.window)))
        with centre.database.writing() as connection:
            add_statements(connection, lease, statements)


def _has_flown(connection: Connection, window: Window) -> bool:
    """Whether most of its flights were reported after it began. Else a forecast would be its own check."""
    flights = find_flights(connection, window)
    return 2 * sum(flight.issued >= window.start for flight in flights) >= len(flights)


def _as_it_froze(connection: Connection, centre: Centre, window: Window) -> WindowPlan | None:
    """The window's plan as it froze; None if that had other sectors than were in force, or no chances."""
    frozen = window.start - centre.settings.service.freeze_minutes * MINUTE
    (last,) = find_plans(connection, window)
    for plan in find_plans(connection, window, find_revision_id(connection, frozen)):
        is_alike = (plan.window, plan.configuration.sectors) == (window, last.configuration.sectors)
        if is_alike and plan.coverage == "full" and stated_chances(plan.score, "overload_chance"):
            return plan
    return None


def _as_flown(centre: Centre, window: Window) -> WindowScore:
    margin = centre.airspace.rules.memory
    around = Window(window.start - margin, window.end + margin)
    airspace, settings, traffic = centre.airspace, centre.settings, centre.traffic(around)
    schedule, demand = schedule_of(centre.plans(around)), find_demand(traffic, airspace, settings.workload)
    orders = centre.orders(each.window for each in schedule)
    score = score_schedule(demand, airspace, schedule, settings, orders=orders)
    return next(own for own in score.windows if own.window == window)


def _judge(stated: WindowScore, flown: WindowScore) -> Iterator[Statement]:
    events: dict[Event, list[str]] = {"overload": flown.overloaded, "crowding": flown.crowded}
    for event, sectors in events.items():
        for sector, chance in stated_chances(stated, f"{event}_chance").items():
            yield Statement(stated.window.end, sector, event, chance, sector in sectors)
