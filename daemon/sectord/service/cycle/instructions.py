"""What the supervisor's instructions add up to, and when they contradict each other."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sectord.airspace.faults import find_faults
from sectord.airspace.terms import CentreTerms
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.planning.orders import Order
from sectord.store.orders import Instruction
from sectord.windows import DAY, Window, windows_covering


class ContradictionError(InputError):
    """An order that cannot hold together with those that stand."""


def is_suspended(instruction: Instruction, airspace: Airspace) -> bool:
    """A lock that was given for another airspace is kept, and holds again once that is back."""
    return instruction.sectors is not None and bool(find_faults(instruction.sectors, airspace))


def binding(instructions: Iterable[Instruction], airspace: Airspace) -> list[Instruction]:
    return [instruction for instruction in instructions if not is_suspended(instruction, airspace)]


def order_for(window: Window, instructions: Sequence[Instruction]) -> Order:
    """All that instructions, given oldest first, say of a window that they touch.

    They were checked against each other, but perhaps for another length of window. Should they now
    disagree, a lock counts most and the positions next.
    """
    positions = _positions(window, instructions)
    pins, locks = (_touching(window, instructions, kind) for kind in ("pin", "lock"))
    lowered = tuple((i.sector, i.share) for i in _touching(window, instructions, "capacity") if i.share)
    order = Order(positions, capacities=lowered)
    if locks and (sectors := locks[-1].sectors):
        return order.locking(sectors)
    if pins and (pinned := pins[-1].count):
        return replace(order, pinned=min(pinned, positions or pinned))
    return order


def touches(instruction: Instruction, window: Window) -> bool:
    return order_for(window, [instruction]) != Order()


def check_agreement(instructions: Sequence[Instruction], now: float, window_minutes: int) -> None:
    """Raise if there is a window, under way or to come, for which instructions cannot all hold."""
    fixing = [i.period for i in instructions if i.kind in ("pin", "lock")]
    windows = {w for p in fixing for w in windows_covering(max(p.start, now), p.end, window_minutes)}
    for window in sorted(windows):
        try:
            _check_window(window, instructions)
        except InputError as error:
            raise ContradictionError(
                f"from {window}, {error}: withdraw the order that is in the way"
            ) from None


def check_roster(
    new: Instruction, others: Sequence[Instruction], terms: CentreTerms, now: float, window_minutes: int
) -> None:
    """Raise if a pin or a lock opens more sectors than the roster can staff."""
    wanted = new.count or 0 if new.kind == "pin" else len(new.sectors or ())
    for window in (
        windows_covering(max(new.period.start, now), new.period.end, window_minutes) if wanted else ()
    ):
        if not _positions(window, others) and wanted > (rostered := terms.positions(window) or wanted):
            raise ContradictionError(
                f"from {window}, {wanted} sectors are ordered, but the roster can staff only {rostered}: "
                "order more positions first"
            )


def _check_window(window: Window, instructions: Sequence[Instruction]) -> None:
    pinned = {pin.count for pin in _touching(window, instructions, "pin") if pin.count}
    locked = [lock.sectors for lock in _touching(window, instructions, "lock")]
    if len(pinned) > 1:
        raise InputError(f"both {min(pinned)} and {max(pinned)} sectors would be pinned")
    if any(sectors != locked[0] for sectors in locked):
        raise InputError("two different configurations would be locked")
    Order(_positions(window, instructions), max(pinned, default=None), locked[0] if locked else None)


def _touching(window: Window, instructions: Sequence[Instruction], kind: str) -> list[Instruction]:
    return [i for i in instructions if i.kind == kind and i.period.overlaps(window)]


def _positions(window: Window, instructions: Sequence[Instruction]) -> int | None:
    """The fewest at any moment. At each, a dated instruction beats a daily one, and a newer an older."""
    ranked = sorted((i for i in instructions if i.kind == "positions"), key=lambda i: not i.daily)
    spells = [(spell, i.count) for i in ranked for spell in _spells(i, window)]
    moments = {
        window.start,
        *(edge for spell, _ in spells for edge in (spell.start, spell.end) if edge in window),
    }
    counts = (
        next((count for spell, count in reversed(spells) if moment in spell), None) for moment in moments
    )
    return min(filter(None, counts), default=None)


def _spells(instruction: Instruction, window: Window) -> list[Window]:
    """The periods in which an instruction holds, around a window."""
    period = instruction.period
    if not instruction.daily:
        return [period]
    days = range(math.floor(window.start / DAY) - 1, math.ceil(window.end / DAY))
    return [Window(day * DAY + period.start, day * DAY + period.end) for day in days]
