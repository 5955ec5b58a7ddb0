"""An opening scheme's entries against the declared capacities, and the rules that it breaks."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import cache

import numpy as np

from sectord.airspace.orders import (
    Lowering,
    Order,
    Orders,
    Place,
    lowerings_during,
    mean_share,
    orders_during,
)
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.shapes import share_space
from sectord.centre.breaches import find_breaches
from sectord.centre.declared import DeclaredAirspace
from sectord.graph.crossings import traffic_by_sector
from sectord.windows import Window, joined
from sectord.workload.demand import Demand
from sectord.workload.figures import Count, Declared, ScheduleScore, SectorScore, WindowScore

_NONE = Schedule()
_ROUNDING = 1e-9

Counted = dict[tuple[Window, str], list[tuple[Count, float]]]
"""By window and sector: the counts, each with the share of its open time that lies in the window."""


class Entries:
    """A centre with its traffic and the supervisor's orders: all that an opening scheme is judged on."""

    def __init__(self, demand: Demand, airspace: DeclaredAirspace, orders: Orders) -> None:
        self.airspace, self.rules, self.orders = airspace, airspace.rules, orders
        self.traffic = traffic_by_sector(demand, airspace)
        self._lowerings: dict[Window, tuple[Lowering, ...]] = {}
        self._holding = cache(self._sectors_holding)

    def order(self, window: Window) -> Order:
        return self.orders.get(window, Order())

    def capacity(self, sector: str, period: Window, within: Window | None = None) -> float:
        """Per hour, as the mean over a period, or over its part `within` another."""
        if period not in self._lowerings:
            self._lowerings[period] = lowerings_during(period, self.orders)
        own = [each for each in self._lowerings[period] if sector in self._holding(each.place)]
        return self.airspace.capacities[sector].entries * mean_share(period.within(within or period), own)

    def staffing(self, window: Window) -> list[tuple[Window, int]]:
        """The supervisor's word on the positions replaces the roster."""
        return [
            each
            for part, order in orders_during(window, self.orders)
            for each in ([(part, order.positions)] if order.positions else self.rules.staffing(part))
        ]

    def positions(self, window: Window) -> int | None:
        return min((count for _, count in self.staffing(window)), default=None)

    def count(self, schedule: Schedule) -> Counted:
        """Sectors that the centre has not declared have no capacity, and so no counts."""
        opened = [(each.window, self.airspace.declared(each.sectors)) for each in schedule]
        span = Window(opened[0][0].start, max(window.end for window, _ in opened))
        starts, ends = np.array([(window.start, window.end) for window, _ in opened]).T
        counted: Counted = defaultdict(list)
        for period in self.rules.periods(span):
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
        return self.rules.excess(sum(count.over for count in counts))

    def score(self, schedule: Schedule, score: ScheduleScore, past: Schedule = _NONE) -> ScheduleScore:
        """A schedule's score, with the figures and faults of the centre's terms. `past` leads up to it."""
        whole = Schedule((*past, *schedule))
        counted, faults = self.count(whole), defaultdict(list)
        for period, words in find_breaches(whole, self.airspace, self.staffing):
            if period.end >= score.windows[0].window.start:
                first = next(at for at, each in enumerate(schedule) if each.window.end > period.start)
                faults[first].append(words)
        windows = (
            replace(self._window(configuration, own, counted), faults=(*own.faults, *faults[number]))
            for number, (configuration, own) in enumerate(zip(schedule, score.windows, strict=True))
        )
        return replace(score, windows=tuple(windows))

    def _sectors_holding(self, place: Place) -> set[str]:
        """The sectors that hold any part of a place."""
        airspace, volumes = self.airspace, place.volumes_in(self.airspace)
        blocks = {n for n, own in enumerate(airspace.blocks.pieces) if share_space(tuple(own), volumes)}
        return {name for name, own in (airspace.catalogue or {}).items() if own & blocks}

    def _count(self, sector: str, period: Window, windows: list[Window]) -> Count:
        flights = [each for w in windows for each in self.traffic[sector].entering(w.within(period))]
        capacity = sum(self.capacity(sector, w, period) * w.within(period).hours for w in windows)
        allowed = math.floor(capacity + 0.5 + _ROUNDING)
        parts, listed = joined(w.within(period) for w in windows), flights if len(flights) > allowed else ()
        return Count(
            sector, period, len(flights), allowed, tuple(listed), () if parts == (period,) else parts
        )

    def _window(self, configuration: Configuration, score: WindowScore, counted: Counted) -> WindowScore:
        window = configuration.window
        sectors = {
            name: self._sector(name, window, own, counted[window, name]) if (window, name) in counted else own
            for name, own in score.sectors.items()
        }
        excess = sum(sector.declared.excess for sector in sectors.values() if sector.declared)
        return replace(score, sectors=sectors, excess=excess + 0.0, load_limit=None)

    def _sector(
        self, name: str, window: Window, score: SectorScore, counts: list[tuple[Count, float]]
    ) -> SectorScore:
        traffic, occupancy = self.traffic[name], self.airspace.capacities[name].occupancy
        declared = Declared(
            entries=len(traffic.entering(window)),
            capacity=self.capacity(name, window),
            counts=tuple(count for count, _ in counts),
            excess=sum(self.rules.excess(count.over) * share for count, share in counts),
            crowded_seconds=round(
                float(traffic.crowding(np.array([window.start, window.end]), occupancy)[0]), 3
            ),
        )
        return replace(
            score,
            demand=declared.tightest.entries,
            limit=declared.tightest.allowed,
            unit="entries",
            occupancy=traffic.peak(window),
            occupancy_limit=occupancy,
            declared=declared,
        )
