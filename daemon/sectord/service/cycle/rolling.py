"""The planner, applied to windows of which some are frozen and some have no forecast.

A missing forecast does not mean an empty sky. So a window with none keeps the configuration before it. One
that is only partly covered, or whose forecast is doubted, may open sectors but not close them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Schedule
from sectord.graph.blocked import find_misfit
from sectord.planning.planner import Plan, plan_windows
from sectord.service.cycle.problem import STOPPED, CycleProblem, Slot
from sectord.store.plans import WindowPlan, schedule_of

Planner = Callable[..., Plan]


def roll(problem: CycleProblem, planner: Planner = plan_windows) -> list[WindowPlan]:
    """Plan runs of windows, each from where the one before ends."""
    planned: list[WindowPlan] = []
    for run in [list(alike) for _, alike in groupby(problem.slots, _treatment)]:
        plans = _plan(problem, len(run), planner)
        problem = replace(
            problem,
            before=Schedule((*problem.before, *schedule_of(plans))),
            slots=problem.slots[len(run) :],
            past_orders={**problem.past_orders, **{slot.window: _order_for(slot, None) for slot in run}},
        )
        planned += plans
    return planned


def _plan(problem: CycleProblem, count: int, planner: Planner) -> list[WindowPlan]:
    """Plan the first `count` windows. With a centre's rules, plan the rest too, to keep the minimums."""
    slots = problem.slots if problem.airspace.rules.memory else problem.slots[:count]
    last = problem.before.last_before(slots[0].window.start)
    orders = {**problem.past_orders, **{slot.window: _order_for(slot, last) for slot in slots}}
    plan = planner(
        problem.traffic,
        problem.airspace,
        [slot.window for slot in slots],
        problem.settings,
        before=problem.before,
        published=_to_keep(slots, problem),
        drafts=[slot.window for slot in slots if slot.is_far_ahead and problem.uncertainty],
        served=problem.served,
        makeshift=problem.makeshift,
        first_day=problem.is_first_day,
        orders={w: replace(order, since=problem.changed_late.get(w)) for w, order in orders.items()},
        uncertainty=problem.uncertainty,
        yielding=True,  # An order that cannot be met must not bring the whole plan to a halt.
    )
    return list(_by_window(slots[:count], plan))


def _by_window(slots: Sequence[Slot], plan: Plan) -> Iterator[WindowPlan]:
    for slot, configuration, score in zip(slots, plan.schedule, plan.score.windows, strict=False):
        # What the deadline cut short is published, and looked at again in the next cycle.
        is_cut_short = plan.stopped and (slot.fixed is None or slot.was_stopped)
        inputs = str(slot.inputs._replace(stage=STOPPED if is_cut_short else ""))
        revision = "" if slot.earlier else plan.revisions.get(slot.window, "")
        yield WindowPlan(_with_its_reason(slot, configuration), score, slot.coverage, inputs, revision)


def _with_its_reason(slot: Slot, planned: Configuration) -> Configuration:
    """Keep a published change's reason when its window is frozen, or locked to the same sectors."""
    old = slot.published and slot.published.configuration
    if slot.fixed is None or not old or old.sectors != planned.sectors:
        return planned
    is_same_change = old.reason.partition(": ")[0] == planned.reason.partition(": ")[0]
    return replace(planned, reason=old.reason) if is_same_change or slot.is_over else planned


def _treatment(slot: Slot) -> object:
    """Consecutive windows with the same result here are planned in one call."""
    if slot.fixed is not None or (slot.published is not None if slot.is_doubted else slot.coverage == "full"):
        return None
    return slot.coverage, slot.order


def _order_for(slot: Slot, last: Configuration | None) -> Order:
    if slot.fixed is not None:
        return replace(slot.order.locking(slot.fixed), is_frozen=slot.is_over or slot.order.locked is None)
    if slot.is_doubted and (held := slot.earlier or slot.published):
        return replace(slot.order, spared=held.configuration.sectors, is_doubted=True)
    if (slot.coverage == "full" and not slot.is_doubted) or last is None:
        return slot.order
    return replace(slot.order, spared=last.sectors, is_unknown=slot.coverage == "none")


def _to_keep(slots: Sequence[Slot], problem: CycleProblem) -> Schedule:
    """The plans to start from. One is left out if its coverage or the centre's blocks have changed."""

    def earns_leniency(slot: Slot, plan: WindowPlan) -> bool:
        return plan.coverage == slot.coverage and not find_misfit(
            plan.configuration.sectors, problem.airspace
        )

    return Schedule(
        tuple(
            plan.configuration
            for slot in slots
            if (plan := slot.published if slot.fixed is not None else slot.earlier or slot.published)
            and (slot.fixed is not None or earns_leniency(slot, plan))
        )
    )
