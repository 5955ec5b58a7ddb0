"""One centre out of NEST's tables, as the text of a centre's file."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sectord.airspace.block_names import CODE_LETTERS
from sectord.centre.nest import COLLAPSED, ELEMENTARY, NUMBER, NestTables
from sectord.centre.writing import centre_as_toml
from sectord.errors import InputError
from sectord.formats.text import listing, quote

_UNDECLARED = 999


class _UnusableError(Exception):
    """Says why a sector is left out."""


@dataclass(frozen=True)
class NestCentre:
    code: str
    blocks: dict[str, frozenset[str]]
    """Of each sector that is kept, as are the capacities."""
    capacities: dict[str, float]
    configurations: dict[str, list[str]]
    left_out: list[str]
    """Sectors and configurations, each with the reason."""

    def as_toml(self) -> str:
        """Names lose NEST's four letters of the centre, if they all have them."""
        prefix, names = self.code[:CODE_LETTERS], set(self.blocks).union(*self.blocks.values())
        is_shared = prefix.isalpha() and len(prefix) == CODE_LETTERS
        cut = CODE_LETTERS if is_shared and all(n.startswith(prefix) and n != prefix for n in names) else 0

        def short(members: Iterable[str]) -> list[str]:
            return sorted(member[cut:] for member in members)

        sectors = {
            name[cut:]: {"blocks": short(own), "capacity": self.capacities[name]}
            for name, own in sorted(self.blocks.items(), key=lambda item: (-len(item[1]), item[0]))
        }
        configurations = {name: short(own) for name, own in self.configurations.items()}
        return centre_as_toml(self.code, sectors, configurations, rules={})


def extract_centre(tables: NestTables, wanted: str) -> NestCentre:
    """A configuration is kept if its sectors have blocks and a capacity, and hold each block once."""
    code = _find_code(list(tables.configurations), wanted.strip())
    named = {name: list(dict.fromkeys(own)) for name, own in tables.configurations[code].items()}
    uses = Counter(sector for own in named.values() for sector in own)
    members = (
        member for kinds in tables.groups.values() for each in kinds.values() for member in each.members
    )
    elementary = {name for name, kind in members if kind == ELEMENTARY}
    # A sector that is in every configuration, and is no group, must be elementary too.
    elementary |= {name for name, count in uses.items() if count == len(named) and name not in tables.groups}
    blocks, capacities, unusable = {}, {}, {}
    for sector in uses:
        try:
            blocks[sector] = _blocks_of(sector, tables, elementary)
            capacities[sector] = _capacity_of(sector, code, tables)
        except _UnusableError as reason:
            unusable[sector] = str(reason)
    flaws = _flaws(named, blocks, unusable)
    kept = {name: own for name, own in named.items() if name not in flaws}
    used = {sector for own in kept.values() for sector in own}
    unusable |= {name: "no configuration that is kept has it" for name in capacities if name not in used}
    left_out = [f"sector {quote(name)}: {reason}" for name, reason in unusable.items()]
    left_out += [f"configuration {quote(name)}: {reason}" for name, reason in flaws.items()]
    if not kept:
        raise InputError("\n  ".join([f"no configuration of {quote(code)} can be used:", *left_out]))
    return NestCentre(code, {name: blocks[name] for name in used}, capacities, kept, left_out)


def _find_code(codes: list[str], wanted: str) -> str:
    for code in codes:
        if code.upper() == wanted.upper():
            return code
    near = [code for code in codes if code.upper().startswith(wanted[:CODE_LETTERS].upper())]
    raise InputError(f"the .cfg has no centre {quote(wanted)}; it has {listing(near or codes)}")


def _blocks_of(sector: str, tables: NestTables, elementary: set[str]) -> frozenset[str]:
    kinds = tables.groups.get(sector, {})
    first = COLLAPSED if COLLAPSED in kinds else ELEMENTARY if sector in elementary else next(iter(kinds), "")
    pending = [(sector, first)]
    seen = set(pending)
    for name, kind in pending:  # The list grows during the loop, as groups may hold groups.
        if kind != ELEMENTARY:
            if (group := tables.groups.get(name, {}).get(kind)) is None:
                raise _UnusableError(f"the .spc does not say what {quote(name)} is made of")
            if len(group.members) != group.declared:
                raise _UnusableError(
                    f"{group.place} declares {group.declared} members, and has {len(group.members)}"
                )
            pending += set(group.members) - seen
            seen.update(group.members)
    if not (blocks := frozenset(name for name, kind in seen if kind == ELEMENTARY)):
        raise _UnusableError("it holds no elementary sector")
    return blocks


def _capacity_of(sector: str, code: str, tables: NestTables) -> float:
    short = sector.removeprefix(code[:CODE_LETTERS])
    stated = tables.capacities.get(sector.upper()) or tables.capacities.get(short.upper())
    if not stated:
        raise _UnusableError("the table has no capacity for it")
    capacities = {}
    for cell, place in stated.items():
        if not NUMBER.fullmatch(cell):
            raise _UnusableError(f"its capacity in {place} is {quote(cell)}, and not a number")
        capacities[float(cell.replace(",", "."))] = place
    if len(capacities) > 1:
        raise _UnusableError(f"its capacities differ in {' and '.join(list(capacities.values())[:2])}")
    (capacity,) = capacities
    if capacity >= _UNDECLARED:
        raise _UnusableError(f"its capacity is {capacity:g}, which means that none is declared")
    return capacity


def _flaws(
    named: Mapping[str, list[str]], blocks: Mapping[str, frozenset[str]], unusable: Mapping[str, str]
) -> dict[str, str]:
    """Why each configuration is left out, if it is. The centre's blocks are those that most of them hold."""
    held = {
        name: Counter(block for sector in own for block in blocks[sector])
        for name, own in named.items()
        if all(sector in blocks for sector in own)
    }
    votes = Counter(frozenset(own) for own in held.values())
    ours = max(votes, key=lambda each: (votes[each], len(each)), default=frozenset())
    flaws: dict[str, str] = {}
    for name, own in named.items():
        counts = held.get(name, Counter())
        for words, names in (
            ("it has the sector", [sector for sector in own if sector in unusable]),
            ("it has twice the block", [block for block, count in counts.items() if count > 1]),
            ("it misses the block", ours - counts.keys()),
            ("unlike most others, it has the block", counts.keys() - ours),
        ):
            if names:
                flaws.setdefault(name, f"{words}{'s' * (len(names) > 1)} {listing(sorted(names))}")
    return flaws
