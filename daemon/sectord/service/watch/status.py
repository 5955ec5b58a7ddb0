"""How the centre stands. It all comes from the database, so a standby and a restarted daemon know it too."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import Connection

from sectord.explain.hotspots import hotspot_words
from sectord.orders.instructions import binding, order_for
from sectord.service.centre import Centre
from sectord.service.cycle.horizon import freeze_until, horizon_of, window_at
from sectord.service.watch.alarms import Alarm, find_alarms, find_order_alarms, worst_first
from sectord.service.watch.daemon_alarms import find_daemon_alarms
from sectord.service.watch.deadline_alarm import find_deadline_alarm
from sectord.service.watch.forecast_alarms import find_forecast_alarms, stale_alarm
from sectord.store.decisions import find_last_decision
from sectord.store.inputs import count_changes, find_unplanned_age
from sectord.store.lease import CycleRecord, find_cycle_age, find_holder, find_last_cycle
from sectord.store.orders import find_instructions
from sectord.store.plans import find_plan_end, find_plans
from sectord.store.revisions import find_revision_id
from sectord.store.traffic import find_freshest
from sectord.windows import DAY, MINUTE, Window, windows_covering


@dataclass(frozen=True)
class Status:
    now: float
    revision: int
    """Rises with each publication; 0 before the first."""
    changes: int
    """Rises with each forecast and order."""
    last_decision: int
    freeze_until: float
    forecast_issued: float | None
    forecast_received: float | None
    stale: bool
    planned_until: float | None
    covered_until: float | None
    """Where the last planned window ends that some forecast covers."""
    lease_holder: str | None
    planning: bool
    """Whether this daemon holds the lease."""
    cycle: CycleRecord | None
    cycle_age_seconds: float | None
    unplanned_seconds: float | None
    """How long a forecast or an order has waited for its plan, if one waits."""
    alarms: tuple[Alarm, ...]


def read_status(centre: Centre, now: float) -> Status:
    settings, present = centre.settings, window_at(now, centre.settings)
    with centre.database.reading() as connection:
        issued, received = find_freshest(connection, horizon_of(now, settings))
        stale = issued is None or now - issued > settings.service.stale_minutes * MINUTE
        holder, cycle = find_holder(connection), find_last_cycle(connection)
        cycle_age, unplanned_age = find_cycle_age(connection), find_unplanned_age(connection)
        alarms = [
            *find_daemon_alarms(present, holder, cycle, cycle_age, unplanned_age, centre),
            *find_forecast_alarms(connection, settings, now),
            *_find_plan_alarms(connection, centre, now),
        ]
        if stale:
            alarms.append(stale_alarm(connection, present, issued, received))
        return Status(
            now=now,
            revision=find_revision_id(connection),
            changes=count_changes(connection),
            last_decision=find_last_decision(connection),
            freeze_until=freeze_until(now, settings),
            forecast_issued=issued,
            forecast_received=received,
            stale=stale,
            planned_until=find_plan_end(connection),
            covered_until=find_plan_end(connection, covered=True),
            lease_holder=holder,
            planning=holder == centre.name,
            cycle=cycle,
            cycle_age_seconds=cycle_age,
            unplanned_seconds=unplanned_age,
            alarms=worst_first(alarms),
        )


def _find_plan_alarms(connection: Connection, centre: Centre, now: float) -> Iterator[Alarm]:
    settings, standing = centre.settings, find_instructions(connection, now - DAY)
    given = binding(standing.values(), centre.airspace)
    yield from find_deadline_alarm(connection, centre, given, now)
    told: set[str] = set()  # A count of entries may span several windows.
    for plan in find_plans(connection, Window(now, freeze_until(now, settings))):
        alarms = list(find_alarms(plan, order_for(plan.window, given), centre.airspace.rules))
        yield from (alarm for alarm in alarms if alarm.message not in told)
        told.update(hotspot_words(count) for count in plan.score.counts)
    for order_id, instruction in standing.items():
        if instruction.kind != "positions" and (period := instruction.period).end > now:
            start = max(period.start, now)  # The roster is the same every day.
            windows = windows_covering(start, min(period.end, start + DAY), settings.planner.window_minutes)
            yield from find_order_alarms(order_id, instruction, given, centre.airspace, windows)
