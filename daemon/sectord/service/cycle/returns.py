"""When a change of input is undone, as by a withdrawal, the planner starts from its earlier plan."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from sectord.service.cycle.problem import Slot
from sectord.store.inputs import find_unplanned_withdrawals
from sectord.store.plans import WindowPlan, find_last_revision_with, find_plans
from sectord.windows import Window


def with_earlier_plans(connection: Connection, slots: Sequence[Slot]) -> list[Slot]:
    """Give each slot the plan that it had for the same input, if there is one.

    Unless something was withdrawn, every changed window must have one: a single quiet window often has the
    same input again by chance.
    """
    withdrawals = ", and ".join(find_unplanned_withdrawals(connection))
    slots = [replace(slot, withdrawals=withdrawals) for slot in slots]
    last_revisions = {}
    for slot in slots:
        if slot.fixed is None and slot.planned_on and not slot.is_settled:
            if revision := _last_revision_alike(connection, slot):
                last_revisions[slot.window] = revision
            elif not withdrawals:
                return slots
    # Their neighbours may have changed only to fit in with them, so those return too. The oldest plan wins.
    span = Window(slots[0].window.start, slots[-1].window.end)
    for revision in sorted(set(last_revisions.values())):
        plans = {plan.window: plan for plan in find_plans(connection, span, revision)}
        slots = [
            replace(slot, earlier=plan)
            if (plan := plans.get(slot.window))
            and _returns(slot, plan, last_revisions.get(slot.window) == revision)
            else slot
            for slot in slots
        ]
    return slots


def _last_revision_alike(connection: Connection, slot: Slot) -> int | None:
    """The last revision with the same input. After a withdrawal, the same orders and settings will do."""
    inputs = slot.inputs
    revision = find_last_revision_with(connection, slot.window, str(inputs))
    if not revision and slot.withdrawals and slot.planned_on and slot.planned_on.order != inputs.order:
        return find_last_revision_with(connection, slot.window, f"{inputs.settings} {inputs.order} %")
    return revision


def _returns(slot: Slot, plan: WindowPlan, is_its_own: bool) -> bool:
    if slot.earlier or slot.fixed is not None or slot.published is None or plan.coverage != slot.coverage:
        return False
    differs = plan.configuration.sectors != slot.published.configuration.sectors
    return is_its_own or (plan.inputs == str(slot.inputs) and (differs or not slot.is_settled))
