"""The flights that a schedule's sectors have to take, as they are due or once some are delayed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sectord.airspace.orders import Orders
from sectord.airspace.rules import STEP_SECONDS
from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.arrays import Bools, Ints
from sectord.centre.counts import Entries
from sectord.centre.declared import DeclaredAirspace
from sectord.errors import InputError
from sectord.flow.episodes import Episode, Trouble, episodes_of, scored_troubles
from sectord.formats.text import listing, quote
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import HOUR, MINUTE, Window, joined
from sectord.workload.demand import Demand
from sectord.workload.figures import Count, WindowScore
from sectord.workload.passages import find_demand

NEEDS_CAPACITIES = (
    "measures need declared capacities: give a centre's file as the catalogue. "
    "`sectord design` writes one for an airspace that has none"
)
_ROUNDING = 1e-9


class Queue(NamedTuple):
    """The flights that enter a sector, in order of entry and then of id."""

    flights: Ints
    seconds: Ints


@dataclass(frozen=True, eq=False)
class Flows:
    """Delays are minutes, by a flight's place in `traffic`. Nothing is worked out before it is asked for."""

    source: Traffic | Callable[[], Traffic]
    airspace: Airspace
    settings: Settings
    schedule: Schedule
    scores: Sequence[WindowScore]
    orders: Orders

    @cached_property
    def traffic(self) -> Traffic:
        return self.source if isinstance(self.source, Traffic) else self.source()

    @cached_property
    def demand(self) -> Demand:
        return find_demand(self.traffic, self.airspace, self.settings.workload)

    @property
    def has_capacities(self) -> bool:
        return isinstance(self.airspace, DeclaredAirspace)

    @cached_property
    def entries(self) -> Entries:
        if not isinstance(self.airspace, DeclaredAirspace):
            raise InputError(NEEDS_CAPACITIES)
        return Entries(self.demand, self.airspace, self.orders)

    @cached_property
    def episodes(self) -> list[Episode]:
        troubles = list(scored_troubles(self.scores, self.settings.measures.tolerance))
        if self.has_capacities:
            troubles += self._crowding()
            troubles += (
                Trouble(hour.sector, hour.period, "hour", hour.entries, self.capacity(hour), True)
                for hour in self.hours
                if hour.over
            )
        return episodes_of(troubles)

    @cached_property
    def hours(self) -> list[Count]:
        return self.hours_of(self.schedule)

    @cached_property
    def counts(self) -> list[Count]:
        return self.counts_of(self.schedule)

    @cached_property
    def queues(self) -> Mapping[str, Queue]:
        ids, queues = np.array(self.traffic.ids, str), {}
        for name, own in self.entries.traffic.items():
            seconds = np.floor(own.entry_times).astype(np.int64)
            order = np.lexsort((ids[own.entrants], seconds))
            queues[name] = Queue(own.entrants[order], seconds[order])
        return queues

    @cached_property
    def first_entries(self) -> Ints:
        """The second at which each flight enters the airspace. One that never does has a very late one."""
        first = np.full(len(self.traffic), np.iinfo(np.int64).max)
        for flights, seconds in self.queues.values():
            np.minimum.at(first, flights, seconds)
        return first

    def check_sector(self, sector: str, where: str) -> None:
        """Refuse a sector that the centre does not have. The error's message begins with `where`."""
        if sector not in self.queues:
            raise InputError(
                f"{where}: the centre has no sector {quote(sector)}; it has {listing([*self.queues])}"
            )

    def too_near(self, now: float) -> Bools:
        """Whether it is too late to hold each flight on the ground."""
        return self.first_entries < now + self.settings.measures.notice_minutes * MINUTE

    def hours_of(self, schedule: Schedule) -> list[Count]:
        """Each hour on the grid through which a sector is open. Its allowance includes the tolerance."""
        factor, hours = 1 + self.settings.measures.tolerance, []
        for sector, spell in self._spells(schedule):
            steps = range(
                math.ceil(spell.start / STEP_SECONDS), math.floor((spell.end - HOUR) / STEP_SECONDS) + 1
            )
            for period in (Window(step * STEP_SECONDS, step * STEP_SECONDS + HOUR) for step in steps):
                tolerated = math.floor(self.entries.capacity(sector, period) * factor + _ROUNDING)
                hours.append(Count(sector, period, 0, tolerated))
        return self.recounted(sorted(hours, key=_by_time), self.no_delays())

    def counts_of(self, schedule: Schedule) -> list[Count]:
        counted = self.entries.count(schedule.runs()).values() if len(schedule) else ()
        return sorted({count for own in counted for count, _ in own}, key=_by_time)

    def capacity(self, hour: Count) -> float:
        return round(self.entries.capacity(hour.sector, hour.period), 2)

    def no_delays(self) -> Ints:
        return np.zeros(len(self.traffic), np.int64)

    def recounted(self, counts: Sequence[Count], delays: Ints) -> list[Count]:
        queues = ((sector, self.queues[sector]) for sector in {count.sector for count in counts})
        times = {sector: np.sort(seconds + 60 * delays[flights]) for sector, (flights, seconds) in queues}

        def entries(count: Count) -> int:
            edges = [(part.start, part.end) for part in count.parts or [count.period]]
            return int(np.diff(times[count.sector].searchsorted(edges)).sum())

        return [replace(count, entries=entries(count), flights=()) for count in counts]

    def _spells(self, schedule: Schedule) -> Iterator[tuple[str, Window]]:
        """Each unbroken stretch for which a declared sector is open."""
        windows = defaultdict(list)
        for run in schedule.runs():
            for sector in self.entries.airspace.declared(run.sectors):
                windows[sector].append(run.window)
        return ((sector, spell) for sector, own in windows.items() for spell in joined(own))

    def _crowding(self) -> Iterator[Trouble]:
        for sector, spell in self._spells(self.schedule):
            if (limit := self.entries.airspace.capacities[sector].occupancy) is not None:
                traffic = self.entries.traffic[sector]
                for above in traffic.stretches_above(limit, spell):
                    minutes = Window(above.start // MINUTE * MINUTE, math.ceil(above.end / MINUTE) * MINUTE)
                    yield Trouble(sector, minutes.within(spell), "occupancy", traffic.peak(above), limit)


def _by_time(count: Count) -> tuple[Window, str]:
    return count.period, count.sector
