"""What NEST knows of Europe's centres: groups of sectors, configurations, and a table of capacities."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sectord.airspace.features import MAX_MEGABYTES
from sectord.errors import InputError
from sectord.formats.cells import read_cells
from sectord.formats.text import quote, simplify, to_utf8
from sectord.formats.unpack import Content, Unpacker
from sectord.formats.workbook import read_sheets

ELEMENTARY, COLLAPSED = "ES", "CS"
NUMBER = re.compile(r"\d{1,6}(?:[.,]\d+)?(?:[eE][-+]?\d\d?)?")
_HEAD_LINES = 100

_Lines = list[tuple[str, list[str]]]
"""The place and the cells of each."""


class Group(NamedTuple):
    place: str
    declared: int
    members: list[tuple[str, str]]
    """The name and the kind of each."""


@dataclass
class NestTables:
    groups: dict[str, dict[str, Group]] = field(default_factory=lambda: defaultdict(dict))
    """By name, and then by kind."""
    configurations: dict[str, dict[str, list[str]]] = field(default_factory=lambda: defaultdict(dict))
    """The sectors of each, by centre and name."""
    capacities: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    """For each sector in capitals, the cells that state its capacity, each with its place."""


def read_tables(paths: Iterable[Path], encoding: str | None) -> NestTables:
    """The files are known by their content."""
    tables = NestTables()
    for text in _texts(paths, encoding):
        lines = list(read_cells(text))
        head = [cells for _, cells in lines[:_HEAD_LINES]]
        if any(cells[0] == "A" and len(cells) == 5 and cells[3].isalpha() for cells in head[:2]):
            _add_groups(tables, lines)
        elif columns := _capacity_columns(head):
            _add_capacities(tables, lines, *columns)
        elif 2 * sum(len(cells) == 3 for cells in head) > len(head):
            _add_configurations(tables, lines)
        else:
            raise InputError(f"{text.name}: neither NEST's .spc or .cfg, nor a table of Sector and Capacity")
    for kind, found in (
        ("NEST's .spc, with the collapsed sectors", tables.groups),
        ("NEST's .cfg, with the configurations", tables.configurations),
        ("a table with the columns Sector and Capacity", tables.capacities),
    ):
        if not found:
            raise InputError(f"one more file is needed: {kind}")
    return tables


def _texts(paths: Iterable[Path], encoding: str | None) -> Iterator[Content]:
    unpacker = Unpacker(MAX_MEGABYTES)
    for content in (content for path in paths for content in unpacker.open(path)):
        if content.is_workbook:
            yield from (sheet for sheet, is_hidden in read_sheets(content, MAX_MEGABYTES) if not is_hidden)
        else:
            yield to_utf8(content, encoding)[0]


def _add_groups(tables: NestTables, lines: _Lines) -> None:
    group = None
    for place, cells in lines:
        match cells:
            case ["A", name, _, kind, count] if re.fullmatch(r"\d{1,6}", count):
                group = tables.groups[name][kind] = Group(place, int(count), [])
            case ["S", name, kind, *_] if group:
                group.members.append((name, kind))
            case [_] if not group:  # the count of groups
                pass
            case _:
                raise InputError(f"{place}: {quote(';'.join(cells))} is neither a group nor a member of one")


def _add_configurations(tables: NestTables, lines: _Lines) -> None:
    for number, (place, cells) in enumerate(lines):
        if len(cells) == 3 and all(cells):
            tables.configurations[cells[0]].setdefault(cells[1], []).append(cells[2])
        elif number or len(cells) > 1:  # The first line may be a count or a title.
            raise InputError(
                f"{place}: {quote(';'.join(cells))} is not a centre, a configuration and a sector"
            )


def _capacity_columns(head: list[list[str]]) -> tuple[int, int] | None:
    """The places of the sector and of its capacity: as a header names them, or those of a bare table."""
    for names in ([simplify(cell) for cell in cells] for cells in head):
        sectors = [at for at, name in enumerate(names) if name.startswith(("sector", "airspace", "name"))]
        capacities = [at for at, name in enumerate(names) if "capacity" in name]
        if len(capacities) == 1 and (sector := next((at for at in sectors if at != capacities[0]), -1)) >= 0:
            return sector, capacities[0]
    pairs = sum(len(cells) == 2 and bool(NUMBER.fullmatch(cells[1])) for cells in head)
    return (0, 1) if pairs and 2 * pairs >= len(head) else None


def _add_capacities(tables: NestTables, lines: _Lines, sector: int, capacity: int) -> None:
    for place, cells in lines:
        if len(cells) > max(sector, capacity) and cells[capacity]:
            tables.capacities[cells[sector].upper()].setdefault(cells[capacity], place)
