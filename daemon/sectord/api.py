"""What we offer to Python programs. The commands `plan` and `evaluate` go through it too."""

import math
import os
import warnings
from collections.abc import Callable
from numbers import Integral, Real
from pathlib import Path
from types import NoneType

import numpy as np

from sectord.airspace.faults import find_faults
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.volumes import Airspace
from sectord.arguments import (
    AirspaceLike,
    FilePath,
    Moment,
    ScheduleLike,
    TrafficLike,
    airspace_of,
    called,
    check_type,
    period_of,
    schedule_of,
    traffic_of,
)
from sectord.compiling.ahead import compile_ahead
from sectord.compiling.clock import working_time
from sectord.errors import InputError, InputWarning
from sectord.forecast.uncertainty import Uncertainty
from sectord.graph.centre import labelled, terms_of
from sectord.graph.entries import planned_period
from sectord.planning.orders import Order
from sectord.planning.schemes.score import with_declared
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import DAY, MINUTE, Window, windows_between, windows_covering
from sectord.workload.passages import find_demand
from sectord.workload.period import busy_period
from sectord.workload.score import score_schedule

__all__ = ["Result", "Settings", "evaluate", "plan", "read_airspace", "read_traffic", "simulate"]

_DEFAULTS = Settings()


def read_traffic(source: TrafficLike, settings: Settings = _DEFAULTS) -> Traffic:
    """Read a traffic file, several of them, or a pandas DataFrame. It warns if much had to be dropped."""
    return traffic_of(source, settings)


def read_airspace(path: AirspaceLike, settings: Settings = _DEFAULTS) -> Airspace:
    """Read an airspace from GeoJSON or NEST's files, with the centre's blocks if the settings name them."""
    return airspace_of(path, settings)


