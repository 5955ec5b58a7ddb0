"""A centre's minimum durations around the present, where windows are frozen or change under way."""

from collections.abc import Sequence
from dataclasses import replace

from sectord.airspace.rules import Rules
from sectord.service.cycle.changes import FIRST_PLAN
from sectord.service.cycle.problem import Slot
from sectord.store.plans import WindowPlan
from sectord.windows import Window


def keeping_minimums(
    slots: Sequence[Slot], before: Sequence[WindowPlan], rules: Rules, now: float
) -> list[Slot]:
    """Keep sectors that have just opened for their minimum duration, also in frozen windows and what-ifs."""
    if not rules.longest_minimum:
        return list(slots)
    first, *_ = slots
    if before and first.published and first.window.start < now:
        has_opened = first.published.configuration.sectors != before[-1].configuration.sectors
        first = replace(first, frozen=first.frozen or has_opened)
    kept, lock, until = [], None, now
    for slot in (first, *slots[1:]):
        if slot.order.locked is not None and slot.order.locked != lock:
            is_new = slot.published is None or slot.published.configuration.sectors != slot.order.locked
            lock, until = slot.order.locked, max(slot.window.start, now) + rules.longest_minimum * is_new
        carries_on = slot.frozen and slot.order.locked is None and slot.window.start < until
        kept.append(replace(slot, carried=lock) if carries_on else slot)
    return kept


def changed_late(before: Sequence[WindowPlan], slots: Sequence[Slot], now: float) -> dict[Window, float]:
    """For each window that changed while under way, or may change now: the moment of that change."""
    plans = [*before, *(slot.published for slot in slots if slot.published)]
    changes = {plan.window: plan.changed for plan in plans if plan.change != FIRST_PLAN}
    changes |= {s.window: now for s in slots if s.published and s.fixed != s.published.configuration.sectors}
    return {window: moment for window, moment in changes.items() if moment in window}
