"""What we offer to Python programs. The commands `plan` and `evaluate` go through it too."""

import math
import os
import warnings
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from sectord.airspace.faults import find_faults
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.volumes import Airspace
from sectord.compiling.ahead import compile_ahead
from sectord.compiling.clock import working_time
from sectord.errors import InputError, InputWarning
from sectord.forecast.uncertainty import Uncertainty
from sectord.graph.centre import labelled, load_airspace, terms_of
from sectord.graph.entries import planned_period
from sectord.graph.schedules import load_schedule
from sectord.planning.orders import Order
from sectord.planning.schemes.score import with_declared
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.traffic.read import Source, load_traffic
from sectord.windows import DAY, MINUTE, Window, parse_time, windows_between, windows_covering
from sectord.workload.passages import find_demand
from sectord.workload.period import busy_period
from sectord.workload.score import score_schedule

__all__ = ["Result", "Settings", "evaluate", "plan", "read_airspace", "read_traffic"]

FilePath = str | os.PathLike[str]
Moment = str | datetime
"""An ISO 8601 text or a datetime. One without a zone is in UTC."""

_DEFAULTS = Settings()


def read_traffic(source: Source, settings: Settings = _DEFAULTS) -> Traffic:
    """Read a traffic file, several of them, or a pandas DataFrame. It warns if much had to be dropped."""
    reading = load_traffic(source, settings.input)
    if reading.warning:
        warnings.warn(reading.warning, stacklevel=2)
    return reading.traffic


def read_airspace(path: FilePath, settings: Settings = _DEFAULTS) -> Airspace:
    """Read an airspace from GeoJSON or NEST's files, with the centre's blocks if the settings name them."""
    return load_airspace(Path(path), settings)


def plan(
    traffic: Traffic,
    airspace: Airspace,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    sectors: int | None = None,
    previous: Result | FilePath | None = None,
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

    seconds = settings.planner.deadline_seconds
    deadline = working_time() + (float("inf") if seconds is None else seconds)
    if cold and previous is not None:
        raise InputError("a plan starts from a previous one or from cold, not both")
    if lead is not None and not 0 <= lead < math.inf:
        raise InputError(f"the lead is a number of minutes, 0 or more, and not {lead}")
    _check_count(sectors, settings)
    _check_scheme(airspace, settings, budget, lead, cold)
    if terms_of(airspace) is None:  # An opening scheme needs few of the compiled functions.
        compile_ahead()
    windows = _windows(traffic, airspace, _period(start, end), settings)
    earlier = Schedule() if previous is None else _sound_schedule(previous, airspace, _around(windows))
    planned = plan_windows(
        traffic,
        airspace,
        windows,
        settings,
        before=earlier,
        published=earlier,
        orders={} if sectors is None else dict.fromkeys(windows, Order(pinned=sectors)),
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
    )


def evaluate(
    traffic: Traffic,
    airspace: Airspace,
    schedule: Result | FilePath,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    against: Result | FilePath | None = None,
) -> Result:
    """Score a schedule, ours or not.

    With `start` and `end`, it is a fault if the windows do not fill exactly that period.
    `against` is an earlier plan, and adds the figure `revised`.
    """
    period = _period(start, end)
    demand = find_demand(traffic, airspace, settings.workload)
    wanted = period or _days_of(traffic, airspace)
    # What its planner found was about other traffic or settings, for all we know.
    bare = (
        Configuration(c.window, c.sectors, c.reason, name=c.name)
        for c in _schedule(schedule, airspace, wanted)
    )
    scored = labelled(Schedule(tuple(bare)), airspace)
    span = Window(min(c.window.start for c in scored), max(c.window.end for c in scored))
    earlier = None if against is None else _schedule(against, airspace, span)
    busy_period(demand.passages, traffic, airspace, span)
    score = score_schedule(demand, airspace, scored, settings, earlier, period)
    return Result(scored, with_declared(traffic, demand, airspace, scored, score), terms=terms_of(airspace))


def _period(start: Moment | None, end: Moment | None) -> Window | None:
    if start is None and end is None:
        return None
    if start is None or end is None:
        raise InputError("start and end go together: give both or neither")
    period = Window(parse_time(str(start)), parse_time(str(end)))
    if period.seconds <= 0:
        raise InputError(f"the period must end after it starts: {period}")
    return period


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


def _check_scheme(
    airspace: Airspace, settings: Settings, budget: float | None, lead: float | None, cold: bool
) -> None:
    if budget is not None and not 0 < budget < math.inf:
        raise InputError(f"the budget is a number of sector-hours above 0, and not {budget}")
    if terms_of(airspace) is None:
        if budget is not None:
            raise InputError(
                "a budget needs a centre's file as the catalogue, with [sectors] and their capacities"
            )
        return
    for name, is_given in (("lead", lead is not None), ("cold", cold), ("strict", settings.graph.strict)):
        if is_given:
            message = f"`{name}` has no effect with a centre's file, whose capacities and rules decide"
            warnings.warn(message, InputWarning, stacklevel=3)


def _check_count(sectors: int | None, settings: Settings) -> None:
    fewest, most = settings.limits.min_sectors, settings.limits.max_sectors
    if sectors is not None and not fewest <= sectors <= most:
        raise InputError(
            f"{sectors} sectors are asked for, but limits.min_sectors and limits.max_sectors "
            f"allow {fewest} to {most}"
        )


def _schedule(source: Result | FilePath, airspace: Airspace, period: Window) -> Schedule:
    schedule = source.schedule if isinstance(source, Result) else load_schedule(source, airspace, period)
    if not len(schedule):
        raise InputError(f"{source}: the schedule has no windows")
    return schedule


def _sound_schedule(source: Result | FilePath, airspace: Airspace, period: Window) -> Schedule:
    schedule = _schedule(source, airspace, period)
    for configuration in schedule:
        if faults := find_faults(configuration.sectors, airspace):
            raise InputError(
                f"{source}: its sectors for {configuration.window} do not fit this airspace: {faults[0]}"
            )
    return schedule
