"""An order in words."""

from sectord.airspace.places import place_in_words
from sectord.airspace.rules import Rules
from sectord.orders.instructions import Instruction


def order_words(instruction: Instruction, rules: Rules) -> str:
    """Without its period."""
    if instruction.share is not None:
        return f"capacity of {place_in_words(vars(instruction.place))} at {100 * instruction.share:g} %"
    if name := rules.name_of(instruction.sectors or ()):
        return f"{name} locked"
    count = instruction.count or len(instruction.sectors or ())
    noun = ("position" if instruction.kind == "positions" else "sector") + "s" * (count > 1)
    return f"{count} {noun}" + {"positions": "", "pin": " pinned", "lock": " locked"}[instruction.kind]
