"""The supervisor's instructions, and what they add up to."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from sectord.airspace.faults import find_faults
from sectord.airspace.orders import EVERYWHERE, Lowering, Order, Place, lowerings_within
from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.windows import DAY, Window, cut

OrderKind = Literal["positions", "pin", "lock", "capacity"]


@dataclass(frozen=True)
class Instruction:
    """One thing that the supervisor has said, about a period. All that apply to a window make its `Order`."""

    kind: OrderKind
    period: Window
    count: int | None = None
    sectors: Sectors | None = None
    daily: bool = False
    """Whether it holds every day. The period then counts from midnight, and may run on into the next day."""
    share: float | None = None
    """How much of its capacity is left to the `place`."""
    place: Place = EVERYWHERE
    note: str | None = None
    by: str | None = None
    """Who gave it, in their own words."""
    given: float = field(default=0.0, compare=False)
    withdrawn: float | None = field(default=None, compare=False)
    replaced_by: int | None = field(default=None, compare=False)
    """These three are known once it is stored. One that is replaced is `withdrawn` at that moment."""


def is_suspended(instruction: Instruction, airspace: Airspace) -> bool:
    """Whether a lock or a place does not fit today's airspace. It is kept, and holds again once it fits."""
    try:
        instruction.place.volumes_in(airspace)
    except InputError:
        return True
    return instruction.sectors is not None and bool(find_faults(instruction.sectors, airspace))


def binding(instructions: Iterable[Instruction], airspace: Airspace) -> list[Instruction]:
    return [instruction for instruction in instructions if not is_suspended(instruction, airspace)]


def order_for(window: Window, instructions: Sequence[Instruction]) -> Order:
    """All that instructions, given oldest first, say of a window that they touch.

    They were checked against each other, but perhaps for another length of window. Should they now
    disagree, a lock counts most and the positions next.
    """
    positions = positions_in(window, instructions)
    pins, locks = (touching(window, instructions, kind) for kind in ("pin", "lock"))
    lowered = lowerings_within(window, lowerings_of(instructions))
    order = Order(positions, capacities=tuple(sorted(lowered, key=repr)))
    if locks and (sectors := locks[-1].sectors):
        return order.locking(sectors)
    if pins and (pinned := pins[-1].count):
        return replace(order, pinned=min(pinned, positions or pinned))
    return order


def lowerings_of(instructions: Iterable[Instruction]) -> list[Lowering]:
    return [Lowering(each.period, each.share, each.place) for each in instructions if each.share]


def orders_over(span: Window, instructions: Sequence[Instruction]) -> dict[Window, Order]:
    """The orders for their exact periods, so that a score does not depend on a schedule's windows."""
    spells = (spell for instruction in instructions for spell in _spells(instruction, span))
    parts = cut(span, (edge for spell in spells for edge in (spell.start, spell.end)))
    return {part: order_for(part, instructions) for part in parts}


def as_held(instruction: Instruction, period: Window) -> list[Instruction]:
    """A stored instruction, cut to each stretch of a period in which it was really in effect."""
    until = math.inf if instruction.withdrawn is None else instruction.withdrawn
    # Files have whole seconds.
    stood = Window(max(instruction.given // 1, period.start), min(until, period.end) // 1)
    held = (spell.within(stood) for spell in _spells(instruction, period))
    return [replace(instruction, period=part, daily=False) for part in held if part.seconds > 0]


def touches(instruction: Instruction, window: Window) -> bool:
    return any(spell.overlaps(window) for spell in _spells(instruction, window))


def touching(window: Window, instructions: Sequence[Instruction], kind: OrderKind) -> list[Instruction]:
    return [each for each in instructions if each.kind == kind and touches(each, window)]


def positions_in(window: Window, instructions: Sequence[Instruction]) -> int | None:
    """The fewest at any moment. At each, a dated instruction beats a daily one, and a newer an older."""
    ranked = sorted((i for i in instructions if i.kind == "positions"), key=lambda i: not i.daily)
    spells = [(spell, i.count) for i in ranked for spell in _spells(i, window)]
    parts = cut(window, (edge for spell, _ in spells for edge in (spell.start, spell.end)))
    counts = (next((count for spell, count in reversed(spells) if p.start in spell), None) for p in parts)
    return min(filter(None, counts), default=None)


def _spells(instruction: Instruction, window: Window) -> list[Window]:
    """The periods in which an instruction holds, around a window."""
    period = instruction.period
    if not instruction.daily:
        return [period]
    days = range(math.floor(window.start / DAY) - 1, math.ceil(window.end / DAY))
    return [Window(day * DAY + period.start, day * DAY + period.end) for day in days]
