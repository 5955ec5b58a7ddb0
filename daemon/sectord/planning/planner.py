"""The planner: from traffic to a schedule. It reads no clock, database or file."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.errors import NoAnswerError
from sectord.forecast.outlook import Outlook, find_outlooks
from sectord.forecast.uncertainty import REACH_SECONDS, Uncertainty
from sectord.graph.centre import labelled, terms_of
from sectord.planning.basis import basis_of
from sectord.planning.describe import Planned, describe, score_plan
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.inputs import WindowInput, lead_up, search_space, settings_in_force, start_of
from sectord.planning.orders import Order, lowered, under_orders
from sectord.planning.parameters import Parameters, parameters_for
from sectord.planning.proofs.last_pass import finish_day
from sectord.planning.schemes.chances import Timing
from sectord.planning.schemes.plan import plan_scheme
from sectord.planning.schemes.score import Situation
from sectord.planning.search import Runner, Search
from sectord.planning.statistics import Statistics
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand, Outcome
from sectord.workload.figures import ScheduleScore
from sectord.workload.passages import find_demand

_NONE = Schedule()


@dataclass(frozen=True)
class Plan:
    schedule: Schedule
    score: ScheduleScore
    stopped: bool = False
    """Whether the stopping rule cut the search short. Only then can the same arguments give another plan."""
    revisions: Mapping[Window, str] = field(default_factory=dict)
    """For each published window that was redrawn: what changes against the published sectors, and why."""
    graph_figures: Mapping[Window, GraphFigures] = field(default_factory=dict)
    statistics: Statistics = field(default_factory=Statistics, compare=False)


def plan_windows(
    traffic: Traffic,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    *,
    before: Schedule = _NONE,
    published: Schedule = _NONE,
    drafts: Collection[Window] = (),
    known: Sequence[Sectors] = (),
    orders: Mapping[Window, Order] | None = None,
    uncertainty: Uncertainty | None = None,
    cold: bool = False,
    budget: float | None = None,
    yielding: bool = False,
    seed: int | None = None,
    parameters: Parameters | None = None,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[float], None] = lambda share: None,
) -> Plan:
    """Plan consecutive windows.

    They follow on from `before`, whose shapes are known, as are those of `known`. One that is `published`
    stays as it is, unless its input has changed and it misses a rank or can gain enough. For `drafts`, little
    is enough. With `cold`, no window's search knows of another. `budget` and `yielding` are for a centre's
    file: see `plan_scheme`.
    """
    seed = settings.planner.seed if seed is None else seed
    settings = settings_in_force(settings, cold)
    parameters = parameters or parameters_for(settings)
    if terms_of(airspace) is None:
        near = traffic.under_way(windows[0].start - REACH_SECONDS, windows[-1].end + REACH_SECONDS)
        traffic, uncertainty = traffic.select(near), uncertainty and uncertainty.select(near)
    demand = find_demand(traffic, airspace, settings.workload)
    if situation := Situation.of(traffic, demand, airspace, orders):
        timing = Timing.of(traffic, demand.passages, uncertainty, seed) if uncertainty else None
        return Plan(
            *plan_scheme(
                situation, demand, windows, settings, before, published, budget, yielding, stop, timing
            )
        )
    past = lead_up(before, windows[0].start, settings)
    with ThreadPoolExecutor(settings.planner.threads or _cores()) as executor:
        runner = Runner(executor, stop)
        uncertainty = None if settings.graph.strict else uncertainty
        inputs = []
        for outlook in find_outlooks(
            traffic, demand, airspace, windows, settings, uncertainty, seed, executor
        ):
            window = outlook.window
            order = (orders or {}).get(window, Order())
            outlook = lowered(outlook, order)
            basis = basis_of(outlook.demand, airspace, settings, order)
            plans = published.of(window), before.at(window.start)
            inputs.append(WindowInput(outlook, order, basis, *plans, is_draft=window in drafts))
        had = [*known, *(configuration.sectors for configuration in before)]
        runs = [([], [each], []) for each in inputs] if cold else [(past, inputs, had)]
        planned: list[Planned] = []
        for number, (lead, run, shapes) in enumerate(runs):
            report = partial(_report, progress, number, len(runs))
            given = [_in_force(configuration, demand) for configuration in lead]
            planned += _plan(
                traffic, airspace, [*given, *run], shapes, settings, parameters, seed, runner, report
            )[len(given) :]
        first = past[-1] if past else before.last_before(windows[0].end)
        configurations, revisions = describe(
            planned, first, follows=bool(past), stopped=runner.stopped, executor=executor
        )
        schedule = labelled(Schedule(tuple(configurations)), airspace)
        score = score_plan(demand, planned, schedule, past[-1] if past else None, published)
    progress(1.0)
    return Plan(
        schedule,
        under_orders(score, orders or {}, settings.limits.load),
        runner.stopped,
        revisions,
        {each.window: each.figures for each in planned},
        runner.statistics,
    )


def _plan(
    traffic: Traffic, airspace: Airspace, inputs: Sequence[WindowInput], known: Sequence[Sectors],
    settings: Settings, parameters: Parameters, seed: int, runner: Runner, report: Callable[[float], None],
) -> list[Planned]:  # fmt: skip
    space = search_space(traffic, airspace, [each.outlook for each in inputs], settings, runner.executor)
    start = start_of(space, inputs, known, runner.executor)
    search = Search(start, parameters, seed, runner)
    for window, division in enumerate(search.run(report)):
        if start.verdicts.score(window, division).faults or (
            start.efforts[window] and start.verdicts.cost(window, division).is_faulty
        ):
            raise _no_answer(inputs[window], settings)
    day, proofs = finish_day(search)
    return [
        Planned(
            each,
            start.verdicts,
            window,
            day[window],
            proofs.get(window),
            searched=bool(start.efforts[window]),
        )
        for window, each in enumerate(inputs)
    ]


def _report(progress: Callable[[float], None], done: int, runs: int, share: float) -> None:
    progress((done + share) / runs)


def _in_force(configuration: Configuration, demand: Demand) -> WindowInput:
    """A window that has passed is one that is locked, and has no traffic."""
    nothing = Outcome.certain(demand.during(Window(-1.0, -1.0)))
    return WindowInput(Outlook(configuration.window, [nothing], 1.0), Order(locked=configuration.sectors))


def _no_answer(window: WindowInput, settings: Settings) -> NoAnswerError:
    limits = window.limits(settings)
    fewest, most = limits.min_sectors, limits.max_sectors
    wanted = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    return NoAnswerError(
        f"found no way to divide the airspace into {wanted} sectors for {window.outlook.window}"
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
