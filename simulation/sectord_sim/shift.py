"""One day under one policy: the processes, and what they leave behind."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import simpy

from sectord.airspace.schedule import Configuration, Schedule
from sectord.windows import MINUTE, Window, cut
from sectord_sim.controllers import ControlRoom, Wait
from sectord_sim.daemon import Daemon, Statement
from sectord_sim.day import Day
from sectord_sim.flights import Sky
from sectord_sim.processes import Process, until
from sectord_sim.scenario import CapacityLost, PositionsLost

Advice = Callable[[float], Configuration | None]
"""The configuration to have in force at a moment, if there is one."""


@dataclass(frozen=True)
class Record:
    schedule: Schedule
    """The configurations that were in force. A window that was changed under way appears in pieces."""
    handovers: int
    waits: list[Wait]
    unstaffed_seconds: float
    statements: list[Statement]


class Shift:
    """Puts advice in force, window by window, and keeps the flights and the controllers to it."""

    def __init__(self, env: simpy.Environment, day: Day, advice: Advice, windows: list[Window]) -> None:
        self._env, self._day, self._advice, self._windows = env, day, advice, windows
        self._room = ControlRoom(env)
        self._sky = Sky(env, day.demand, day.period, self._room, day.settings.workload)
        self._in_force: list[Configuration] = []
        env.process(self._open_windows())

    def follow(self, daemon: Daemon) -> None:
        """Start the forecaster, and tell the daemon of lost positions and capacity as they become known."""
        self._env.process(self._forecast(daemon))
        for loss in self._day.scenario.positions_lost:
            self._env.process(self._report_loss(daemon, loss))
        for weather in self._day.scenario.capacity_lost:
            self._env.process(self._report_capacity(daemon, weather))

    def record(self, statements: list[Statement]) -> Record:
        schedule = Schedule(tuple(self._in_force))
        return Record(schedule, self._sky.handovers, self._room.waits, self._unstaffed(schedule), statements)

    def _forecast(self, daemon: Daemon) -> Process:
        day, forecaster = self._day, self._day.forecaster()
        interval = day.settings.simulation.forecast_minutes * MINUTE
        for moment in np.arange(day.dawn, day.period.end, interval).tolist():
            yield until(self._env, moment)
            forecast = forecaster.issue(moment)
            if not day.scenario.feed_is_down(moment):
                daemon.receive(forecast)
            daemon.cycle(moment)
            self._take_advice()

    def _report_loss(self, daemon: Daemon, loss: PositionsLost) -> Process:
        yield until(self._env, loss.known)
        now = self._env.now
        # A new order replaces earlier ones, so it has to give the fewest positions of all known losses.
        known = [other for other in self._day.scenario.positions_lost if other.known <= now]
        # It replaces the roster too, and must not staff more than that.
        limits = [(other.period, other.remaining) for other in known]
        limits += self._day.airspace.rules.staffing(loss.period)
        for period in cut(loss.period, [edge for part, _ in limits for edge in (part.start, part.end)]):
            if period.end > now:
                count = min(count for part, count in limits if period.start in part)
                daemon.limit_positions(period, count, now)
        daemon.cycle(now)
        self._take_advice()

    def _report_capacity(self, daemon: Daemon, loss: CapacityLost) -> Process:
        yield until(self._env, loss.known)
        now, day = self._env.now, self._day
        period, _, place = own = loss.lowering(day.airspace)
        # An order replaces one for the same period and place, so it says the lowest share that is known.
        known = (
            each
            for other, each in zip(day.scenario.capacity_lost, day.lowerings, strict=True)
            if other.known <= now
        )
        share = min(each.share for each in known if (each.period, each.place) == (period, place))
        daemon.lower_capacity(own._replace(share=share), now)
        daemon.cycle(now)
        self._take_advice()

    def _open_windows(self) -> Process:
        edges = [window.start for window in self._windows] + self._staffing_edges()
        for piece in cut(self._day.period, edges):
            yield until(self._env, piece.start)
            self._take_advice()

    def _take_advice(self) -> None:
        now, period = self._env.now, self._day.period
        if now not in period:
            return
        last = self._in_force[-1] if self._in_force else None
        window = Window(now, min(next(w.end for w in self._windows if now in w), period.end))
        advised = self._advice(now) or last or Configuration(window, {"S1": self._day.airspace.layers})
        self._room.staff(advised.sectors, self._day.scenario.positions(now))
        if last is not None and now in last.window:
            if advised.sectors == last.sectors:
                return
            self._in_force.pop()
            if now > last.window.start:
                self._in_force.append(replace(last, window=Window(last.window.start, now)))
        self._in_force.append(replace(advised, window=window))
        self._sky.change_to(self._in_force[-1])

    def _staffing_edges(self) -> list[float]:
        return [edge for loss in self._day.scenario.positions_lost for edge in (loss.start, loss.end)]

    def _unstaffed(self, schedule: Schedule) -> float:
        """The seconds for which sectors were open with no position of their own."""
        return sum(
            piece.seconds * max(len(configuration.sectors) - positions, 0)
            for configuration in schedule
            for piece in cut(configuration.window, self._staffing_edges())
            if (positions := self._day.scenario.positions(piece.start)) is not None
        )
