"""The metrics that are read from the database at each scrape.

So they are right after a restart and on a standby, and a sector that closes leaves no series behind.
What is not known has no sample: a zero would read as an empty sky.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import get_args

from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from sectord.flow.episodes import Episode
from sectord.service.centre import Centre
from sectord.service.repertoire import count_new_shapes
from sectord.service.watch.alarms import AlarmKind
from sectord.service.watch.flows import PublishedFlows, coming_episodes
from sectord.service.watch.status import Status, read_status
from sectord.settings.model import LimitSettings
from sectord.store.database import UnavailableError
from sectord.store.plans import WindowPlan
from sectord.store.shapes import count_shapes
from sectord.store.statements import Event, Tally, tally_statements
from sectord.windows import HOUR, Window
from sectord.workload.figures import ViolationKind, WindowScore
from sectord.workload.summary import lowered_limits

Families = Iterator[GaugeMetricFamily]
_WORST_EPISODES = 5


class Gauges(Collector):
    def __init__(self, centre: Centre, clock: Callable[[], float], flows: PublishedFlows) -> None:
        self._centre, self._flows = centre, flows
        self._clock = clock

    def collect(self) -> Families:
        now, settings = self._clock(), self._centre.settings
        hours = math.ceil(settings.service.horizon_hours)
        if not self._centre.airspace.rules.sectors:  # Declared sectors have limits of their own.
            yield from _limits(settings.limits)
        try:
            status = read_status(self._centre, now)
            plans = self._centre.plans(Window(now, now + hours * HOUR + 1))
            with self._centre.database.reading() as connection:
                tallies = tally_statements(connection)
                served = count_shapes(connection, self._centre.setup.airspace)
            episodes = coming_episodes(self._flows.at(now), now)
        except UnavailableError:
            yield _database_up(False)
            return
        yield _database_up(True)
        yield from _forecast(status)
        yield from _planner(status)
        yield from _record(tallies)
        yield from _hours_ahead(plans, now, hours)
        yield _gauge("repertoire_shapes", "Shapes that have served, and are still remembered.", served)
        if plans:
            yield _gauge("new_shapes", "New shapes from the present window on.", count_new_shapes(plans))
        yield _lowered_use(plans)
        yield from _episodes(episodes, is_known=any(plan.coverage != "none" for plan in plans))
        if plans and now in (present := plans[0]).window:
            yield _gauge("sectors_open", "Sectors in force.", len(present.configuration.sectors))
            if name := present.configuration.name:
                yield _gauges("configuration_info", "The configuration in force.", "configuration", {name: 1})
            if present.coverage != "none":
                yield from _sectors(present.score)
                yield from _window(present.score)
                yield from _declared(present.score, plans, now)


def _limits(limits: LimitSettings) -> Families:
    yield _gauge("load_limit_ratio", "The load above which a sector is overloaded.", limits.load)
    yield _gauge("occupancy_limit_aircraft", "Most aircraft that a sector may hold.", limits.occupancy)


def _database_up(is_up: bool) -> GaugeMetricFamily:
    return _gauge("database_up", "Whether this daemon can read its database.", is_up)


def _forecast(status: Status) -> Families:
    age = None if status.forecast_issued is None else max(0, status.now - status.forecast_issued)
    ahead = 0 if status.covered_until is None else max(0, status.covered_until - status.now)
    alarms = {kind: sum(alarm.kind == kind for alarm in status.alarms) for kind in get_args(AlarmKind)}
    yield _gauge("forecast_age_seconds", "Time since the newest forecast was issued.", age)
    yield _gauge("forecast_stale", "Whether the newest forecast is too old, or there is none.", status.stale)
    yield _gauge("plan_ahead_seconds", "How far ahead the plan rests on a forecast.", ahead)
    yield _gauges("alarms", "Alarms that stand, by kind.", "kind", alarms)


def _planner(status: Status) -> Families:
    holders = {status.lease_holder: 1} if status.lease_holder else {}
    yield _gauge("lease_held", "Whether this daemon is the one that plans.", status.planning)
    yield _gauges("lease_holder_info", "The daemon that plans.", "holder", holders)
    yield _gauge("last_cycle_age_seconds", "Time since a cycle last ended.", status.cycle_age_seconds)
    yield _gauge(
        "unplanned_seconds", "How long input has waited for its plan.", status.unplanned_seconds or 0
    )
    if cycle := status.cycle:
        yield _gauge("last_cycle_failed", "Whether the last cycle failed.", bool(cycle.error))
        yield _gauge("last_cycle_duration_seconds", "How long the last cycle took.", cycle.seconds)
        yield _gauge("last_solver_duration_seconds", "How long the solver last worked.", cycle.solver_seconds)


def _record(tallies: Mapping[tuple[Event, float], Tally]) -> Families:
    for figure, meaning in (
        ("stated", "Chances on record: the last for each sector before its window froze."),
        ("expected", "What those chances add up to."),
        ("variance", "The variance of how many come true."),
        ("happened", "How many of them came true."),
    ):
        family = GaugeMetricFamily(f"sectord_chances_{figure}", meaning, labels=["event", "up_to"])
        for (event, up_to), tally in tallies.items():
            family.add_metric([event, f"{up_to:g}"], getattr(tally, figure))
        yield family


def _hours_ahead(plans: Sequence[WindowPlan], now: float, hours: int) -> Families:
    sectors, loads = {}, {}
    for hour in range(1, hours + 1):
        moment = now + hour * HOUR
        due = [plan for plan in plans if moment - HOUR < plan.window.start <= moment or moment in plan.window]
        if scores := [plan.score for plan in due if plan.coverage != "none"]:
            sectors[str(hour)] = max(len(score.sectors) for score in scores)
            loads[str(hour)] = max(score.peak_load for score in scores)
    yield _gauges("sectors_planned", "Most sectors in the windows of a coming hour.", "hours_ahead", sectors)
    yield _gauges("planned_load_ratio", "Highest load in the windows of a coming hour.", "hours_ahead", loads)


def _lowered_use(plans: Sequence[WindowPlan]) -> GaugeMetricFamily:
    known = (plan.score for plan in plans if plan.coverage != "none")
    uses = (sector.use for score in known for sector in score.sectors.values() if sector.share < 1)
    meaning = "The highest load over its lowered limit, from the present window to the horizon."
    return _gauge("planned_lowered_use_ratio", meaning, max(uses, default=None))


def _episodes(episodes: Sequence[Episode], is_known: bool) -> Families:
    counts = {key: sum(_tolerance(each) == key for each in episodes) for key in ("beyond", "within")}
    yield _gauges("episodes", "Episodes that have not ended.", "tolerance", counts if is_known else {})
    figures: dict[tuple[str, str], Callable[[Episode], float]] = {
        ("peak_ratio", "The peak over its limit"): lambda each: each.peak.use,
        ("start_timestamp_seconds", "The start"): lambda each: each.period.start,
        ("end_timestamp_seconds", "The end"): lambda each: each.period.end,
    }
    for (name, meaning), figure in figures.items():
        family = GaugeMetricFamily(
            f"sectord_episode_{name}",
            f"{meaning}, of the worst episodes.",
            labels=["rank", "sector", "tolerance"],
        )
        for rank, episode in enumerate(episodes[:_WORST_EPISODES], 1):
            family.add_metric([str(rank), episode.sector, _tolerance(episode)], figure(episode))
        yield family


def _tolerance(episode: Episode) -> str:
    return "beyond" if episode.is_beyond_tolerance else "within"


def _sectors(score: WindowScore) -> Families:
    loads = GaugeMetricFamily(
        "sectord_sector_load_ratio", "Load in the present window, by part.", labels=["sector", "part"]
    )
    for name, sector in score.sectors.items():
        for part in ("monitoring", "coordination", "conflict"):
            loads.add_metric([name, part], getattr(sector, part) / score.window.seconds)
    occupancy = {name: sector.occupancy for name, sector in score.sectors.items()}
    chances = {name: sector.overload_chance for name, sector in score.sectors.items()}
    yield loads
    yield _gauges(
        "sector_load_limit_ratio", "The limit, while an order lowers it.", "sector", lowered_limits(score)
    )
    yield _gauges("sector_occupancy_aircraft", "Most aircraft at once in the window.", "sector", occupancy)
    yield _gauges("sector_overload_chance_ratio", "Chance of overload in the window.", "sector", chances)
    crowding = {name: sector.crowding_chance for name, sector in score.sectors.items()}
    yield _gauges("sector_crowding_chance_ratio", "Chance of too many aircraft at once.", "sector", crowding)


def _window(score: WindowScore) -> Families:
    violations = {kind: score.count(kind) for kind in get_args(ViolationKind)}
    yield _gauge("sectors_needed", "The fewest sectors that could carry the present window.", score.floor)
    yield _gauge("ordered_load_limit_ratio", "The lowest load limit that an order leaves.", score.load_limit)
    yield _gauge("imbalance_ratio", "How far a load lies from the mean, at most.", score.imbalance)
    yield _gauge("handoffs", "Handoffs in the present window.", score.handoffs)
    yield _gauge("traffic_moved_ratio", "Traffic in another sector than in the window before.", score.moved)
    yield _gauges("violations", "Violations in the present window, by kind.", "kind", violations)


def _declared(score: WindowScore, plans: Sequence[WindowPlan], now: float) -> Families:
    if score.excess is None:
        return
    # Of the counts that are under way, the last to have begun.
    counts = {count.sector: count for count in score.counts if count.period.start <= now}
    entries = {name: count.entries for name, count in counts.items()}
    allowed = {name: count.allowed for name, count in counts.items()}
    ahead = sum(plan.score.excess or 0.0 for plan in plans)
    yield _gauges("sector_entries", "Entries in the present count.", "sector", entries)
    yield _gauges("sector_capacity_entries", "Entries that the present count allows.", "sector", allowed)
    yield _gauge("planned_excess_entries", "Excess from the present window to the horizon.", ahead)


def _gauge(name: str, meaning: str, value: float | None) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"sectord_{name}", meaning, value)


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, float | None]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"sectord_{name}", meaning, labels=[label])
    for key, value in values.items():
        if value is not None:
            family.add_metric([key], value)
    return family
