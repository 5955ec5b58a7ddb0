"""The real flights: they enter, cross and leave the sectors in force, and give the controllers work."""

from collections import defaultdict

import numpy as np
import simpy

from sectord.airspace.schedule import Configuration
from sectord.settings.model import WorkloadSettings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand
from sectord.workload.prisms import assign, prisms_of
from sectord.workload.visits import find_visits
from sectord_sim.controllers import ControlRoom, Task
from sectord_sim.processes import Process, until


class Sky:
    """A process for each passage and each conflict of a period, under whichever sectors are then in force."""

    def __init__(
        self,
        env: simpy.Environment,
        demand: Demand,
        period: Window,
        room: ControlRoom,
        work: WorkloadSettings,
    ) -> None:
        self.handovers = 0
        self._env, self._period, self._room, self._work = env, period, room, work
        self._demand = demand.during(period)
        # In whole seconds, as visits are.
        self._enters, self._leaves = np.ceil([self._demand.passages.enters, self._demand.passages.leaves])
        self._changed = env.event()
        self._routes: dict[int, list[tuple[str, float]]] = {}
        """For each passage its sectors, with the time at which it leaves each."""
        self._conflict_sectors: list[str] = []
        env.process(self._start(self._changed))

    def change_to(self, configuration: Configuration) -> None:
        """Put sectors in force until the end of their window. Flights under way are transferred."""
        names = list(configuration.sectors)
        due = np.flatnonzero((self._leaves >= self._env.now) & (self._enters <= configuration.window.end))
        visits = find_visits(self._demand.passages.select(due), configuration.sectors)
        self._routes = defaultdict(list)
        for passage, sector, leave in zip(due[visits.passage], visits.sector, visits.leave, strict=True):
            self._routes[passage].append((names[sector], float(leave)))
        conflicts = self._demand.conflicts
        prisms = prisms_of(configuration.sectors.values())
        places = assign(prisms, conflicts.longitude, conflicts.latitude, conflicts.level)
        self._conflict_sectors = [names[place] for place in places]
        changed, self._changed = self._changed, self._env.event()
        changed.succeed()

    def _start(self, first_sectors: simpy.Event) -> Process:
        yield first_sectors
        for passage in np.flatnonzero(self._leaves > self._enters).tolist():
            self._env.process(self._fly(passage))
        for conflict in range(len(self._demand.conflicts)):
            self._env.process(self._resolve(conflict))

    def _fly(self, passage: int) -> Process:
        env = self._env
        yield until(env, float(self._enters[passage]))
        sector, _ = self._whereabouts(passage)
        if self._enters[passage] >= self._period.start:
            self._coordinate(sector)
        end = min(float(self._leaves[passage]), self._period.end)
        env.process(self._be_watched(passage, end))
        while env.now < end:
            before, (sector, leave) = sector, self._whereabouts(passage)
            if sector != before:
                self.handovers += 1
                self._coordinate(before, sector)
            yield until(env, min(leave, end)) | self._changed
        if self._leaves[passage] <= self._period.end:
            self._coordinate(sector)

    def _be_watched(self, passage: int, end: float) -> Process:
        while self._env.now < end:
            seconds = min(MINUTE, end - self._env.now)
            sector, _ = self._whereabouts(passage)
            self._room.assign(Task.MONITORING, sector, self._work.monitoring_seconds * seconds / MINUTE)
            yield self._env.timeout(seconds)

    def _resolve(self, conflict: int) -> Process:
        yield until(self._env, float(self._demand.conflicts.time[conflict]))
        self._room.assign(Task.CONFLICT, self._conflict_sectors[conflict], self._work.conflict_seconds)

    def _whereabouts(self, passage: int) -> tuple[str, float]:
        return next(visit for visit in self._routes[passage] if visit[1] > self._env.now)

    def _coordinate(self, *sectors: str) -> None:
        for sector in sectors:
            self._room.assign(Task.COORDINATION, sector, self._work.coordination_seconds)
