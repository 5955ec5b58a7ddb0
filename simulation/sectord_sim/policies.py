"""The ways of choosing sectors that a day can be simulated under."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import simpy

from sectord.airspace.faults import find_window_faults
from sectord.airspace.schedule import Schedule
from sectord.centre.schedules import load_schedule
from sectord.errors import InputError
from sectord.planning.planner import plan_windows
from sectord.service.centre import Centre
from sectord.service.cycle.problem import Solve
from sectord.service.cycle.rolling import roll
from sectord.windows import Window
from sectord.workload.loads import sector_workloads
from sectord_sim.daemon import open_daemon
from sectord_sim.day import Day
from sectord_sim.processes import Process
from sectord_sim.shift import Record, Shift

Progress = Callable[[float], None]
"""Is told the share of the day that has passed."""

_PROGRESS_STEPS = 1000  # these also move the clock of a paced run while the sky is empty


@dataclass(frozen=True)
class Watch:
    """How a run is followed from outside. This one only reports progress."""

    progress: Progress = lambda share: None

    def start_clock(self, moment: float) -> simpy.Environment:
        return simpy.Environment(moment)

    def showing(self, centre: Centre, env: simpy.Environment) -> AbstractContextManager[None]:
        return nullcontext()


UNWATCHED = Watch()


def ours(day: Day, watch: Watch = UNWATCHED, solve: Solve = roll, database: str | None = None) -> Record:
    env = watch.start_clock(day.dawn)
    with open_daemon(day.airspace, day.settings, solve, day.period, database) as daemon:
        shift = Shift(env, day, daemon.advice, day.windows)
        shift.follow(daemon)
        with watch.showing(daemon.centre, env):
            _run(env, day, watch)
        if database is not None:
            daemon.receive(day.as_flown())
        return shift.record(daemon.statements)


def uncertainty_ignored(day: Day, watch: Watch = UNWATCHED) -> Record:
    return ours(day.with_setting("uncertainty", enabled=False), watch)


def perfect_forecast(day: Day, watch: Watch = UNWATCHED) -> Record:
    """The forecast has no error, and the planner knows it. Disruptions come as they do for the others."""
    return uncertainty_ignored(day.with_setting("simulation", error_scale=0.0), watch)


def cold(day: Day, watch: Watch = UNWATCHED) -> Record:
    planner = partial(plan_windows, cold=True)
    return ours(day, watch, partial(roll, planner=planner))


def fixed(day: Day, watch: Watch = UNWATCHED) -> Record:
    """All day, the sectors that suit the real traffic of the busiest window."""
    whole = {"whole": day.airspace.volumes}
    peak = max(day.windows, key=lambda w: sector_workloads(day.demand, w, whole, day.settings.workload).sum())
    (best,) = plan_windows(day.movements.traffic, day.airspace, [peak], day.settings).schedule
    return following(Schedule(tuple(replace(best, window=window) for window in day.windows)), day, watch)


def following(schedule: Schedule, day: Day, watch: Watch = UNWATCHED) -> Record:
    env = watch.start_clock(day.period.start)
    shift = Shift(env, day, schedule.at, [configuration.window for configuration in schedule])
    _run(env, day, watch)
    return shift.record([])


COMPARED: dict[str, Callable[[Day, Watch], Record]] = {
    "uncertainty_ignored": uncertainty_ignored,
    "fixed": fixed,
    "cold": cold,
    "perfect_forecast": perfect_forecast,
}


def to_compare(day: Day) -> dict[str, Callable[[Day, Watch], Record]]:
    """The policies to compare. With a centre's rules `cold` is left out, since it would equal `ours`."""
    return {
        name: policy
        for name, policy in COMPARED.items()
        if not (policy is cold and day.airspace.rules.memory)
    }


def read_own_schedule(path: Path, day: Day) -> Schedule:
    """The windows of a user's schedule that lie in the day, which they must fill."""
    whole = load_schedule(path, day.airspace, day.period)
    schedule = Schedule(tuple(c for c in whole if c.window.overlaps(day.period)))
    windows = [
        Window(max(c.window.start, day.period.start), min(c.window.end, day.period.end)) for c in schedule
    ]
    if not windows:
        raise InputError(f"{path}: the schedule has no window from {day.period}")
    if faults := find_window_faults(windows, day.period):
        raise InputError(f"{path}: {faults[0]}")
    return schedule


def _run(env: simpy.Environment, day: Day, watch: Watch) -> None:
    """Run to the end of the day, and on until the controllers have finished the tasks that wait."""

    def report() -> Process:
        step = (day.period.end - env.now) / _PROGRESS_STEPS
        for done in range(_PROGRESS_STEPS):
            yield env.timeout(step)
            watch.progress((done + 1) / _PROGRESS_STEPS)

    env.process(report())
    env.run()
