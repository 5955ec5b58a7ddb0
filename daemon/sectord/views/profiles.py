"""Within the hour: by the minute, each sector's aircraft, and its entries in the 20 minutes that follow."""

import numpy as np

from sectord.airspace.rules import STEP_SECONDS
from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace
from sectord.graph.crossings import traffic_by_sector
from sectord.views.projection import Json
from sectord.windows import DAY, MINUTE, Window, windows_covering
from sectord.workload.demand import Crossings, Demand
from sectord.workload.entries import SectorTraffic
from sectord.workload.figures import WindowScore
from sectord.workload.visits import find_visits


def hours_around(window: Window) -> Window:
    """The whole hours of the clock that a window touches, up to a day's."""
    hours = windows_covering(window.start, min(window.end, window.start + DAY), 60)
    return Window(hours[0].start, hours[-1].end)


def reach_of_profile(window: Window) -> Window:
    """The time whose flights it needs."""
    span = hours_around(window)
    return Window(span.start, span.end + STEP_SECONDS)


class Profiles:
    def __init__(self, demand: Demand, airspace: Airspace) -> None:
        self._demand, self._declared = demand, traffic_by_sector(demand, airspace)

    def describe(self, configuration: Configuration, score: WindowScore) -> Json:
        """A window's sectors are held fixed over the hours around it. A declared one has its counts."""
        span, demand = (
            hours_around(configuration.window),
            self._demand.during(reach_of_profile(configuration.window)),
        )
        visits = find_visits(demand.passages, configuration.sectors)
        crossings = Crossings(
            demand.passages.flight[visits.passage], visits.sector, visits.enter, visits.leave
        )
        minutes = windows_covering(span.start, span.end, 1)
        starts = np.arange(span.start, span.end, MINUTE)
        sectors = {}
        for number, name in enumerate(configuration.sectors):
            declared = self._declared.get(name) if score.sectors[name].declared else None
            own = declared or SectorTraffic(crossings, [number], demand.flight_ids)
            entries = own.entry_times.searchsorted(starts + STEP_SECONDS) - own.entry_times.searchsorted(
                starts
            )
            sectors[name] = {
                "aircraft": [*map(own.peak, minutes)],
                "entries": None if declared else entries.tolist(),
            }
        return {**vars(span), "sectors": sectors}
