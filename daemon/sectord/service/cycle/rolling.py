"""The planner, applied to windows of which some are frozen and some are unknown.

No forecast is not the same as no traffic. So an unknown window keeps the configuration before it, and one
that is only partly covered may open sectors but not close them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from sectord.airspace.schedule import Configuration, Schedule
from sectord.errors import NoAnswerError
from sectord.graph.centre import terms_of
from sectord.planning.orders import Order
from sectord.planning.planner import Plan, plan_windows
from sectord.service.blocks import find_misfit
from sectord.service.cycle.problem import Problem, Slot
from sectord.settings import Settings
from sectord.store.plans import WindowPlan, schedule_of


def roll(problem: Problem, planner: Callable[..., Plan] = plan_windows) -> list[WindowPlan]:
    runs = [tuple(alike) for _, alike in groupby(problem.slots, _treatment)]
    return (_scheme_in_turn if terms_of(problem.airspace) else _in_turn)(problem, runs, planner)


def _scheme_in_turn(
    problem: Problem, runs: Sequence[tuple[Slot, ...]], planner: Callable[..., Plan]
) -> list[WindowPlan]:
    """Each run is planned with all windows behind it, so that it opens nothing that those must cut short."""
    planned: list[WindowPlan] = []
    orders = dict(problem.past_orders)
    orders |= {s.window: s.order if s.fixed is None else s.order.locking(s.fixed) for s in problem.slots}
    orders = {window: replace(own, since=problem.changed_late.get(window)) for window, own in orders.items()}
    for slots in runs:
        before = Schedule((*problem.before, *schedule_of(planned)))
        if last := before.last_before(slots[0].window.start):
            unsure = (slot for slot in slots if slot.coverage != "full" and slot.fixed is None)
            orders |= {slot.window: replace(orders[slot.window], spared=last.sectors) for slot in unsure}
        plan = planner(
            problem.traffic,
            problem.airspace,
            [slot.window for slot in problem.slots[len(planned) :]],
            problem.settings,
            before=before,
            published=_to_keep(problem),
            orders=orders,
            uncertainty=problem.uncertainty,
            yielding=True,
        )
        planned += _by_window(slots, plan)
    return planned


def _in_turn(
    problem: Problem, runs: Sequence[tuple[Slot, ...]], planner: Callable[..., Plan]
) -> list[WindowPlan]:
    """Plan runs of windows, each from where the one before ends."""
    planned: list[WindowPlan] = []
    for slots in runs:
        before = Schedule((*problem.before, *schedule_of(planned)))
        planned += _plan_or_unpin(replace(problem, before=before, slots=slots), planner)
    return planned


def _plan_or_unpin(problem: Problem, planner: Callable[..., Plan]) -> list[WindowPlan]:
    """A pin that cannot be met is marked as missed, so that it does not bring the whole plan to a halt."""
    try:
        return _plan(problem, planner)
    except NoAnswerError as error:
        if not any(slot.order.pinned and slot.fixed is None for slot in problem.slots):
            raise
        miss = f"the pin is not met: {error}"
    if len(problem.slots) > 1:
        return _in_turn(problem, [(slot,) for slot in problem.slots], planner)
    (slot,) = problem.slots
    (plan,) = _plan(replace(problem, slots=(replace(slot, order=replace(slot.order, pinned=None)),)), planner)
    misses = (miss, *plan.configuration.misses)
    return [replace(plan, configuration=replace(plan.configuration, misses=misses, basis=""))]


def _plan(problem: Problem, planner: Callable[..., Plan]) -> list[WindowPlan]:
    slots = problem.slots
    last = problem.before.last_before(slots[0].window.start)
    plan_for = partial(
        planner,
        problem.traffic,
        problem.airspace,
        settings=_settings_for(slots[0], last, problem.settings),
        orders={slot.window: _order_for(slot, last) for slot in slots},
        uncertainty=problem.uncertainty,
    )
    # The price of change holds a search near what is published. With an overload, that must not count.
    afresh = [
        each.sectors for slot in slots if _falls_short(slot) for each in plan_for([slot.window]).schedule
    ]
    plan = plan_for(
        [slot.window for slot in slots],
        before=problem.before,
        published=_to_keep(problem),
        drafts=problem.drafts,
        known=[*problem.known, *afresh],
    )
    return list(_by_window(slots, plan))


def _falls_short(slot: Slot) -> bool:
    """Whether an order takes sectors from a published window, and leaves too few to carry its load."""
    count, old = slot.order.pinned or slot.order.positions, slot.published
    if count is None or old is None or slot.fixed is not None:
        return False
    return count < len(old.configuration.sectors) and count <= old.score.floor


def _by_window(slots: Sequence[Slot], plan: Plan) -> Iterator[WindowPlan]:
    for slot, configuration, score in zip(slots, plan.schedule, plan.score.windows, strict=False):
        # What the deadline cut short is published, and looked at again in the next cycle.
        inputs = str(slot.inputs._replace(stage="stopped" if plan.stopped else ""))
        revision = "" if slot.earlier else plan.revisions.get(slot.window, "")
        yield WindowPlan(configuration, score, slot.coverage, inputs, revision)


def _treatment(slot: Slot) -> object:
    """Neighbours for which this is equal are planned in one go."""
    if slot.coverage == "full" or slot.fixed is not None:
        return None
    return slot.coverage, slot.order


def _order_for(slot: Slot, last: Configuration | None) -> Order:
    lowered = Order(capacities=slot.order.capacities)
    if slot.fixed is not None:
        return lowered.locking(slot.fixed)
    if slot.coverage != "none" or last is None:
        return slot.order
    count = _count_to_keep(slot.order, last)
    return lowered.locking(last.sectors) if count == len(last.sectors) else replace(lowered, pinned=count)


def _settings_for(slot: Slot, last: Configuration | None, settings: Settings) -> Settings:
    if slot.coverage != "partial" or slot.fixed is not None or last is None:
        return settings
    limits = settings.limits
    fewest = min(max(_count_to_keep(slot.order, last), limits.min_sectors), limits.max_sectors)
    return settings.model_copy(update={"limits": limits.model_copy(update={"min_sectors": fewest})})


def _count_to_keep(order: Order, last: Configuration) -> int:
    return order.pinned or min(len(last.sectors), order.positions or len(last.sectors))


def _to_keep(problem: Problem) -> Schedule:
    """What is published, but for stopgaps from before a forecast came, and what fitted other blocks."""

    def earns_leniency(slot: Slot, plan: WindowPlan) -> bool:
        return plan.coverage == slot.coverage and not find_misfit(
            plan.configuration.sectors, problem.airspace
        )

    return Schedule(
        tuple(
            plan.configuration
            for slot in problem.slots
            if (plan := slot.published if slot.fixed is not None else slot.earlier or slot.published)
            and (slot.fixed is not None or earns_leniency(slot, plan))
        )
    )
