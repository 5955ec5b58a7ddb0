"""Giving, withdrawing and trying out the supervisor's orders."""

from collections.abc import Mapping

from sectord.airspace.faults import find_faults
from sectord.airspace.terms import CentreTerms
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.graph.centre import terms_of
from sectord.service.centre import Centre
from sectord.service.cycle.instructions import check_agreement, check_roster
from sectord.service.cycle.problem import Solve
from sectord.service.cycle.survey import survey
from sectord.service.logs import log
from sectord.store.inputs import change_inputs
from sectord.store.orders import Instruction, add_instruction, find_instructions, withdraw_instruction
from sectord.store.plans import WindowPlan
from sectord.windows import DAY, HOUR, format_time

MAX_DAYS = 31
MAX_STANDING = 500


class NotFoundError(InputError):
    """What was asked for is not in the database."""


def give_order(centre: Centre, instruction: Instruction, now: float) -> int:
    """Store an instruction and return its id. It replaces one of the same kind for the same period."""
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
        change = change_inputs(connection)
        standing = find_instructions(connection, now - DAY)
        if order_id not in standing:
            raise NotFoundError(f"no order {order_id} stands")
        # Fewer positions may come back into force.
        if standing.pop(order_id).kind == "positions":
            check_agreement(list(standing.values()), now, centre.settings.planner.window_minutes)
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
    return [*found.settled, *(solve(found.problem) if found.problem else ())]


def _make_room(
    centre: Centre, standing: Mapping[int, Instruction], new: Instruction, now: float
) -> dict[int, Instruction]:
    """The instructions that would stand beside a new one."""

    def subject(given: Instruction) -> object:
        """What has passed of a period makes no difference."""
        start = given.period.start if given.daily else max(given.period.start, now)
        return given.kind, start, given.period.end, given.daily, given.sector

    kept = {key: old for key, old in standing.items() if subject(old) != subject(new)}
    if len(kept) >= MAX_STANDING:
        raise InputError(f"{MAX_STANDING} orders stand already: withdraw some first")
    check_agreement([*kept.values(), new], now, centre.settings.planner.window_minutes)
    if terms := terms_of(centre.airspace):
        check_roster(new, list(kept.values()), terms, now, centre.settings.planner.window_minutes)
    return kept


def _check(centre: Centre, instruction: Instruction, now: float) -> None:
    period, most = instruction.period, centre.settings.limits.max_sectors
    if period.seconds <= 0:
        raise InputError(f"the period must end after it starts: {period}")
    if not instruction.daily and period.end <= now:
        raise InputError(f"the period {period} is over: it is now {format_time(now)}")
    if period.seconds > MAX_DAYS * DAY:
        raise InputError(f"an order can hold for {MAX_DAYS} days at most")
    if instruction.kind == "pin" and (instruction.count or 0) > most:
        raise InputError(f"{instruction.count} sectors cannot be pinned: limits.max_sectors is {most}")
    _check_terms(instruction, terms_of(centre.airspace))
    if instruction.sectors is not None:
        if len(instruction.sectors) > most or not all(name.isprintable() for name in instruction.sectors):
            raise InputError(f"a locked configuration has at most {most} sectors, with printable names")
        if faults := find_faults(instruction.sectors, centre.airspace):
            raise InputError(f"this configuration cannot be locked: {'; '.join(faults)}")


def _check_terms(instruction: Instruction, terms: CentreTerms | None) -> None:
    if (sector := instruction.sector) is not None:
        if terms is None:
            raise InputError("only a centre's file gives a sector a capacity of its own: name no sector")
        if sector not in terms.sectors:
            raise InputError(
                f"the centre has no sector {quote(sector)}; it has {listing(list(terms.sectors))}"
            )
    sizes = set(map(len, terms.configurations.values())) if terms else set()
    if instruction.kind == "pin" and sizes and instruction.count not in sizes:
        raise InputError(f"the centre has no configuration of {instruction.count} sectors")