def plan(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    sectors: int | None = None,
    previous: ScheduleLike | None = None,
    cold: bool = False,
    lead: float | None = None,
    budget: float | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Plan the windows from `start` to `end`, or else all in which there is traffic.

    `sectors` pins their number. `previous` is an earlier plan, which is changed no more than is worth it.
    With `cold`, no window knows of the others. With `lead`, the traffic is a forecast, issued so many minutes
    before each flight enters. With a centre's file, `budget` caps the sector-hours. `progress` is told the
    share that is done.
    """
    from sectord.planning.planner import plan_windows  # `evaluate` does without the solvers

    airspace, traffic = airspace_of(airspace, settings), traffic_of(traffic, settings)
    for name, number in {"sectors": sectors, "lead": lead, "budget": budget}.items():
        check_type(name, number, (Real, NoneType), "a number")
    check_type("cold", cold, (Integral, np.bool_, NoneType), "True or False")
    check_type("progress", progress, Callable, "a function")
    seconds = settings.planner.deadline_seconds
    deadline = working_time() + (float("inf") if seconds is None else seconds)
    if cold and previous is not None:
        raise InputError("a plan starts from a previous one or from cold, not both")
    if lead is not None and not 0 <= lead < math.inf:
        raise InputError(f"the lead is a number of minutes, 0 or more, and not {lead}")
    _check_count(sectors, settings)
    _check_scheme(airspace, settings, budget, cold)
    if terms_of(airspace) is None:  # An opening scheme needs few of the compiled functions.
        compile_ahead()
    windows = _windows(traffic, airspace, period_of(start, end), settings)
    earlier = Schedule() if previous is None else _sound_schedule(previous, airspace, _around(windows))
    planned = plan_windows(
        traffic,
        airspace,
        windows,
        settings,
        before=earlier,
        published=earlier,
        orders={} if sectors is None else dict.fromkeys(windows, Order(pinned=int(sectors))),
        uncertainty=None if lead is None else Uncertainty(settings.uncertainty, lead=lead * MINUTE),
        cold=cold,
        budget=budget,
        stop=lambda: working_time() >= deadline,
        progress=progress,
    )
    return Result(
        planned.schedule,
        planned.score,
        planned.stopped,
        planned.graph_figures,
        planned.statistics.as_json(),
        terms_of(airspace),
        settings.limits,
    )


def evaluate(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    schedule: ScheduleLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    against: ScheduleLike | None = None,
) -> Result:
    """Score a schedule, ours or not.

    With `start` and `end`, it is a fault if the windows do not fill exactly that period.
    `against` is an earlier plan, and adds the figure `revised`.
    """
    airspace, traffic = airspace_of(airspace, settings), traffic_of(traffic, settings)
    period = period_of(start, end)
    demand = find_demand(traffic, airspace, settings.workload)
    wanted = period or _days_of(traffic, airspace)
    # What its planner found was about other traffic or settings, for all we know.
    bare = (
        Configuration(c.window, c.sectors, c.reason, name=c.name)
        for c in schedule_of("schedule", schedule, airspace, wanted)
    )
    scored = labelled(Schedule(tuple(bare)), airspace)
    span = Window(min(c.window.start for c in scored), max(c.window.end for c in scored))
    earlier = None if against is None else schedule_of("against", against, airspace, span)
    busy_period(demand.passages, traffic, airspace, span)
    score = score_schedule(demand, airspace, scored, settings, earlier, period)
    score = with_declared(traffic, demand, airspace, scored, score)
    return Result(scored, score, terms=terms_of(airspace), limits=settings.limits)


def simulate(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    scenario: FilePath | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Run the daemon on wrong forecasts of some traffic, and score what was in force on that traffic.

    `scenario` is a file of disruptions. `progress` is told the share of the day that has passed.
    """
    from sectord_sim import policies
    from sectord_sim.day import Day
    from sectord_sim.figures import assess

    airspace, traffic = airspace_of(airspace, settings), traffic_of(traffic, settings)
    check_type("scenario", scenario, (str, os.PathLike, NoneType), "a path")
    check_type("progress", progress, Callable, "a function")
    day = Day.of(traffic, airspace, period_of(start, end), settings, Path(scenario) if scenario else None)
    compile_ahead()
    outcome = assess(day, policies.ours(day, policies.Watch(progress)))
    return Result(
        outcome.schedule, outcome.score, terms=terms_of(airspace), limits=settings.limits, simulated=outcome
    )


def _windows(traffic: Traffic, airspace: Airspace, period: Window | None, settings: Settings) -> list[Window]:
    busy = planned_period(traffic, airspace, period)
    if period is None:
        return windows_covering(busy.start, busy.end, settings.planner.window_minutes)
    if period.seconds > settings.input.max_days * DAY:
        raise InputError(f"the period {period} is longer than input.max_days ({settings.input.max_days:g})")
    return windows_between(period.start, period.end, settings.planner.window_minutes)


def _days_of(traffic: Traffic, airspace: Airspace) -> Window:
    """For a file of many days."""
    if terms_of(airspace) is None:
        return Window(-math.inf, math.inf)
    busy = planned_period(traffic, airspace, None)
    return Window(busy.start // DAY * DAY, math.ceil(busy.end / DAY) * DAY)


def _around(windows: list[Window]) -> Window:
    return Window(windows[0].start - DAY, windows[-1].end)


def _check_scheme(airspace: Airspace, settings: Settings, budget: float | None, cold: bool) -> None:
    if budget is not None and not 0 < budget < math.inf:
        raise InputError(f"the budget is a number of sector-hours above 0, and not {budget}")
    if terms_of(airspace) is None:
        if budget is not None:
            raise InputError(
                "a budget needs a centre's file as the catalogue, with [sectors] and their capacities"
            )
        return
    for name, is_given in (("cold", cold), ("strict", settings.graph.strict)):
        if is_given:
            message = f"`{name}` has no effect with a centre's file, whose capacities and rules decide"
            warnings.warn(message, InputWarning, stacklevel=3)


def _check_count(sectors: int | None, settings: Settings) -> None:
    if sectors is not None and sectors % 1:
        raise InputError(f"`sectors` must be a whole number, and not {sectors}")
    fewest, most = settings.limits.min_sectors, settings.limits.max_sectors
    if sectors is not None and not fewest <= sectors <= most:
        raise InputError(
            f"{sectors} sectors are asked for, but limits.min_sectors and limits.max_sectors "
            f"allow {fewest} to {most}"
        )


def _sound_schedule(source: ScheduleLike, airspace: Airspace, period: Window) -> Schedule:
    schedule = schedule_of("previous", source, airspace, period)
    for configuration in schedule:
        if faults := find_faults(configuration.sectors, airspace):
            raise InputError(
                f"{called('previous', source)}: its sectors for {configuration.window} "
                f"do not fit this airspace: {faults[0]}"
            )
    return schedule
