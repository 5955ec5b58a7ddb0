"""A planner whose answers can be worked out on paper, for tests of what the daemon does around it.

It cuts the default box into equal strips, as few as avoid overload. It never keeps a published plan for the
sake of calm, so whatever stays as it was in these tests stays because of the daemon.
"""

from functools import partial

from sectord.airspace.schedule import Configuration, Schedule
from sectord.planning.planner import Plan
from sectord.scoring import score_schedule
from sectord.service.cycle.rolling import roll
from sectord.windows import HOUR
from sectord.workload.passages import find_demand
from sectord.workload.score import score_window
from tests.builders import box, northbound, traffic_of


def strips(count):
    return {f"S{i + 1}": (box(west=4 * i / count, east=4 * (i + 1) / count),) for i in range(count)}


def traffic_for(*counts, first_hour=0):
    """Traffic that needs so many strips in each hour, up to three.

    A crossing is 75 s of work, so 24 load a strip by half. All leave within their hour, and none conflict.
    """
    flights = []
    for hour, count in enumerate(counts, first_hour):
        for number in range(24 * count):
            enters = hour * HOUR + 10 + 2600 * number / (24 * count)
            longitude = 4 * (number % 6 + 0.5) / 6
            flights.append(northbound(f"H{hour}N{number}", enters, longitude, 210 + 10 * (number % 18)))
    return traffic_of(*flights)


def plan_strips(traffic, airspace, windows, settings, *, orders, **_):
    demand = find_demand(traffic, airspace, settings.workload)

    def choose(window, order):
        if order.locked or order.pinned:
            return Configuration(window, order.locked or strips(order.pinned))
        fewest, most = order.counts_within(settings.limits.min_sectors, 6)
        counts = range(fewest, most + 1)
        choices = [Configuration(window, strips(count)) for count in counts]
        return next(
            (c for c in choices if not score_window(demand, airspace, c, settings).overloaded), choices[-1]
        )

    schedule = Schedule(tuple(choose(window, orders[window].at_once()) for window in windows))
    return Plan(schedule, score_schedule(demand, airspace, schedule, settings, orders=orders), stopped=False)


solve_in_strips = partial(roll, planner=plan_strips)
