"""The planner: from traffic to a schedule. It reads no clock, database or file."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.basis import basis_of
from sectord.planning.candidate import Candidate
from sectord.planning.canvases import canvas_maker, settings_for_graph
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.last_pass import finish_path
from sectord.planning.look_ahead import Past
from sectord.planning.misses import misses_of
from sectord.planning.names import name_sectors
from sectord.planning.orders import Order
from sectord.planning.phases import Phase
from sectord.planning.reasons import reason_for
from sectord.planning.risk import outlook
from sectord.planning.search import Search
from sectord.planning.slot import Slot
from sectord.planning.warm_start import Brief, past_of, prepare_slot, published_limits, with_limits
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import ScheduleScore
from sectord.workload.passages import find_demand
from sectord.workload.score import score_schedule, score_window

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


def plan_windows(
    traffic: Traffic,
    airspace: Airspace,
    windows: Sequence[Window],
    settings: Settings,
    *,
    before: Schedule = _NONE,
    published: Schedule = _NONE,
    orders: Mapping[Window, Order] | None = None,
    uncertainty: Uncertainty | None = None,
    seed: int | None = None,
    without: frozenset[Phase] = frozenset(),
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[float], None] = lambda share: None,
) -> Plan:
    """Plan consecutive windows.

    Each starts from its configuration in `before`, or else from the last one there that precedes it. One that
    is `published` stays as it is, unless its input has changed and it misses a rank or can gain enough.
    """
    seed = settings.planner.seed if seed is None else seed
    settings, uncertainty = settings_for_graph(settings), None if settings.graph.strict else uncertainty
    demand = find_demand(traffic, airspace, settings.workload)
    briefs = []
    for expected in outlook(traffic, demand, airspace, windows, settings, uncertainty, seed):
        window = expected.window
        order = (orders or {}).get(window, Order())
        basis = basis_of(demand.during(window), settings, order)
        start = before.of(window) or (None if briefs else before.last_before(window.end))
        briefs.append(Brief(expected, order, basis, published.of(window), start))
    canvas, past = canvas_maker(traffic, airspace, settings), past_of(before, windows[0].start)

    with ThreadPoolExecutor(settings.planner.threads or _cores()) as executor:
        slots = list(
            executor.map(lambda b: prepare_slot(b, airspace, settings, canvas, windows[0].start), briefs)
        )
        search = Search(executor, seed, settings.planner.effort, without, stop)
        path = finish_path(search, slots, _search(search, slots, past, progress), past.last)
    named = [
        slot.canvas.rename(each)
        for slot, each in zip(slots, name_sectors(slots, path, past.last), strict=True)
    ]

    configurations, revisions, figures = [], {}, {}
    for slot, brief, chosen, sectors, last in zip(
        slots, briefs, path, named, [past.last and past.last.sectors, *named], strict=False
    ):
        configuration, revision = _describe(slot, brief, sectors, last, settings)
        if chosen.proof:
            configuration = replace(configuration, optimal=chosen.proof.optimal)
        near = slot.canvas.near_vertices(sectors, settings.limits.min_distance_nm)
        figures[slot.window] = GraphFigures(chosen.proof, near)
        # A search that was cut short has not had its say on this input.
        configurations.append(
            replace(configuration, basis="") if search.stopped and slot.effort else configuration
        )
        revisions |= {slot.window: revision} if revision else {}
    schedule = Schedule(tuple(configurations))
    progress(1.0)
    return Plan(
        schedule,
        _score(demand, airspace, schedule, settings, briefs, before, published),
        search.stopped,
        revisions,
        figures,
    )


def _search(
    search: Search, slots: Sequence[Slot], past: Past, progress: Callable[[float], None]
) -> list[Candidate]:
    if Phase.LOOK_AHEAD not in search.without:
        return search.run(slots, past, progress)
    path: list[Candidate] = []
    for slot in slots:
        [chosen] = search.run([slot], past, lambda share: progress((len(path) + share) / len(slots)))
        path.append(chosen)
        if Phase.WARM_START not in search.without:
            past = past.then(slot.window.start, chosen.count, chosen)
    return path


def _describe(
    slot: Slot, brief: Brief, sectors: Sectors, last: Sectors | None, settings: Settings
) -> tuple[Configuration, str]:
    """A window's configuration, and the reason for revising it if that is what happens."""
    score, published = slot.score(sectors), brief.published
    reason = reason_for(slot, last, sectors, score) if last else ""
    if published and published.sectors == sectors:
        limits = published_limits(slot, brief.outlook).limits
        misses = published.misses if brief.unchanged else misses_of(score, limits, brief.order)
        reason = reason if last else published.reason
        return replace(
            published,
            reason=reason,
            misses=misses,
            basis=brief.basis,
            optimal=published.optimal and brief.unchanged,
        ), ""
    limits = with_limits(settings, load=brief.outlook.redraw_load).limits
    configuration = Configuration(
        slot.window, sectors, reason, misses_of(score, limits, brief.order), basis=brief.basis
    )
    return configuration, reason_for(slot, published.sectors, sectors, score) if published else ""


def _score(
    demand: Demand, airspace: Airspace, schedule: Schedule, settings: Settings,
    briefs: Sequence[Brief], before: Schedule, published: Schedule,
) -> ScheduleScore:  # fmt: skip
    """The score on the traffic as given, with each sector's chance of overload where that is a forecast."""
    score = score_schedule(demand, airspace, schedule, settings, published if len(published) else None)
    windows, first = list(score.windows), schedule.configurations[0]
    if last := before.at(first.window.start - 1):
        windows[0] = score_window(demand, airspace, first, settings, last)
    for index, (brief, configuration) in enumerate(zip(briefs, schedule, strict=True)):
        chances = brief.outlook.overload_chances(configuration.sectors)
        sectors = {
            name: replace(s, overload_chance=chances.get(name)) for name, s in windows[index].sectors.items()
        }
        windows[index] = replace(windows[index], sectors=sectors)
    return replace(score, windows=tuple(windows))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
