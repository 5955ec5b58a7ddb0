"""Alarms about the daemon itself. While one stands, new forecasts and orders do not reach the plan."""

from collections.abc import Iterator

from sectord.service.centre import Centre
from sectord.service.watch.alarms import Alarm
from sectord.settings.service import ServiceSettings
from sectord.store.lease import CycleRecord
from sectord.windows import MINUTE, Window


def find_daemon_alarms(
    present: Window,
    holder: str | None,
    cycle: CycleRecord | None,
    cycle_age: float | None,
    unplanned_age: float | None,
    centre: Centre,
) -> Iterator[Alarm]:
    settings, since_compiling = centre.settings.service, centre.since_compiling()
    if holder == centre.name:
        # Time spent waiting for the compiler does not count towards being overdue.
        unplanned_age, cycle_age = (min(age or 0, since_compiling) for age in (unplanned_age, cycle_age))
        if not since_compiling:
            message = "the planner is being compiled, as after each install: new plans wait for that"
            yield Alarm("compiling", present, None, message)
    if holder is None:
        yield Alarm("no_planner", present, None, "no daemon is planning")
    if (unplanned_age or 0) > settings.deadline_seconds:
        message = (
            f"planning is overdue: a forecast or an order has waited for over {settings.deadline_seconds:g} s"
        )
        yield Alarm("cycle_overdue", present, None, message)
    elif (cycle_age or 0) > (longest := _longest_cycle_age(settings)):
        yield Alarm(
            "cycle_overdue", present, None, f"planning is overdue: no cycle has ended for over {longest:g} s"
        )
    if cycle is not None and cycle.error:
        yield Alarm("cycle_failed", present, None, f"planning failed: {cycle.error}")


def _longest_cycle_age(settings: ServiceSettings) -> float:
    """A cycle begins in each minute of the daemon's clock, and has until its deadline."""
    return max(MINUTE / settings.speed, 1) + settings.deadline_seconds
