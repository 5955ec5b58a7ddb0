"""A centre's file: its sectors, configurations, positions and rules, as TOML."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from sectord.airspace.nest import NO_BLOCKS, OwnBlocks
from sectord.airspace.rules import Rules
from sectord.centre.declared import Capacity, DeclaredAirspace
from sectord.errors import InputError
from sectord.formats.text import plain_text, quote
from sectord.graph.block_map import BlockMap
from sectord.graph.blocked import BlockedAirspace
from sectord.graph.catalogue import check_cover, check_name, read_grouping
from sectord.settings.documents import read_document, with_dotted_names
from sectord.settings.load import parse_toml
from sectord.settings.section import Section
from sectord.windows import HOUR, MINUTE

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])")
_DOTTED = BeforeValidator(with_dotted_names)


class _Sector(Section):
    blocks: list[str] = Field(min_length=1)
    capacity: float = Field(ge=0, le=10_000)
    occupancy: int | None = Field(None, ge=1)


class _Rules(Section):
    count_minutes: int = Field(60, ge=1, le=24 * 60)
    min_configuration_minutes: float = Field(0.0, ge=0, le=24 * 60)
    min_sector_minutes: float = Field(0.0, ge=0, le=24 * 60)


class _File(Section):
    name: str = ""
    sectors: Annotated[dict[str, _Sector], _DOTTED]
    configurations: Annotated[dict[str, list[str]], _DOTTED] = Field(default_factory=dict)
    positions: dict[str, Annotated[int, Field(ge=1, le=1000, strict=True)]] = Field(default_factory=dict)
    rules: _Rules = _Rules()


def is_centre_file(path: Path) -> bool:
    """Tell a centre's file from a plain catalogue, which has no TOML tables."""
    document = parse_toml(path)
    return any(isinstance(document.get(key), dict) for key in _File.model_fields)


def own_blocks(path: Path | None) -> OwnBlocks:
    """The blocks that a centre's file names, if the file is one."""
    if path is None or not is_centre_file(path):
        return NO_BLOCKS
    file = read_document(path, _File)
    blocks = {block for sector in file.sectors.values() for block in sector.blocks}
    return OwnBlocks(tuple(sorted(blocks)), file.name.strip())


def read_centre_file(path: Path, airspace: BlockedAirspace) -> DeclaredAirspace:
    file, block_map = read_document(path, _File), airspace.blocks
    for name in (file.name, *file.sectors, *file.configurations):
        if name.strip() != plain_text(name) or not name.isprintable():
            raise InputError(f"{path}: the name {quote(name)} is not plain, printable text")
    groupings = {
        name: read_grouping(name, sector.blocks, block_map, f"{path}: sector {quote(name)}")
        for name, sector in file.sectors.items()
    }
    for name, members in file.configurations.items():
        where = f"{path}: configuration {quote(name)}"
        check_name(name, where)
        _check_configuration(members, groupings, block_map, where)
    if not file.configurations:
        check_cover(list(groupings.values()), block_map, str(path), "sector")
    rules = Rules(
        file.name.strip(),
        tuple(file.sectors),
        {name: tuple(members) for name, members in file.configurations.items()},
        _roster(file.positions, path),
        **file.rules.model_dump(),
    )
    capacities = {name: Capacity(sector.capacity, sector.occupancy) for name, sector in file.sectors.items()}
    name = rules.code or airspace.name
    return DeclaredAirspace(name, airspace.volumes, block_map, groupings, capacities, rules=rules)


def _check_configuration(
    members: list[str], sectors: Mapping[str, frozenset[int]], block_map: BlockMap, where: str
) -> None:
    for member in members:
        if member not in sectors:
            raise InputError(f"{where} names the sector {quote(member)}, which [sectors] does not have")
    for block, name in enumerate(block_map.names):
        holders = [member for member in members if block in sectors[member]]
        if not holders:
            raise InputError(f"{where} misses the block {quote(name)}")
        if len(holders) > 1:
            twice = " and ".join(map(quote, holders[:2]))
            raise InputError(f"{where} has the block {quote(name)} twice, in {twice}")


def _roster(positions: Mapping[str, int], path: Path) -> tuple[tuple[float, int], ...]:
    roster: dict[float, int] = {}
    for time, count in positions.items():
        if not (clock := _TIME_OF_DAY.fullmatch(time)):
            raise InputError(f'{path}: positions: {quote(time)} is not a time of day such as "05:30"')
        if roster.setdefault(int(clock[1]) * HOUR + int(clock[2]) * MINUTE, count) != count:
            raise InputError(f"{path}: positions: {quote(time)} is given twice")
    return tuple(sorted(roster.items()))
