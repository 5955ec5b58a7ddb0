"""CSV and its kin, with whatever stands above the header."""

import re
from dataclasses import dataclass

import pyarrow.compute as pc

from sectord.errors import InputError
from sectord.formats.text import simplify
from sectord.formats.unpack import Content
from sectord.settings.input import UNITS_BY_WORD, HeightUnit, InputSettings
from sectord.traffic.reading import Tally
from sectord.traffic.tables.columns import POSITION_ROLES, Layout
from sectord.traffic.tables.rows import Rows, split_line
from sectord.traffic.tables.table import Table

MAX_TITLE_LINES = 100

_HEAD_BYTES = 1 << 17
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_SPACE_BEFORE_QUOTE = re.compile(rb'(?<=[,;|]) +(?="[^,;|\t\n"])')


@dataclass(frozen=True)
class _Header:
    line: int
    separator: str
    layout: Layout


def read_delimited(content: Content, settings: InputSettings, tally: Tally) -> Table:
    if _SPACE_BEFORE_QUOTE.search(content.data, 0, _HEAD_BYTES):
        content = Content(content.name, _SPACE_BEFORE_QUOTE.sub(b"", content.data))
    lines = content.data[:_HEAD_BYTES].split(b"\n", MAX_TITLE_LINES + 2)[:-1]
    header = _find_header(content.name, lines, settings)
    places = header.layout.places
    below = split_line(b"".join(lines[header.line + 1 : header.line + 2]).decode(), header.separator)
    unit = _unit_in_row(below, places)
    start = sum(len(line) + 1 for line in lines[: header.line + (2 if unit else 1)])
    width = len(header.layout.header)
    if len(below) > width and not "".join(below[width:]).strip():
        width = len(below)  # The rows end with a separator, and the header does not.
    rows = Rows(content, start, header.separator, width)
    columns = rows.read(places, optional=("waypoint",), tally=tally)

    # Files that were joined end to end repeat their header.
    repeated = pc.equal(columns["latitude"], header.layout.header[places["latitude"]])
    if pc.any(repeated).as_py():
        columns = {role: column.filter(pc.invert(repeated)) for role, column in columns.items()}
    return Table(
        content.name,
        f"CSV with {_SEPARATORS[header.separator]}",
        header.layout.names,
        columns,
        lambda role, row: rows.place_of(columns[role][row].as_py(), places[role]),
        unit,
    )


def _find_header(file: str, lines: list[bytes], settings: InputSettings) -> _Header:
    """The first line that names every column, or else the one that comes closest, for the message."""
    candidates = []
    for number, line in enumerate(lines[: MAX_TITLE_LINES + 1]):
        text = line.decode()
        for separator in filter(text.__contains__, _SEPARATORS):
            header = _Header(number, separator, Layout.of(split_line(text, separator), settings.columns))
            # Words with spaces between them are more likely a title that mentions the columns.
            if not header.layout.missing and separator != " ":
                header.layout.checked(file)
                return header
            candidates.append(header)
    if not candidates:
        raise InputError(f"{file}: not traffic in a known format: CSV, JSON, JSON Lines, Parquet or SO6")
    closest = min(candidates, key=lambda h: (len(h.layout.missing), h.separator == " ", h.line))
    closest.layout.checked(f"{file}, line {closest.line + 1}")
    return closest


def _unit_in_row(cells: list[str], places: dict[str, int]) -> HeightUnit | None:
    """The unit of altitudes, if this is a row of units."""
    if len(cells) <= max(places[role] for role in POSITION_ROLES):
        return None
    return UNITS_BY_WORD.get(simplify(cells[places["altitude"]]))
