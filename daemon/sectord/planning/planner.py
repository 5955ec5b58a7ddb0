"""The planner: from traffic to a schedule. It reads no clock, database or file."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.basis import basis_of
from sectord.planning.candidate import Candidate
from sectord.planning.canvases import canvas_maker, settings_for_graph
from sectord.planning.describe import describe, describe_revision, score_plan
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.last_pass import finish_path
from sectord.planning.look_ahead import Past
from sectord.planning.names import name_sectors
from sectord.planning.orders import Order
from sectord.planning.phases import Phase
from sectord.planning.risk import outlook
from sectord.planning.search import Search
from sectord.planning.slot import Slot
from sectord.planning.warm_start import Brief, past_of, prepare_slot
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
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
    for expected in outlook(demand, airspace, windows, settings, uncertainty, seed):
        window = expected.window
        order = (orders or {}).get(window, Order())
        basis = basis_of(demand.during(window), airspace, settings, order)
        start = before.at(window.start) or before.last_before(window.end)
        briefs.append(Brief(expected, order, basis, published.of(window), start))
    canvas, past = canvas_maker(traffic, airspace, settings), past_of(before, windows[0].start)
    prepare = partial(prepare_slot, airspace=airspace, settings=settings, canvas=canvas, now=windows[0].start)

    with ThreadPoolExecutor(settings.planner.threads or _cores()) as executor:
        slots = list(executor.map(prepare, briefs))
        search = Search(executor, seed, settings.planner.effort, without, stop)
        path = finish_path(search, slots, _search(search, slots, past, progress), past.last)

    configurations, revisions, figures = [], {}, {}
    last = past.last.sectors if past.last else None
    for slot, brief, chosen, named in zip(
        slots, briefs, path, name_sectors(slots, path, past.last), strict=True
    ):
        sectors = slot.canvas.rename(named)
        configuration = describe(slot, brief, sectors, last, settings)
        if chosen.proof:
            configuration = replace(configuration, optimal=chosen.proof.optimal)
        if search.stopped and slot.effort:  # the search has not had its say on this input
            configuration = replace(configuration, basis="")
        configurations.append(configuration)
        if revision := describe_revision(slot, brief, sectors):
            revisions[slot.window] = revision
        near_vertices = slot.canvas.near_vertices(sectors, settings.limits.min_distance_nm)
        figures[slot.window], last = GraphFigures(chosen.proof, near_vertices), sectors
    schedule = Schedule(tuple(configurations))
    score = score_plan(demand, airspace, schedule, settings, briefs, before, published)
    progress(1.0)
    return Plan(schedule, score, search.stopped, revisions, figures)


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


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
