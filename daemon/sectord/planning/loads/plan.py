"""A plan by loads, from the traffic to what is said of each window."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Schedule
from sectord.forecast.outlook import Outlook, find_outlooks
from sectord.forecast.uncertainty import REACH_SECONDS
from sectord.graph.blocked import labelled
from sectord.planning.inputs import Plan, PlanInput, UnplannedError
from sectord.planning.loads.basis import basis_of
from sectord.planning.loads.describe import Planned, describe, score_plan
from sectord.planning.loads.search import LoadSearch
from sectord.planning.loads.start import Known, WindowInput, search_space, settings_in_force, start_of
from sectord.planning.loads.two_phases import TwoPhaseSearch
from sectord.planning.parameters import parameters_for
from sectord.planning.proofs.last_pass import finish_day
from sectord.planning.search import Runner
from sectord.settings import Settings
from sectord.windows import MINUTE, Window
from sectord.workload.demand import Demand, Outcome
from sectord.workload.passages import find_demand


def plan_by_loads(given: PlanInput, runner: Runner) -> Plan:
    try:
        return _plan(_narrowed(given), runner)
    except UnplannedError as error:
        most = given.settings.limits.max_sectors
        looser = {w: each for w in error.causes if (each := _loosened(given.order(w), most))}
        if not (given.yielding and looser):
            raise
        misses = {
            window: f"{'the pin is' if order.pinned else 'the positions are'} not met: {error.causes[window]}"
            for window in looser
            if (order := given.order(window)).pinned or not order.spared
        }
    plan = plan_by_loads(replace(given, orders={**given.orders, **looser}), runner)
    noted = (
        replace(each, misses=(misses[each.window], *each.misses), basis="") if each.window in misses else each
        for each in plan.schedule
    )
    return replace(plan, schedule=Schedule(tuple(noted)))


def _loosened(order: Order, most: int) -> Order | None:
    """Where no sectors can obey an order: drop its pin, then what it keeps open, then add a position."""
    if order.pinned:
        return replace(order, pinned=None)
    if order.spared:
        return replace(order, spared=None, is_unknown=False, is_doubted=False)
    if order.positions and order.positions < most:
        return replace(order, positions=order.positions + 1)
    return None


def _narrowed(given: PlanInput) -> PlanInput:
    """To the flights that may matter, and with the settings that follow from the kind of plan."""
    settings, windows = settings_in_force(given.settings, given.cold), given.windows
    near = given.traffic.under_way(windows[0].start - REACH_SECONDS, windows[-1].end + REACH_SECONDS)
    uncertainty = None if settings.graph.strict else given.uncertainty and given.uncertainty.select(near)
    return replace(given, settings=settings, traffic=given.traffic.select(near), uncertainty=uncertainty)


def _plan(given: PlanInput, runner: Runner) -> Plan:
    demand = find_demand(given.traffic, given.airspace, given.settings.workload)
    inputs = _window_inputs(given, demand, runner)
    past = given.lead_up(given.settings.limits.min_open_minutes * MINUTE).configurations
    if given.cold:
        alone, report, planned = replace(given, before=Schedule()), runner.progress, []
        for number, each in enumerate(inputs):
            runner.progress = partial(lambda done, share: report((done + share) / len(inputs)), number)
            planned += _search(alone, [each], runner)
    else:
        planned = _search(given, [*(_in_force(each, demand) for each in past), *inputs], runner)[len(past) :]
    first = past[-1] if past else given.before.last_before(given.windows[0].end)
    configurations, revisions = describe(
        planned, first, follows=bool(past), stopped=runner.stopped, executor=runner.executor
    )
    schedule = labelled(Schedule(tuple(configurations)), given.airspace)
    score = score_plan(demand, planned, schedule, past[-1] if past else None, given.published)
    figures = {each.window: each.figures for each in planned}
    return Plan(schedule, score, runner.stopped, revisions, figures, runner.statistics)


def _window_inputs(given: PlanInput, demand: Demand, runner: Runner) -> list[WindowInput]:
    airspace, settings, inputs = given.airspace, given.settings, []
    for outlook in find_outlooks(
        given.traffic,
        demand,
        airspace,
        given.windows,
        settings,
        given.uncertainty,
        given.seed,
        runner.executor,
    ):
        window = outlook.window
        order = given.order(window).at_once()
        inputs.append(
            WindowInput(
                replace(outlook, lowerings=order.capacities),
                order,
                basis=basis_of(outlook.demand, airspace, settings, order),
                published=given.published.of(window),
                earlier=given.before.at(window.start),
                is_draft=window in given.drafts,
            )
        )
    return inputs


def _search(given: PlanInput, inputs: Sequence[WindowInput], runner: Runner) -> list[Planned]:
    settings, outlooks = given.settings, [each.outlook for each in inputs]
    space = search_space(given.traffic, given.airspace, outlooks, settings, runner.executor)
    had = [each.sectors for each in given.before]
    is_lowered = any(order.capacities for order in given.orders.values())
    known = Known(given.repertoire, had, given.makeshift, given.first_day, is_lowered)
    start = start_of(space, inputs, known, runner.executor)
    method = LoadSearch if settings.graph.method == "auto" or space.approved() else TwoPhaseSearch
    search = method(start, parameters_for(settings), given.seed, runner)
    search.run()
    if causes := {
        each.outlook.window: _no_answer(each, settings)
        for window, (each, division) in enumerate(zip(inputs, search.day, strict=True))
        if start.verdicts.score(window, division).faults
        or (start.efforts[window] and start.verdicts.cost(window, division).is_faulty)
    }:
        raise UnplannedError(causes)
    proofs = finish_day(search)
    if not given.cold:
        runner.statistics.superseded = search.superseded(len(given.windows))
    best_known = search.best_known()
    return [
        Planned(
            each,
            start.verdicts,
            window,
            search.day[window],
            proofs.get(window),
            searched=bool(start.efforts[window]),
            best_known=best_known.get(window),
        )
        for window, each in enumerate(inputs)
    ]


def _in_force(configuration: Configuration, demand: Demand) -> WindowInput:
    """A window that has passed is one that is locked, and has no traffic."""
    nothing = Outcome.certain(demand.during(Window(-1.0, -1.0)))
    return WindowInput(Outlook(configuration.window, [nothing], 1.0), Order(locked=configuration.sectors))


def _no_answer(window: WindowInput, settings: Settings) -> str:
    limits = window.limits(settings)
    fewest, most = limits.min_sectors, limits.max_sectors
    wanted = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    return f"found no way to divide the airspace into {wanted} sectors for {window.outlook.window}"
