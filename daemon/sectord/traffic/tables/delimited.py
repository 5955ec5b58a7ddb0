"""CSV and its kin, with whatever stands above the header."""

import re
from dataclasses import dataclass

import pyarrow.compute as pc

from sectord.errors import InputError
from sectord.formats.text import simplify
from sectord.formats.unpack import Content
from sectord.settings.input import UNITS_BY_WORD, HeightUnit, InputSettings
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.columns import ColumnRoles
from sectord.traffic.tables.rows import Rows, split_line
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.zones import zone_in_name, zone_in_notes

MAX_TITLE_LINES = 100

_HEAD_BYTES, _TAIL_BYTES = 1 << 17, 1 << 11
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_SPACE_BEFORE_QUOTE = re.compile(rb'(?<=[,;|]) +(?="[^,;|\t\n"])')


@dataclass(frozen=True)
class _Header:
    line: int
    separator: str
    layout: ColumnRoles


def read_delimited(content: Content, settings: InputSettings, tally: PointTally) -> TrafficTable:
    if _SPACE_BEFORE_QUOTE.search(content.data, 0, _HEAD_BYTES):
        content = Content(content.name, _SPACE_BEFORE_QUOTE.sub(b"", content.data))
    lines = content.data[:_HEAD_BYTES].split(b"\n", MAX_TITLE_LINES + 2)[:-1]
    header = _find_header(content.name, lines, settings)
    places = header.layout.places
    below = split_line(b"".join(lines[header.line + 1 : header.line + 2]).decode(), header.separator)
    unit = _unit_in_row(below, places)
    zone = zone_in_name(below[places["timestamp"]])[0] if unit else None
    zone = zone or zone_in_notes(_notes(content.data, lines, header))
    start = sum(len(line) + 1 for line in lines[: header.line + (2 if unit else 1)])
    width = len(header.layout.header)
    if len(below) > width and not "".join(below[width:]).strip():
        width = len(below)  # The rows end with a separator, and the header does not.
    rows = Rows(content, start, header.separator, width)
    columns = rows.read(places, optional=header.layout.optional, tally=tally)

    # Files that were joined end to end repeat their header.
    repeated = pc.equal(columns["altitude"], header.layout.header[places["altitude"]])
    if pc.any(repeated).as_py():
        columns = {role: column.filter(pc.invert(repeated)) for role, column in columns.items()}
    return TrafficTable(
        content.name,
        f"CSV with {_SEPARATORS[header.separator]}",
        header.layout.names,
        columns,
        lambda role, row: rows.place_of(columns[role][row].as_py(), places[role]),
        unit,
        zone,
    )


def _find_header(file: str, lines: list[bytes], settings: InputSettings) -> _Header:
    """The first line that names every column, or else the one that comes closest, for the message."""
    candidates = []
    for number, line in enumerate(lines[: MAX_TITLE_LINES + 1]):
        text = line.decode()
        for separator in filter(text.__contains__, _SEPARATORS):
            header = _Header(number, separator, ColumnRoles.of(split_line(text, separator), settings.columns))
            # Words with spaces between them are more likely a title that mentions the columns.
            if not header.layout.missing and separator != " ":
                header.layout.checked(file)
                return header
            candidates.append(header)
    if not candidates:
        raise InputError(f"{file}: not traffic in a known format: CSV, JSON, JSON Lines, Parquet, SBS or SO6")
    closest = min(candidates, key=lambda h: (len(h.layout.missing), h.separator == " ", h.line))
    closest.layout.checked(f"{file}, line {closest.line + 1}")
    return closest


def _notes(data: bytes, lines: list[bytes], header: _Header) -> list[str]:
    """The titles, and the comments among the first and the last rows."""
    rows = [*lines[header.line + 1 :], *data[-_TAIL_BYTES:].split(b"\n")[1:]]
    separator = header.separator.encode()
    comments = [row for row in rows if row.startswith(b"#") or separator not in row.rstrip(separator)]
    return [line.decode() for line in (*lines[: header.line], *comments)]


def _unit_in_row(cells: list[str], places: dict[str, int]) -> HeightUnit | None:
    """The unit of altitudes, if this is a row of units."""
    if len(cells) <= max(places["timestamp"], places["altitude"]):
        return None
    return UNITS_BY_WORD.get(simplify(cells[places["altitude"]]))
