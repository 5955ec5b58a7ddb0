"""Whether an instruction can hold: in this airspace, and beside those that stand."""

from collections.abc import Iterator, Mapping, Sequence

from sectord.airspace.faults import find_faults
from sectord.airspace.orders import Place
from sectord.airspace.rules import Rules
from sectord.airspace.shapes import share_space
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.orders.instructions import Instruction, positions_in, touches, touching
from sectord.orders.words import order_words
from sectord.settings import Settings
from sectord.windows import DAY, Window, from_to, windows_covering

MAX_DAYS = 31
MAX_STANDING = 500


class ContradictionError(InputError):
    """An order that cannot hold together with those that stand."""


def check_instruction(instruction: Instruction, airspace: Airspace, settings: Settings) -> None:
    period, most = instruction.period, settings.limits.max_sectors
    if period.seconds <= 0:
        raise InputError(f"the period must end after it starts: {period}")
    if period.seconds > MAX_DAYS * DAY:
        raise InputError(f"an order can hold for {MAX_DAYS} days at most")
    if instruction.kind == "pin":
        _check_pin(instruction.count or 0, most, airspace.rules)
    check_place(instruction.place, airspace)
    if instruction.sectors is not None:
        if len(instruction.sectors) > most or not all(name.isprintable() for name in instruction.sectors):
            raise InputError(f"a locked configuration has at most {most} sectors, with printable names")
        if faults := find_faults(instruction.sectors, airspace):
            raise InputError(f"this configuration cannot be locked: {'; '.join(faults)}")


def check_place(place: Place, airspace: Airspace) -> None:
    volumes = place.volumes_in(airspace)
    if place.area and not share_space(volumes, airspace.volumes):
        raise InputError(
            f"the area lies outside the airspace (FL{airspace.lower:g} to FL{airspace.upper:g}): "
            "check its levels, and that its corners have the longitude first"
        )


def stands_beside(new: Instruction, old: Instruction, now: float) -> bool:
    """Whether the old order stays. It is replaced if it has the same kind, place and remaining period."""

    def subject(given: Instruction) -> object:
        start = given.period.start if given.daily else max(given.period.start, now)
        return given.kind, start, given.period.end, given.daily, given.place

    return subject(old) != subject(new)


def check_change(
    old: Sequence[Instruction], new: Mapping[int, Instruction], rules: Rules, now: float, window_minutes: int
) -> None:
    """Raise if a change adds a contradiction. One that was already there, as after a restart, is allowed.

    `new` is keyed by id. Orders that are not stored yet have ids below 1.
    """
    standing = list(new.values())
    if found := list(find_contradictions(standing, rules, _fixed_windows(standing, now, window_minutes))):
        known = set(find_contradictions(old, rules, [window for window, _ in found]))
        for window, words in found:
            if (window, words) not in known:
                named = "; ".join(_in_the_way(window, new, rules))
                raise ContradictionError(f"from {window}, {words}" + f" ({named})" * bool(named))


def _in_the_way(window: Window, standing: Mapping[int, Instruction], rules: Rules) -> Iterator[str]:
    """Describe each order whose removal would end the contradiction. If none would, describe them all."""
    own = {key: each for key, each in standing.items() if each.kind != "capacity" and touches(each, window)}
    stored = [key for key in own if key > 0]

    def ends_without(key: int) -> bool:
        return not any(find_contradictions([own[other] for other in own if other != key], rules, [window]))

    for key in [*filter(ends_without, stored)] or stored:
        each = own[key]
        period = f"daily {from_to(each.period)}" if each.daily else f"from {each.period}"
        yield f"order {key}, {order_words(each, rules)} {period}" + f", by {each.by}" * bool(each.by)


def find_contradictions(
    instructions: Sequence[Instruction], rules: Rules, windows: Sequence[Window]
) -> Iterator[tuple[Window, str]]:
    for window in windows:
        if words := _contradiction(window, instructions):
            yield window, f"{words}: withdraw the order that is in the way"
        elif words := beyond_roster(window, instructions, rules):
            yield window, f"{words}: order more positions first, or withdraw the pin or the lock"


def beyond_roster(window: Window, instructions: Sequence[Instruction], rules: Rules) -> str | None:
    """In words, if a pin or a lock opens more sectors than the roster can staff."""
    wanted = max(_counts_ordered(window, instructions), default=0)
    if not positions_in(window, instructions) and wanted > (rostered := rules.positions(window) or wanted):
        return f"{wanted} sectors are ordered, but the roster can staff only {rostered}"
    return None


def _check_pin(count: int, most: int, rules: Rules) -> None:
    if count > most:
        raise InputError(f"{count} sectors cannot be pinned: limits.max_sectors is {most}")
    if rules.configurations and count not in map(len, rules.configurations.values()):
        raise InputError(f"the centre has no configuration of {count} sectors")


def _fixed_windows(instructions: Sequence[Instruction], now: float, minutes: int) -> list[Window]:
    """Those under way or to come that have a pin or a lock."""
    periods = (i.period for i in instructions if i.kind in ("pin", "lock") and i.period.end > now)
    return sorted({w for p in periods for w in windows_covering(max(p.start, now), p.end, minutes)})


def _counts_ordered(window: Window, instructions: Sequence[Instruction]) -> list[int]:
    pins, locks = (touching(window, instructions, kind) for kind in ("pin", "lock"))
    return [each.count or len(each.sectors or ()) for each in (*pins, *locks)]


def _contradiction(window: Window, instructions: Sequence[Instruction]) -> str | None:
    pinned = {pin.count for pin in touching(window, instructions, "pin") if pin.count}
    locked = [lock.sectors for lock in touching(window, instructions, "lock") if lock.sectors]
    if len(pinned) > 1:
        return f"both {min(pinned)} and {max(pinned)} sectors would be pinned"
    if any(sectors != locked[0] for sectors in locked):
        return "two different configurations would be locked"
    if locked and pinned - {len(locked[0])}:
        return f"{len(locked[0])} sectors are locked, but {max(pinned)} are pinned"
    wanted, positions = (
        max(_counts_ordered(window, instructions), default=0),
        positions_in(window, instructions),
    )
    if positions is not None and wanted > positions:
        available = "1 position is" if positions == 1 else f"{positions} positions are"
        return f"{wanted} sectors are ordered, but only {available} available"
    return None
