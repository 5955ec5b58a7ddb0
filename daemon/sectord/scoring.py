"""Every figure of any schedule, by loads or by declared capacities, and under the orders that hold."""

from dataclasses import replace

from sectord.airspace.faults import find_window_faults
from sectord.airspace.orders import NO_ORDERS, Orders, lowerings_during
from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.centre.counts import Entries
from sectord.centre.declared import DeclaredAirspace
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore
from sectord.workload.score import score_changes, score_window


def score_schedule(
    demand: Demand, airspace: Airspace, schedule: Schedule, settings: Settings, *,
    orders: Orders = NO_ORDERS, against: Schedule | None = None, period: Window | None = None,
) -> ScheduleScore:  # fmt: skip
    """`against` is an earlier plan, and `period` is what the windows must fill."""
    if not len(schedule):
        return ScheduleScore(())
    # Declared capacities take the place of the load limit, and are lowered in their own way.
    by_load = NO_ORDERS if isinstance(airspace, DeclaredAirspace) else orders
    windows = [
        score_window(demand, airspace, each, settings, lowerings_during(each.window, by_load))
        for each in schedule
    ]
    uncovered = find_window_faults([score.window for score in windows], period)
    windows[0] = replace(windows[0], faults=windows[0].faults + uncovered)
    score = score_changes(demand, schedule, windows, settings, None, against)
    if isinstance(airspace, DeclaredAirspace):
        return Entries(demand, airspace, orders).score(schedule, score)
    return score
