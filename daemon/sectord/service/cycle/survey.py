"""The first half of a cycle: find out, from one moment of the database, which windows need the solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from sqlalchemy import Connection

from sectord.airspace.orders import Order
from sectord.forecast.uncertainty import REACH_SECONDS
from sectord.orders.instructions import Instruction, binding, is_suspended, order_for, touches
from sectord.service.centre import Centre
from sectord.service.cycle.durations import changed_late, keeping_minimums
from sectord.service.cycle.horizon import (
    DRAFT_LEAD,
    coming_windows,
    coverage_of,
    cut_at,
    freeze_until,
    is_on_grid,
)
from sectord.service.cycle.problem import CycleProblem, Inputs, Slot
from sectord.service.cycle.returns import with_earlier_plans
from sectord.store.encoding import digest_of, encode_sectors
from sectord.store.inputs import count_changes
from sectord.store.losses import find_losses
from sectord.store.orders import find_instructions
from sectord.store.plans import (
    WindowPlan,
    find_last_plans,
    find_plans,
    find_windows,
    schedule_of,
)
from sectord.store.revisions import Grounds
from sectord.store.shapes import find_first_service, find_makeshift, find_served
from sectord.store.traffic import (
    StoredFlight,
    find_coverage,
    find_flights,
    find_last_forecast,
    load_whole_flights,
)
from sectord.windows import DAY, HOUR, MINUTE, Window

_SHORTEST_WINDOW = 5 * MINUTE
_MOST_SHAPES = 300
"""The planner gets only so many of the repertoire's latest shapes, to limit a cycle's work."""
_FIRST_DAY = 18 * HOUR
"""After this long in service, the shapes that have served cover a whole day, and count as a repertoire."""
_PLANNING_SETTINGS = ("workload", "limits", "weights", "planner", "graph", "uncertainty")


@dataclass(frozen=True)
class Survey:
    grounds: Grounds
    settled: list[WindowPlan]
    """The first windows, as far as nothing has changed for them."""
    problem: CycleProblem | None
    """The rest, if there are any."""
    outdated: list[Window]
    """Published windows to take out: those of another length, and first ones that are no longer covered."""


class Trial(NamedTuple):
    standing: Sequence[Instruction]
    """In place of the stored ones."""
    new: Sequence[Instruction]
    """The instructions that the what-if tries. Their windows are planned even if they are frozen."""


def survey(centre: Centre, now: float, trial: Trial | None = None) -> Survey:
    with centre.database.reading() as connection:
        published = find_windows(connection, now - DAY)
        windows = coming_windows(now, published, centre.settings)
        span = Window(windows[0].start, windows[-1].end)
        flights = find_flights(
            connection, Window(span.start - _looking_back(centre), span.end + REACH_SECONDS)
        )
        standing = find_instructions(connection, span.start)
        before = _plans_before(connection, centre, span.start)
        make = partial(_make_slots, connection, centre, now, flights, list(standing.values()), trial)
        slots = make(windows)
        if trial is None and _is_locked_anew(slots[0]):
            slots = make([*cut_at(windows[0], now), *windows[1:]])
        slots = with_earlier_plans(connection, keeping_minimums(slots, before, centre.airspace.rules, now))
        left_out = [] if before else list(takewhile(_has_nothing, slots))
        slots = slots[len(left_out) :]
        settled = [slot.published for slot in takewhile(lambda s: s.is_settled, slots) if slot.published]
        if centre.airspace.rules.memory and len(settled) < len(slots):
            settled = []  # The minimum durations tie each window to those behind it.
        problem = _pose(connection, centre, flights, [*before, *settled], slots[len(settled) :])
        problem = problem and replace(problem, changed_late=changed_late(before, slots, now))
        in_force = tuple(key for key, given in standing.items() if not is_suspended(given, centre.airspace))
        grounds = Grounds(centre.setup, find_last_forecast(connection), in_force, count_changes(connection))
    outdated = [
        w for w in published if w.end > now and w not in windows and not is_on_grid(w, centre.settings)
    ]
    return Survey(grounds, settled, problem, outdated + [slot.window for slot in left_out if slot.published])


def is_replaced(connection: Connection, centre: Centre, problem: CycleProblem) -> bool:
    """Whether the traffic or the order of any of its windows has changed since it was posed."""
    windows = [slot.window for slot in problem.slots]
    span = Window(windows[0].start, windows[-1].end)
    standing = list(find_instructions(connection, span.start).values())
    slots = _make_slots(
        connection, centre, span.start, find_flights(connection, span), standing, None, windows
    )
    return [slot.inputs for slot in slots] != [slot.inputs for slot in problem.slots]


def _is_locked_anew(slot: Slot) -> bool:
    return slot.published is not None and slot.locked not in (None, slot.published.configuration.sectors)


def _make_slots(
    connection: Connection,
    centre: Centre,
    now: float,
    flights: Sequence[StoredFlight],
    standing: Sequence[Instruction],
    trial: Trial | None,
    windows: Sequence[Window],
) -> list[Slot]:
    span = Window(windows[0].start, windows[-1].end)
    covered = find_coverage(connection, span)
    plans = {plan.window: plan for plan in find_plans(connection, span)}
    if windows[0].end <= now:  # The window under way is being cut.
        whole = plans[Window(windows[0].start, windows[1].end)]
        for part in windows[:2]:
            plans[part] = replace(whole, configuration=replace(whole.configuration, window=part), inputs="")
    tables = [centre.setup.settings[table] for table in _PLANNING_SETTINGS]
    settings = digest_of([*tables, centre.files])
    given = binding(standing, centre.airspace)
    trying = given if trial is None else binding(trial.standing, centre.airspace)
    slots, is_doubted = [], bool(find_losses(connection, now))
    for window in windows:
        order, tried = order_for(window, given), order_for(window, trying)
        frozen, plan = window.start < freeze_until(now, centre.settings), plans.get(window)
        if frozen and trial and (tried != order or any(touches(each, window) for each in trial.new)):
            # Plan the window anew even if the same order already stands, since the freeze kept that out.
            frozen, plan = False, plan and replace(plan, inputs="")
        coverage = coverage_of(window, covered)
        tracks = [(f.name, f.track) for f in flights if f.leaves > window.start and f.enters < window.end]
        inputs = Inputs(
            settings, _digest_order(tried), digest_of([coverage, tracks, *["doubted"] * is_doubted])
        )
        is_over, is_far = window.end <= now, window.start >= now + DRAFT_LEAD
        slots.append(
            Slot(
                window,
                coverage,
                tried,
                plan,
                frozen,
                inputs,
                is_doubted=is_doubted,
                is_over=is_over,
                is_far_ahead=is_far,
            )
        )
    return slots


def _digest_order(order: Order) -> str:
    locked = order.locked and encode_sectors(order.locked)
    return digest_of([order.positions, order.pinned, locked, *map(repr, order.capacities)])


def _looking_back(centre: Centre) -> float:
    """How many seconds before a window a flight can still affect it."""
    return max(REACH_SECONDS, centre.airspace.rules.memory)


def _plans_before(connection: Connection, centre: Centre, moment: float) -> list[WindowPlan]:
    """Enough earlier plans to tell which sectors have not yet been open for their minimum."""
    settings = centre.settings
    count = 1 + math.ceil(settings.limits.min_open_minutes / settings.planner.window_minutes)
    # A centre's minimums must hold, so fetch enough plans even if earlier windows were shorter.
    count = max(count, math.ceil(centre.airspace.rules.memory / _SHORTEST_WINDOW))
    return find_last_plans(connection, centre.setup.airspace, moment, count)


def _has_nothing(slot: Slot) -> bool:
    return slot.coverage == "none" and slot.fixed is None


def _pose(
    connection: Connection,
    centre: Centre,
    flights: Sequence[StoredFlight],
    before: Sequence[WindowPlan],
    slots: Sequence[Slot],
) -> CycleProblem | None:
    if not slots:
        return None
    near = [flight for flight in flights if flight.leaves > slots[0].window.start - _looking_back(centre)]
    traffic, issued = load_whole_flights(connection, near)
    given = (
        binding(find_instructions(connection, before[0].window.start).values(), centre.airspace)
        if before
        else []
    )
    past_orders = {plan.window: order_for(plan.window, given) for plan in before}
    began = find_first_service(connection, centre.setup.airspace)
    return CycleProblem(
        centre.airspace,
        centre.settings,
        traffic,
        issued,
        schedule_of(before),
        tuple(slots),
        find_served(connection, centre.setup.airspace, _MOST_SHAPES),
        find_makeshift(connection, centre.setup.airspace),
        past_orders,
        is_first_day=began is None or slots[0].window.start < began + _FIRST_DAY,
    )
