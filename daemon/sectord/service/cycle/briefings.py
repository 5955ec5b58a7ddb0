"""The briefing for a change in the published plan."""

from itertools import pairwise

from sectord.explain.briefing import Briefing, brief
from sectord.explain.changes import changed_sectors
from sectord.service.centre import Centre
from sectord.store.plans import find_last_open, find_last_plans, schedule_of
from sectord.windows import DAY, Window
from sectord.workload.passages import find_demand

_REMEMBERED_CONFIGURATIONS = 100


def briefing_at(centre: Centre, moment: float) -> Briefing | None:
    """None unless a published window begins at that moment, after another or after a gap."""
    after = centre.schedule(Window(moment, moment + 1)).at(moment)
    with centre.database.reading() as connection:
        last = schedule_of(find_last_plans(connection, centre.setup.airspace, moment, 1))
        earlier = find_last_open(connection, centre.setup.airspace, moment, _REMEMBERED_CONFIGURATIONS)
    if (before := last.last_before(moment)) is None or after is None or after.window.start != moment:
        return None
    traffic = centre.traffic(Window(moment - 1, moment + 1))
    demand = find_demand(traffic, centre.airspace, centre.settings.workload)
    return brief(before, after, demand, earlier)


def next_change(centre: Centre, now: float) -> float | None:
    pairs = pairwise(schedule_of(centre.plans(Window(now, now + 31 * DAY))))
    return next((new.window.start for old, new in pairs if changed_sectors(old.sectors, new.sectors)), None)
