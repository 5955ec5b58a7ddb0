"""Load within the hour: each sector's aircraft by the minute and entries by 20 minutes, with their limits."""

import math

import numpy as np

from sectord.airspace.rules import STEP_SECONDS
from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace
from sectord.graph.crossings import traffic_by_sector
from sectord.settings import Settings
from sectord.views.projection import Json
from sectord.windows import DAY, HOUR, Window, windows_covering
from sectord.workload.demand import Crossings, Demand
from sectord.workload.entries import SectorTraffic
from sectord.workload.figures import WindowScore
from sectord.workload.loads import sector_workloads
from sectord.workload.visits import find_visits


def hours_around(window: Window) -> Window:
    """The whole hours of the clock that a window touches, up to a day's."""
    hours = windows_covering(window.start, min(window.end, window.start + DAY), 60)
    return Window(hours[0].start, hours[-1].end)


class Profiles:
    def __init__(self, demand: Demand, airspace: Airspace, settings: Settings) -> None:
        self._demand, self._settings = demand, settings
        self._declared = traffic_by_sector(demand, airspace)

    def describe(self, configuration: Configuration, score: WindowScore) -> Json:
        """A window's sectors are held fixed over the hours around it."""
        span, settings = hours_around(configuration.window), self._settings
        demand = self._demand.during(span)
        visits = find_visits(demand.passages, configuration.sectors)
        crossings = Crossings(
            demand.passages.flight[visits.passage], visits.sector, visits.enter, visits.leave
        )
        workloads = sector_workloads(demand, span, configuration.sectors, settings.workload)
        minutes = windows_covering(span.start, span.end, 1)
        sectors = []
        for number, name in enumerate(configuration.sectors):
            sector = score.sectors[name]
            declared = sector.declared
            own = self._declared.get(name) if declared else None
            own = own or SectorTraffic(crossings, [number], demand.flight_ids)
            entries = own.entries(np.arange(span.start, span.end + 1, STEP_SECONDS))
            if declared:
                allowed = declared.capacity * STEP_SECONDS / HOUR
            else:
                # No entries are declared: the limit is as many of this hour's flights as the load allows.
                capacity = sector.limit / score.window.seconds * STEP_SECONDS
                allowed = float(capacity * entries.sum() / max(workloads[number], 1))
            sectors.append(
                {
                    "name": name,
                    "aircraft": {
                        "values": [own.peak(minute) for minute in minutes],
                        "limit": sector.occupancy_limit,
                    },
                    "entries": {
                        "values": entries.tolist(),
                        "limit": math.floor(allowed + 0.5) if declared or allowed else None,
                    },
                }
            )
        return {**vars(span), "sectors": sectors}
