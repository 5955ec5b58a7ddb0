"""What we offer to Python programs. The commands `plan` and `evaluate` go through it too."""

import math
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from types import NoneType
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.volumes import Airspace
from sectord.arguments import (
    AirspaceLike,
    FilePath,
    GraphsLike,
    Moment,
    OrdersLike,
    ScheduleLike,
    TrafficLike,
    advice_of,
    airspace_of,
    called,
    check_type,
    graphs_in,
    instructions_of,
    period_of,
    schedule_of,
    traffic_of,
    with_repertoire,
)
from sectord.centre.load import check_fit, load_design
from sectord.compiling.ahead import compile_ahead
from sectord.compiling.clock import working_time
from sectord.designs.days import find_days, read_hours
from sectord.errors import InputError, InputWarning
from sectord.flow.advice import Advice, advise_picking, advise_regulations
from sectord.flow.flows import NEEDS_CAPACITIES, Flows
from sectord.forecast.uncertainty import Uncertainty
from sectord.graph.blocked import labelled
from sectord.graph.crossings import planned_period
from sectord.orders.instructions import lowerings_of, order_for, orders_over
from sectord.orders.misses import with_unmet_orders
from sectord.result import Result
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import DAY, MINUTE, Window, windows_between, windows_covering
from sectord.workload.passages import find_demand, find_passages
from sectord.workload.period import busy_period

if TYPE_CHECKING:
    import networkx as nx

    from sectord.designs.design import Design

__all__ = [
    "Result",
    "Settings",
    "design",
    "evaluate",
    "graphs",
    "measures",
    "plan",
    "read_airspace",
    "read_traffic",
    "simulate",
]

_DEFAULTS = Settings()
_SEASON_DAYS = 366.0
_GROWTH_PERCENT = -90, 500


def read_traffic(source: TrafficLike, settings: Settings = _DEFAULTS) -> Traffic:
    """Read a traffic file, several of them, or a pandas DataFrame. It warns if much had to be dropped."""
    return traffic_of(source, settings)


def read_airspace(path: AirspaceLike, settings: Settings = _DEFAULTS) -> Airspace:
    """Read an airspace from GeoJSON or NEST's files, with the blocks and repertoire of the settings."""
    return airspace_of(path, settings)


