"""The briefing for a change in the published plan."""

from itertools import pairwise

from sectord.explain.briefing import Briefing, brief
from sectord.explain.changes import changed_sectors
from sectord.service.centre import Centre
from sectord.store.plans import find_last_open, schedule_of
from sectord.windows import DAY, Window
from sectord.workload.passages import find_demand

_REMEMBERED_CONFIGURATIONS = 100


def briefing_at(centre: Centre, moment: float) -> Briefing | None:
    """None unless one published window follows another at that moment."""
    around = Window(moment - 1, moment + 1)
    schedule = schedule_of(centre.plans(around))
    before, after = schedule.last_before(moment), schedule.at(moment)
    if before is None or after is None or after.window.start != moment:
        return None
    demand = find_demand(centre.traffic(around), centre.airspace, centre.settings.workload)
    with centre.database.reading() as connection:
        earlier = find_last_open(connection, centre.setup.airspace, moment, _REMEMBERED_CONFIGURATIONS)
    return brief(before, after, demand, earlier)


def next_change(centre: Centre, now: float) -> float | None:
    pairs = pairwise(schedule_of(centre.plans(Window(now, now + 31 * DAY))))
    return next((new.window.start for old, new in pairs if changed_sectors(old.sectors, new.sectors)), None)
