"""Giving, withdrawing and trying out the supervisor's orders."""

from collections.abc import Iterable, Mapping, Sequence

from sectord.errors import InputError
from sectord.orders.checks import MAX_STANDING, check_change, check_instruction, stands_beside
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle.problem import Solve
from sectord.service.cycle.survey import survey
from sectord.service.logs import log
from sectord.store.inputs import change_inputs
from sectord.store.orders import add_instruction, find_instructions, withdraw_instruction
from sectord.store.plans import WindowPlan
from sectord.windows import DAY, HOUR, format_time


class NotFoundError(InputError):
    """What was asked for is not in the database."""


def give_order(centre: Centre, instruction: Instruction, now: float) -> int:
    """Store an instruction and return its id. It replaces one of the same kind, period and place."""
    _check(centre, instruction, now)
    with centre.database.writing() as connection:
        change_inputs(connection)
        standing = find_instructions(connection, now - DAY)
        kept = _make_room(centre, standing, instruction, now)
        order_id = add_instruction(connection, instruction, now, replaced=standing.keys() - kept.keys())
    log.info("order_given", order=order_id, kind=instruction.kind, count=instruction.count)
    centre.on_change()
    return order_id


def withdraw_order(centre: Centre, order_id: int, now: float) -> None:
    with centre.database.writing() as connection:
        change = change_inputs(connection, "an order was withdrawn")
        standing = find_instructions(connection, now - DAY)
        if order_id not in standing:
            raise NotFoundError(f"no order {order_id} stands")
        # Fewer positions may come back into force.
        _check_change(centre, standing.values(), [i for key, i in standing.items() if key != order_id], now)
        withdraw_instruction(connection, order_id, now, change)
    log.info("order_withdrawn", order=order_id)
    centre.on_change()


def try_order(centre: Centre, instruction: Instruction, now: float, solve: Solve) -> list[WindowPlan]:
    """The coming windows as they would be under one more instruction, even within the freeze time."""
    _check(centre, instruction, now)
    hours = centre.settings.service.horizon_hours
    if not instruction.daily and instruction.period.start >= now + hours * HOUR:
        raise InputError(f"the plan reaches only {hours:g} hours ahead, so it would not change yet")
    kept = _make_room(centre, centre.instructions(now - DAY), instruction, now)
    found = survey(centre, now, trial=[*kept.values(), instruction])
    if not found.settled and found.problem is None:
        raise InputError("no forecast covers the coming windows, so there is nothing to try it on")
    tried = [*found.settled, *(solve(found.problem) if found.problem else ())]
    with centre.database.reading() as connection:
        return centre.marked(connection, tried)


def _make_room(
    centre: Centre, standing: Mapping[int, Instruction], new: Instruction, now: float
) -> dict[int, Instruction]:
    """The instructions that would stand beside a new one."""
    kept = {key: old for key, old in standing.items() if stands_beside(new, old, now)}
    if len(kept) >= MAX_STANDING:
        raise InputError(f"{MAX_STANDING} orders stand already: withdraw some first")
    _check_change(centre, standing.values(), [*kept.values(), new], now)
    return kept


def _check_change(centre: Centre, old: Iterable[Instruction], new: Sequence[Instruction], now: float) -> None:
    check_change(list(old), new, centre.airspace.rules, now, centre.settings.planner.window_minutes)


def _check(centre: Centre, instruction: Instruction, now: float) -> None:
    check_instruction(instruction, centre.airspace, centre.settings)
    if not instruction.daily and instruction.period.end <= now:
        raise InputError(f"the period {instruction.period} is over: it is now {format_time(now)}")
