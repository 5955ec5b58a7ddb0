"""Once an order is withdrawn, the planner starts from the plan that stood before it was given."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from sectord.service.cycle.instructions import touches
from sectord.service.cycle.problem import Inputs, Slot
from sectord.store.orders import find_unplanned_withdrawals
from sectord.store.plans import WindowPlan, find_plans
from sectord.windows import Window


def with_earlier_plans(connection: Connection, slots: Sequence[Slot]) -> list[Slot]:
    span, slots = Window(slots[0].window.start, slots[-1].window.end), list(slots)
    for instruction, revision in find_unplanned_withdrawals(connection):
        plans = {plan.window: plan for plan in find_plans(connection, span, revision)}
        for place, slot in enumerate(slots):
            plan = plans.get(slot.window)
            if plan and not slot.earlier and _may_return(slot, plan, touches(instruction, slot.window)):
                slots[place] = replace(slot, earlier=plan)
    return slots


def _may_return(slot: Slot, plan: WindowPlan, was_ordered: bool) -> bool:
    """A window that the order did not touch, and whose traffic has changed, has its own cause to differ."""
    if slot.fixed is not None or slot.published is None or not plan.inputs:
        return False
    then, now = Inputs(*plan.inputs.split()), slot.inputs
    if (then.settings, then.order, plan.coverage) != (now.settings, now.order, slot.coverage):
        return False
    differs = plan.configuration.sectors != slot.published.configuration.sectors
    return was_ordered or (differs and then.traffic == now.traffic)