def design(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    hours: str | None = None,
    lead: float | None = None,
    shapes: int | None = None,
    growth: float = 0.0,
    against: FilePath | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> "Design":
    """Design blocks, sectors and configurations for the days of some traffic, or for their `hours`: "06-22".

    It has at most so many `shapes`, or else as many as pay. With the setting `graph.blocks`, it keeps those
    blocks. `growth` is in per cent more flights. `against` is the folder of another design, to be judged on
    the same days. `lead` and `progress` are as for `plan`.
    """
    from sectord.designs.making import make_design

    check_type("hours", hours, (str, NoneType), 'a text such as "06-22"')
    check_type("shapes", shapes, (Integral, NoneType), "a whole number")
    check_type("lead", lead, (Real, NoneType), "a number")
    check_type("growth", growth, Real, "a number")
    check_type("against", against, (str, os.PathLike, NoneType), "the path of a folder")
    check_type("progress", progress, Callable, "a function")
    if shapes is not None and shapes < 1:
        raise InputError(f"a design has 1 shape or more, and not {shapes}")
    least, most = _GROWTH_PERCENT
    if not least <= growth <= most:
        raise InputError(f"the growth is from {least} to {most} per cent, and not {growth:g}")
    airspace = airspace_of(airspace, settings)
    stop, uncertainty = _deadline_of(settings), _uncertainty_at(lead, settings)
    daily = None if hours is None else read_hours(hours)
    other = None if against is None else load_design(Path(against), airspace, settings)
    # The days of a design may come from a whole year.
    span = {} if "max_days" in settings.input.model_fields_set else {"max_days": _SEASON_DAYS}
    traffic = traffic_of(
        traffic, settings.model_copy(update={"input": settings.input.model_copy(update=span)})
    )
    passages = find_passages(traffic, airspace)
    busy_period(passages, traffic, airspace, None)
    days = find_days(passages, daily, settings.planner.window_minutes)
    compile_ahead()
    return make_design(
        traffic,
        airspace,
        days,
        settings,
        shapes=shapes and int(shapes),
        growth=float(growth),
        uncertainty=uncertainty,
        against=other,
        stop=stop,
        progress=progress,
    )


def plan(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    sectors: int | None = None,
    previous: ScheduleLike | None = None,
    repertoire: ScheduleLike | None = None,
    orders: OrdersLike | None = None,
    cold: bool = False,
    lead: float | None = None,
    budget: float | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Plan the windows from `start` to `end`, or else all in which there is traffic.

    `sectors` pins their number. `previous` is an earlier plan, which is changed no more than is worth it.
    `repertoire` is a schedule or the folder of a design, whose shapes are preferred to new ones.
    `orders` are those that the daemon takes, in a list or a file.
    With `cold`, no window knows of the others. With `lead`, the traffic is a forecast, issued so many minutes
    before each flight enters. With a centre's file, `budget` caps the sector-hours. `progress` is told the
    share that is done.
    """
    from sectord.planning.planner import plan_windows  # `evaluate` does without the solvers

    airspace = with_repertoire(airspace_of(airspace, settings), repertoire, settings)
    traffic = traffic_of(traffic, settings)
    for name, number in {"sectors": sectors, "lead": lead, "budget": budget}.items():
        check_type(name, number, (Real, NoneType), "a number")
    check_type("cold", cold, (Integral, np.bool_, NoneType), "True or False")
    check_type("progress", progress, Callable, "a function")
    stop, uncertainty = _deadline_of(settings), _uncertainty_at(lead, settings)
    if cold and previous is not None:
        raise InputError("a plan starts from a previous one or from cold, not both")
    _check_count(sectors, settings)
    _check_scheme(airspace, settings, budget, cold)
    if not airspace.rules.sectors:  # Most of the compiled functions draw, and declared sectors are given.
        compile_ahead()
    windows = _windows(traffic, airspace, period_of(start, end), settings)
    earlier = Schedule() if previous is None else _sound_schedule(previous, airspace, _around(windows))
    span = Window(windows[0].start, windows[-1].end)
    given = instructions_of(orders, airspace, settings, earlier, span, windows)
    in_force = {window: _pinning(order_for(window, given), sectors, window) for window in windows}
    planned = plan_windows(
        traffic,
        airspace,
        windows,
        settings,
        before=earlier,
        published=earlier,
        orders=in_force,
        uncertainty=uncertainty,
        cold=cold,
        budget=budget,
        stop=stop,
        progress=progress,
    )
    return Result(
        planned.schedule,
        planned.score,
        Flows(traffic, airspace, settings, planned.schedule, planned.score.windows, in_force),
        planned.stopped,
        planned.graph_figures,
        planned.statistics,
        airspace.rules,
        lowerings=lowerings_of(given),
    )


def evaluate(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    schedule: ScheduleLike | GraphsLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    against: ScheduleLike | None = None,
    repertoire: ScheduleLike | None = None,
    orders: OrdersLike | None = None,
    measures: Advice | FilePath | Mapping[str, Any] | None = None,
) -> Result:
    """Score a schedule, ours or not. Given `graphs` with a `sector` for each vertex, it draws them first.

    With `start` and `end`, it is a fault if the windows do not fill exactly that period.
    `against` is an earlier plan, and adds the figure `revised`. The figure `new_shapes` counts the shapes
    outside the `repertoire`. Of the `orders`, those that lower capacity count in the figures, and any other
    that a window does not meet is among its misses. `measures` add their delay and the overload that they
    leave to `total`. The other figures are those before any delay.
    """
    airspace = with_repertoire(airspace_of(airspace, settings), repertoire, settings)
    traffic = traffic_of(traffic, settings)
    period = period_of(start, end)
    demand = find_demand(traffic, airspace, settings.workload)
    wanted = period or _days_of(traffic, airspace)
    if partitions := graphs_in("schedule", schedule):
        from sectord.planning.partitions import draw_partitions  # a schedule does without the planner

        drawn, graph_figures = draw_partitions(partitions, traffic, demand, airspace, settings)
    else:
        drawn, graph_figures = schedule_of("schedule", cast(ScheduleLike, schedule), airspace, wanted), {}
    # What its planner found was about other traffic or settings, for all we know.
    bare = (Configuration(c.window, c.sectors, c.reason, name=c.name) for c in drawn)
    scored = labelled(Schedule(tuple(bare)), airspace)
    span = scored.span
    earlier = None if against is None else schedule_of("against", against, airspace, wanted)
    busy_period(demand.passages, traffic, airspace, span)
    given = instructions_of(orders, airspace, settings, scored, span)
    in_force = orders_over(span, given) if given else {}
    score = score_schedule(
        demand, airspace, scored, settings, orders=in_force, against=earlier, period=period
    )
    flows = Flows(traffic, airspace, settings, scored, score.windows, in_force)
    caveats = list(
        _other_periods(called("schedule", schedule), span, period, called("against", against), earlier)
    )
    for caveat in caveats:
        warnings.warn(caveat, InputWarning, stacklevel=2)
    return Result(
        with_unmet_orders(scored, in_force),
        score,
        flows,
        graph_figures=graph_figures,
        rules=airspace.rules,
        lowerings=lowerings_of(given),
        advice=None if measures is None else advice_of(measures, flows),
        caveats=caveats,
    )


def graphs(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    schedule: ScheduleLike | None = None,
) -> list["nx.Graph"]:
    """The problem of each window as a networkx graph, with the flights' paths and the conflicts.

    With a `schedule`, the windows are its own, and each vertex has its `sector` there. Otherwise all are in
    one sector. `evaluate` takes the graphs back, with any sectors.
    """
    from sectord.planning.export import WindowGraph

    airspace, traffic, period = (
        airspace_of(airspace, settings),
        traffic_of(traffic, settings),
        period_of(start, end),
    )
    if schedule is not None:
        given = schedule_of("schedule", schedule, airspace, period or _days_of(traffic, airspace))
        check_fit(given, airspace, called("schedule", schedule))
        configurations = [each for each in given if period is None or each.window.overlaps(period)]
    elif settings.graph.kind == "routes" or settings.graph.blocks is not None:
        windows = _windows(traffic, airspace, period, settings)
        configurations = [Configuration(window, {"S1": airspace.volumes}) for window in windows]
    else:
        raise InputError(
            'cells have no graph until they are drawn: set graph.kind to "routes", set graph.blocks, or give '
            "a `schedule`"
        )
    demand = find_demand(traffic, airspace, settings.workload)
    return [
        WindowGraph.under(each, traffic, demand, airspace, settings).to_networkx() for each in configurations
    ]


def measures(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    schedule: ScheduleLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    orders: OrdersLike | None = None,
    pick: bool = False,
) -> Advice:
    """Find a regulation for each episode of an opening scheme that is beyond the tolerance.

    With `pick`, find instead the single flights whose delay clears all of them, and is the least.
    """
    check_type("pick", pick, (Integral, np.bool_), "True or False")
    airspace = airspace_of(airspace, settings)
    if not airspace.rules.sectors:
        raise InputError(NEEDS_CAPACITIES)
    flows = evaluate(traffic, airspace, schedule, settings, start=start, end=end, orders=orders).flows
    return advise_picking(flows) if pick else advise_regulations(flows)


def simulate(
    traffic: TrafficLike,
    airspace: AirspaceLike,
    settings: Settings = _DEFAULTS,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    scenario: FilePath | None = None,
    repertoire: ScheduleLike | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Run the daemon on wrong forecasts of some traffic, and score what was in force on that traffic.

    `scenario` is a file of disruptions. `repertoire` has the shapes that the daemon knows from the start.
    `progress` is told the share of the day that has passed.
    """
    from sectord_sim import policies
    from sectord_sim.day import Day
    from sectord_sim.figures import assess

    airspace = with_repertoire(airspace_of(airspace, settings), repertoire, settings)
    traffic = traffic_of(traffic, settings)
    check_type("scenario", scenario, (str, os.PathLike, NoneType), "a path")
    check_type("progress", progress, Callable, "a function")
    day = Day.of(traffic, airspace, period_of(start, end), settings, Path(scenario) if scenario else None)
    compile_ahead()
    assessed = assess(day, policies.ours(day, policies.Watch(progress)))
    return Result(
        assessed.schedule,
        assessed.score,
        assessed.flows,
        rules=airspace.rules,
        simulated=assessed,
        lowerings=day.lowerings,
    )


def _deadline_of(settings: Settings) -> Callable[[], bool]:
    """Says whether it has passed. It counts from now."""
    deadline = working_time() + (settings.planner.deadline_seconds or math.inf)
    return lambda: working_time() >= deadline


def _uncertainty_at(lead: float | None, settings: Settings) -> Uncertainty | None:
    if lead is not None and not 0 <= lead < math.inf:
        raise InputError(f"the lead is a number of minutes, 0 or more, and not {lead}")
    return None if lead is None else Uncertainty(settings.uncertainty, lead=lead * MINUTE)


def _other_periods(
    name: str, span: Window, asked: Window | None, other_name: str, other: Schedule | None
) -> Iterator[str]:
    if asked not in (None, span):
        yield f"{name} reaches from {span}, so the figures are for that period, and not for {asked}"
    if other is not None and other.span != span:
        yield f"{other_name} reaches from {other.span}, and {name} from {span}: their figures do not compare"


def _windows(traffic: Traffic, airspace: Airspace, period: Window | None, settings: Settings) -> list[Window]:
    busy = planned_period(traffic, airspace, period)
    if period is None:
        return windows_covering(busy.start, busy.end, settings.planner.window_minutes)
    if period.seconds > settings.input.max_days * DAY:
        raise InputError(f"the period {period} is longer than input.max_days ({settings.input.max_days:g})")
    return windows_between(period.start, period.end, settings.planner.window_minutes)


def _pinning(order: Order, sectors: int | None, window: Window) -> Order:
    if sectors is None:
        return order
    if order.unmet_by(int(sectors)) or (order.locked and len(order.locked) != sectors):
        raise InputError(f"{sectors} sectors are asked for, but the orders say otherwise from {window}")
    return order if order.locked else replace(order, pinned=int(sectors))


def _days_of(traffic: Traffic, airspace: Airspace) -> Window:
    """For a `.cos` file, which names configurations and may hold many days."""
    if not airspace.rules.configurations:
        return Window(-math.inf, math.inf)
    busy = planned_period(traffic, airspace, None)
    return Window(busy.start // DAY * DAY, math.ceil(busy.end / DAY) * DAY)


def _around(windows: list[Window]) -> Window:
    return Window(windows[0].start - DAY, windows[-1].end)


def _check_scheme(airspace: Airspace, settings: Settings, budget: float | None, cold: bool) -> None:
    if budget is not None and not 0 < budget < math.inf:
        raise InputError(f"the budget is a number of sector-hours above 0, and not {budget}")
    if not airspace.rules.sectors:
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
    check_fit(schedule, airspace, called("previous", source))
    return schedule
