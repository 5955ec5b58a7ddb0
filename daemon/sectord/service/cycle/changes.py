"""Putting into words why a window's published sectors change."""

from dataclasses import replace

from sectord.airspace.orders import LOCKED
from sectord.service.cycle.problem import SCORED, STOPPED, Inputs, Slot
from sectord.store.plans import WindowPlan

FIRST_PLAN = "first plan"


def note_change(slot: Slot, plan: WindowPlan, now: float) -> WindowPlan:
    """The plan, with why and when its window last got other sectors. The planner may have said how."""
    old = slot.published
    if old is not None and old.configuration.sectors == plan.configuration.sectors:
        return replace(plan, change=old.change, changed=old.changed, drawn=False)
    # Drop the planner's cause for a lock: `_cause` gives it, also for a lock that is carried on.
    effect = plan.change.partition(": ")[0] if slot.locked else plan.change
    change = FIRST_PLAN if old is None else f"{_cause(slot, old)}; {effect or _effect(old, plan)}"
    return replace(plan, change=change, changed=now, drawn=True)


def _cause(slot: Slot, old: WindowPlan) -> str:
    order, count = slot.order, len(old.configuration.sectors)
    if order.locked is not None:
        return LOCKED
    if slot.carried is not None:
        return "the lock before it has to last its minimum"
    if slot.earlier and slot.withdrawals:
        return slot.withdrawals
    if order.pinned not in (None, count):
        return "pinned by the supervisor"
    if order.positions is not None and order.positions < count:
        return "fewer positions are available"
    if slot.withdrawals:
        return slot.withdrawals
    if slot.coverage == "none":
        return "with no forecast, it follows the window before"
    if slot.coverage != old.coverage:
        return "a forecast covers more of it"
    return _changed_input(slot.inputs, slot.planned_on)


def _changed_input(new: Inputs, old: Inputs | None) -> str:
    if old is None or old == new._replace(stage=STOPPED):
        return "the solver had more time"
    if new.settings != old.settings:
        return "the settings changed"
    if new.order != old.order:
        return "the supervisor's orders changed"
    if new.traffic != old.traffic or SCORED in old.stage:
        return "the forecast changed"
    return "the windows around it changed"


def _effect(old: WindowPlan, new: WindowPlan) -> str:
    was, becomes = len(old.configuration.sectors), len(new.configuration.sectors)
    return "sectors redrawn" if was == becomes else f"from {was} to {becomes} sector{'s' * (becomes > 1)}"
