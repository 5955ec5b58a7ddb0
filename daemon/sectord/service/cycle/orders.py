"""Giving, withdrawing and trying out the supervisor's orders."""

from collections.abc import Iterable, Mapping, Sequence

from sectord.errors import InputError
from sectord.explain.comparison import key_figures
from sectord.orders.checks import (
    MAX_STANDING,
    ContradictionError,
    check_change,
    check_instruction,
    stands_beside,
)
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.problem import Solve
from sectord.service.cycle.survey import Trial, survey
from sectord.service.logs import log
from sectord.store.inputs import change_inputs
from sectord.store.orders import add_instruction, find_instructions, withdraw_instruction
from sectord.store.plans import WindowPlan, schedule_of
from sectord.windows import DAY, HOUR, format_time


class NotFoundError(InputError):
    """What was asked for is not in the database."""


def give_order(centre: Centre, instruction: Instruction, now: float) -> int:
    """Store an instruction and return its id. It replaces one of the same kind, period and place."""
    return give_orders(centre, [instruction], now)[0]


def give_orders(
    centre: Centre, instructions: Sequence[Instruction], now: float, changes: int | None = None
) -> list[int]:
    """Store all the orders or none. With `changes`, refuse them if the input has changed since that count."""
    for instruction in instructions:
        _check(centre, instruction, now)
    given = {}
    with centre.database.writing() as connection:
        if change_inputs(connection) - 1 != changes and changes is not None:
            raise ContradictionError("an order or a forecast has just come or gone, so nothing was ordered")
        standing = find_instructions(connection, now - DAY)
        for instruction in instructions:
            kept = _make_room(centre, standing, instruction, now)
            order_id = add_instruction(connection, instruction, now, replaced=standing.keys() - kept.keys())
            standing, given[order_id] = kept | {order_id: instruction}, instruction
    for order_id, instruction in given.items():
        log.info("order_given", order=order_id, kind=instruction.kind, count=instruction.count)
    centre.on_change()
    return list(given)


def withdraw_order(centre: Centre, order_id: int, now: float) -> None:
    with centre.database.writing() as connection:
        change = change_inputs(connection, "an order was withdrawn")
        standing = find_instructions(connection, now - DAY)
        if order_id not in standing:
            raise NotFoundError(f"no order {order_id} stands")
        # Withdrawing extra positions may leave too few for a pin or a lock.
        _check_change(centre, standing.values(), {k: i for k, i in standing.items() if k != order_id}, now)
        withdraw_instruction(connection, order_id, now, change)
    log.info("order_withdrawn", order=order_id)
    centre.on_change()


def try_orders(
    centre: Centre, instructions: Sequence[Instruction], now: float, solve: Solve
) -> list[WindowPlan]:
    """The coming windows as they would be under some more instructions, even within the freeze time."""
    hours, standing = centre.settings.service.horizon_hours, standing_with(centre, instructions, now)
    if not any(each.daily or each.period.start < now + hours * HOUR for each in instructions):
        raise InputError(f"the plan reaches only {hours:g} hours ahead, so it would not change yet")
    found = survey(centre, now, Trial(standing, instructions))
    if not found.settled and found.problem is None:
        raise InputError("no forecast covers the coming windows, so there is nothing to try it on")
    tried = [*found.settled, *(solve(found.problem) if found.problem else ())]
    with centre.database.reading() as connection:
        return centre.marked(connection, tried)


def compare_with_published(centre: Centre, tried: Sequence[WindowPlan]) -> dict[str, dict[str, float]]:
    """The key figures `before` and `after`, of the windows that both plans have on a forecast."""
    known = {plan.window: plan for plan in tried if plan.coverage != "none"}
    before = [plan for plan in centre.plans(schedule_of(tried).span) if plan.window in known]
    return {
        key: key_figures(schedule_of(plans), [plan.score for plan in plans])
        for key, plans in {"before": before, "after": [known[plan.window] for plan in before]}.items()
    }


def can_stand(centre: Centre, instructions: Sequence[Instruction], now: float) -> bool:
    """Whether they would be taken, beside those that stand."""
    try:
        standing_with(centre, instructions, now)
    except ContradictionError:
        return False
    return True


def standing_with(centre: Centre, instructions: Sequence[Instruction], now: float) -> list[Instruction]:
    standing = centre.instructions(now - DAY)
    for number, instruction in enumerate(instructions, 1):
        _check(centre, instruction, now)
        standing = _make_room(centre, standing, instruction, now) | {
            -number: instruction
        }  # It has no id yet.
    return list(standing.values())


def _make_room(
    centre: Centre, standing: Mapping[int, Instruction], new: Instruction, now: float
) -> dict[int, Instruction]:
    """The instructions that would stand beside a new one."""
    kept = {key: old for key, old in standing.items() if stands_beside(new, old, now)}
    if len(kept) >= MAX_STANDING:
        raise InputError(f"{MAX_STANDING} orders stand already: withdraw some first")
    _check_change(centre, standing.values(), {**kept, 0: new}, now)
    return kept


def _check_change(
    centre: Centre, old: Iterable[Instruction], new: Mapping[int, Instruction], now: float
) -> None:
    check_change(list(old), new, centre.airspace.rules, now, centre.settings.planner.window_minutes)


def _check(centre: Centre, instruction: Instruction, now: float) -> None:
    check_instruction(instruction, centre.airspace, centre.settings)
    if not instruction.daily and instruction.period.end <= now:
        raise InputError(f"the period {instruction.period} is over: it is now {format_time(now)}")
