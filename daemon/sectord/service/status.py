"""How the centre stands. It all comes from the database, so a standby and a restarted daemon know it too."""

from dataclasses import dataclass

from sectord.service.alarms import Alarm, find_alarms
from sectord.service.centre import Centre
from sectord.service.horizon import freeze_until
from sectord.service.instructions import order_for
from sectord.store.lease import CycleRecord, find_holder, find_last_cycle
from sectord.store.orders import find_instructions
from sectord.store.plans import find_plan_end, find_plans
from sectord.store.revisions import find_revision_id
from sectord.store.rows import count_changes
from sectord.store.traffic import find_newest
from sectord.windows import DAY, MINUTE, Window


@dataclass(frozen=True)
class Status:
    now: float
    revision: int
    """Rises with each publication; 0 before the first."""
    changes: int
    """Rises with each forecast and order."""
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
    alarms: tuple[Alarm, ...]


def read_status(centre: Centre, now: float) -> Status:
    settings = centre.settings
    frozen = Window(now, freeze_until(now, settings))
    with centre.database.reading() as connection:
        newest, holder = find_newest(connection), find_holder(connection)
        standing = list(find_instructions(connection, now - DAY).values())
        return Status(
            now=now,
            revision=find_revision_id(connection),
            changes=count_changes(connection),
            freeze_until=frozen.end,
            forecast_issued=newest.issued,
            forecast_received=newest.received,
            stale=newest.issued is None or now - newest.issued > settings.service.stale_minutes * MINUTE,
            planned_until=find_plan_end(connection),
            covered_until=find_plan_end(connection, covered=True),
            lease_holder=holder,
            planning=holder == centre.name,
            cycle=find_last_cycle(connection),
            alarms=tuple(
                alarm
                for plan in find_plans(connection, frozen)
                for alarm in find_alarms(plan, order_for(plan.window, standing), settings.limits)
            ),
        )
