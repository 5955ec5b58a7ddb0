"""Reading a past period out of the database, and scoring it on what flew."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import Connection

from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.centre.load import with_centre
from sectord.centre.record import airspace_from_record
from sectord.errors import InputError
from sectord.explain.reasons import as_forecast
from sectord.flow.decisions import Decision
from sectord.flow.flows import Flows
from sectord.graph.blocked import labelled
from sectord.orders.instructions import Instruction, as_held, binding, orders_over
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.store.database import Database
from sectord.store.decisions import find_decisions
from sectord.store.encoding import decode_volumes
from sectord.store.lease import find_last_cycle
from sectord.store.orders import find_held
from sectord.store.plans import WindowPlan, find_history, find_plans, find_windows, schedule_of
from sectord.store.revisions import Setup, find_revision_id, find_setups
from sectord.store.traffic import StoredFlight, find_flights, find_last_arrival, load_whole_flights
from sectord.windows import ALL_TIME, HOUR, Window, format_time
from sectord.workload.figures import ScheduleScore
from sectord.workload.passages import find_demand

_READ_SECONDS = 300


@dataclass(frozen=True)
class Review:
    period: Window
    hours_before: float
    planned: Sequence[WindowPlan]
    """For each window in force: its plan of so many hours before, or else its first."""
    in_force: Sequence[WindowPlan]
    """With their scores on the last forecast that they had."""
    history: Sequence[WindowPlan]
    flown: Flows
    score: ScheduleScore
    """Both are of the sectors in force, on what flew."""
    unchanged: Flows
    unchanged_score: ScheduleScore
    """The same, had the `planned` sectors been opened."""
    orders: dict[int, Instruction]
    held: list[Instruction]
    """The orders, cut to the stretches through which they held."""
    decisions: dict[int, Decision]
    caveats: list[str]


def review_period(database: Database, period: Window, hours_before: float) -> Review:
    with database.reading(_READ_SECONDS) as connection:
        if not (in_force := find_plans(connection, period)):
            raise InputError(f"{database} has no plan from {period}{_what_is_kept(connection)}")
        setups, history = find_setups(connection, period), find_history(connection, period)
        planned = [_as_planned(connection, plan, history, hours_before) for plan in in_force]
        span = schedule_of(in_force).within(period).span
        flights = find_flights(connection, span)
        traffic, _ = load_whole_flights(connection, flights)
        orders = {key: each for key, each in find_held(connection, span).items() if as_held(each, span)}
        decisions = find_decisions(connection, span)
        caveats = list(_caveats(connection, period, span, [setup for _, setup in setups], flights))
    airspace, settings = _centre_of(setups)
    # An order with a date beats a daily one, as a later one does.
    ranked = sorted(binding(orders.values(), airspace), key=lambda each: not each.daily)
    held = [part for each in ranked for part in as_held(each, span)]
    under, demand = orders_over(span, held), find_demand(traffic, airspace, settings.workload)

    def on_what_flew(schedule: Schedule) -> tuple[Flows, ScheduleScore]:
        schedule = labelled(as_forecast(schedule).within(span), airspace)
        score = score_schedule(demand, airspace, schedule, settings, orders=under, period=span)
        return Flows(traffic, airspace, settings, schedule, score.windows, under), score

    early = (
        replace(old.configuration, window=new.window) for old, new in zip(planned, in_force, strict=True)
    )
    flown, unchanged = on_what_flew(schedule_of(in_force)), on_what_flew(Schedule(tuple(early)))
    return Review(
        span, hours_before, planned, in_force, history, *flown, *unchanged, orders, held, decisions, caveats
    )


def _as_planned(
    connection: Connection, plan: WindowPlan, history: Sequence[WindowPlan], hours: float
) -> WindowPlan:
    start = plan.window.start
    revision = find_revision_id(connection, start - hours * HOUR)
    then = find_plans(connection, Window(start, start + 1), revision)
    return next((old for old in (*then, *history) if start in old.window), plan)


def _centre_of(setups: Sequence[tuple[float, Setup]]) -> tuple[Airspace, Settings]:
    _, last = setups[-1]
    if others := [start for start, setup in setups if setup.airspace != last.airspace]:
        raise InputError(
            f"the daemon had another airspace up to the window of {format_time(others[-1])}: "
            "review the times before and after that apart"
        )
    # A simulated daemon stores time limits that are outside the range that users may set.
    settings = Settings.model_validate(
        {table: own for table, own in last.settings.items() if table != "service"}
    )
    volumes = decode_volumes(last.volumes)
    if last.centre is not None:
        return airspace_from_record(last.centre, volumes), settings
    try:
        return with_centre(Airspace("the centre", volumes), settings), settings
    except InputError as error:
        raise InputError(
            f"version {last.version} kept only the names of the centre's files, so run this in the daemon's "
            f"folder: {error}"
        ) from None


def _what_is_kept(connection: Connection) -> str:
    windows = list(find_windows(connection, ALL_TIME.start))
    return (
        f": its plans reach from {Window(windows[0].start, windows[-1].end)}" if windows else ", or any other"
    )


def _caveats(
    connection: Connection,
    asked: Window,
    span: Window,
    setups: Sequence[Setup],
    flights: Sequence[StoredFlight],
) -> Iterator[str]:
    if span != asked:
        yield f"the database has plans only from {span}, so the figures are for that period"
    cycle = find_last_cycle(connection)
    if (latest := max(cycle.at if cycle else 0.0, find_last_arrival(connection) or 0.0)) < span.end:
        yield f"the daemon's records end at {format_time(latest)}: what follows is only planned and forecast"
    if unconfirmed := sum(flight.issued < flight.enters for flight in flights):
        yield (
            f"{unconfirmed:,} of {len(flights):,} flights were not reported once they had entered, "
            "so their last forecast stands for what flew"
        )
    if any(_terms(setup) != _terms(setups[-1]) for setup in setups):
        yield "the limits or the centre's files changed during the period, and the last ones score all of it"


def _terms(setup: Setup) -> object:
    return setup.centre, setup.settings["workload"], setup.settings["limits"]
