"""An opening scheme's entries against the declared capacities, and the rules that it breaks."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.terms import CentreTerms
from sectord.airspace.volumes import Airspace
from sectord.explain.rules import find_breaches
from sectord.graph.centre import BlockedAirspace
from sectord.graph.entries import SectorTraffic, traffic_by_sector
from sectord.planning.orders import Order
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import Count, Declared, ScheduleScore, SectorScore, WindowScore

_NONE = Schedule()
_ROUNDING = 1e-9

Counted = dict[tuple[Window, str], list[tuple[Count, float]]]
"""By window and sector: the counts, each with the share of its open time that lies in the window."""


@dataclass(frozen=True, eq=False)
class Situation:
    """A centre with its traffic and the supervisor's orders: all that a scheme is judged on."""

    airspace: BlockedAirspace
    terms: CentreTerms
    traffic: Mapping[str, SectorTraffic]
    orders: Mapping[Window, Order]

    @classmethod
    def of(
        cls,
        traffic: Traffic,
        demand: Demand,
        airspace: Airspace,
        orders: Mapping[Window, Order] | None = None,
    ) -> Self | None:
        """None without a centre's file."""
        if not isinstance(airspace, BlockedAirspace) or airspace.terms is None:
            return None
        by_sector = traffic_by_sector(traffic, demand.passages, airspace, airspace.terms)
        return cls(airspace, airspace.terms, by_sector, orders or {})

    def order(self, window: Window) -> Order:
        return self.orders.get(window, Order())

    def capacity(self, sector: str, window: Window) -> float:
        return self.terms.sectors[sector].capacity * self.order(window).share_of(sector)

    def staffing(self, window: Window) -> list[tuple[Window, int]]:
        """The supervisor's word on the positions replaces the roster."""
        ordered = self.order(window).positions
        return [(window, ordered)] if ordered else self.terms.staffing(window)

    def positions(self, window: Window) -> int | None:
        return min((count for _, count in self.staffing(window)), default=None)

    def count(self, schedule: Schedule) -> Counted:
        """Sectors that the centre has not declared have no capacity, and so no counts."""
        opened = [(each.window, self.airspace.declared(each.sectors)) for each in schedule]
        span = Window(opened[0][0].start, max(window.end for window, _ in opened))
        starts, ends = np.array([(window.start, window.end) for window, _ in opened]).T
        counted: Counted = defaultdict(list)
        for period in self.terms.periods(span):
            windows = defaultdict(list)
            for number in np.flatnonzero((starts < period.end) & (ends > period.start)).tolist():
                for sector in opened[number][1]:
                    windows[sector].append(opened[number][0])
            for sector, own in windows.items():
                count, seconds = self._count(sector, period, own), sum(w.within(period).seconds for w in own)
                for window in own:
                    counted[window, sector].append((count, window.within(period).seconds / seconds))
        return counted

    def excess(self, schedule: Schedule) -> float:
        counts = {count for each in self.count(schedule).values() for count, _ in each}
        return self.terms.excess(sum(count.over for count in counts))

    def score(self, schedule: Schedule, score: ScheduleScore, past: Schedule = _NONE) -> ScheduleScore:
        """A schedule's score, with the figures and faults of the centre's terms. `past` leads up to it."""
        whole = Schedule((*past, *schedule))
        counted, faults = self.count(whole), defaultdict(list)
        for period, words in find_breaches(whole, self.airspace, self.terms, self.staffing):
            if period.end >= score.windows[0].window.start:
                first = next(at for at, each in enumerate(schedule) if each.window.end > period.start)
                faults[first].append(words)
        windows = (
            replace(self._window(configuration, own, counted), faults=(*own.faults, *faults[number]))
            for number, (configuration, own) in enumerate(zip(schedule, score.windows, strict=True))
        )
        return replace(score, windows=tuple(windows))

    def _count(self, sector: str, period: Window, windows: list[Window]) -> Count:
        flights = [each for w in windows for each in self.traffic[sector].entering(w.within(period))]
        capacity = sum(self.capacity(sector, w) * w.within(period).hours for w in windows)
        allowed = math.floor(capacity + 0.5 + _ROUNDING)
        return Count(sector, period, len(flights), allowed, tuple(flights) if len(flights) > allowed else ())

    def _window(self, configuration: Configuration, score: WindowScore, counted: Counted) -> WindowScore:
        window = configuration.window
        sectors = {
            name: self._sector(name, window, own, counted[window, name]) if (window, name) in counted else own
            for name, own in score.sectors.items()
        }
        declared = [sector.declared for sector in sectors.values() if sector.declared]
        overloaded = sum(each.tightest.over > 0 for each in declared)
        return replace(
            score, sectors=sectors, overloaded=overloaded, excess=sum(d.excess for d in declared) + 0.0
        )

    def _sector(
        self, name: str, window: Window, score: SectorScore, counts: list[tuple[Count, float]]
    ) -> SectorScore:
        traffic, occupancy = self.traffic[name], self.terms.sectors[name].occupancy
        declared = Declared(
            entries=len(traffic.entering(window)),
            capacity=self.capacity(name, window),
            counts=tuple(count for count, _ in counts),
            excess=sum(self.terms.excess(count.over) * share for count, share in counts),
            occupancy=occupancy,
            crowded_seconds=round(
                float(traffic.crowding(np.array([window.start, window.end]), occupancy)[0]), 3
            ),
        )
        return replace(score, occupancy=traffic.peak(window), declared=declared)


def with_declared(
    traffic: Traffic,
    demand: Demand,
    airspace: Airspace,
    schedule: Schedule,
    score: ScheduleScore,
    orders: Mapping[Window, Order] | None = None,
) -> ScheduleScore:
    """Add to a schedule's score what the centre's file has to say, if there is one."""
    situation = Situation.of(traffic, demand, airspace, orders)
    return situation.score(schedule, score) if situation else score
