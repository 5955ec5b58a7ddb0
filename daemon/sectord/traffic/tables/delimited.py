"""CSV and its kin, such as the sheets of a workbook, with whatever stands above the header."""

import re
from dataclasses import replace
from typing import NamedTuple

import pyarrow.compute as pc

from sectord.errors import InputError
from sectord.formats.cells import split_line
from sectord.formats.text import simplify
from sectord.formats.unpack import Content
from sectord.formats.workbook import read_sheets
from sectord.formats.zones import Zone, zone_in_name, zone_in_notes
from sectord.settings.input import UNITS_BY_WORD, HeightUnit, InputSettings
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.columns import ColumnRoles, NoTableError
from sectord.traffic.tables.rows import Rows
from sectord.traffic.tables.table import Column, TrafficTable

MAX_TITLE_LINES = 100

_HEAD_BYTES, _TAIL_BYTES = 1 << 17, 1 << 11
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_SPACE_BEFORE_QUOTE = re.compile(rb'(?<=[,;|]) +(?="[^,;|\t\n"])')
# A row that has times is that of a flight or a block with such a name.
_TOTALS = re.compile(rb"(?im)^[ ,;|\t\"]*(?:totals?|sum|summe|gesamt|count)\b(?!.*(\d:\d|\d{4}.+\d{4})).*")
_FORM_OF_TIMES = re.compile(r"hh:?mm|yyyy|iso ?8601|^\W*(?:s|sec|time|date ?time)\W*$", re.I)


class _Header(NamedTuple):
    line: int
    separator: str
    layout: ColumnRoles


def read_delimited(content: Content, settings: InputSettings, tally: PointTally) -> TrafficTable:
    if _SPACE_BEFORE_QUOTE.search(content.data, 0, _HEAD_BYTES):
        content = replace(content, data=_SPACE_BEFORE_QUOTE.sub(b"", content.data))
    lines = content.data[:_HEAD_BYTES].split(b"\n", MAX_TITLE_LINES + 2)[:-1]
    line, separator, layout = header = _find_header(content, lines, settings)
    below = split_line(b"".join(lines[line + 1 : line + 2]).decode(), separator)
    units = _row_of_units(below, layout)
    start = sum(len(each) + 1 for each in lines[: line + (2 if units else 1)])
    if totals := _TOTALS.search(data := content.data, max(start, len(data) - _TAIL_BYTES)):
        content = replace(content, data=data[: totals.start()] + _TOTALS.sub(b"", data[totals.start() :]))
    width = len(layout.header)
    if len(below) > width and not "".join(below[width:]).strip():
        width = len(below)  # The rows end with a separator, and the header does not.
    fields = {role: (layout.places[role], name) for role, name in layout.names.items()}
    kind = f"CSV with {_SEPARATORS[separator]}"
    table = Rows(content, start, separator, width).read(kind, fields, layout.optional, tally)
    if pc.any(no_rows := _headers_and_comments(table, layout)).as_py():
        table = table.where(pc.invert(no_rows))
    unit, zone = units or (None, None)
    return replace(table, altitude_unit=unit, zone=zone or zone_in_notes(_notes(content.data, lines, header)))


def read_workbook(content: Content, settings: InputSettings, tally: PointTally) -> list[TrafficTable]:
    """A table for each sheet that has one. The others are named in a warning."""
    tables, others = [], []
    for sheet, is_hidden in read_sheets(content, settings.max_megabytes):
        try:
            if is_hidden:
                raise NoTableError(f"{sheet.name}: the sheet is hidden, and so is not read")
            tables.append(replace(read_delimited(sheet, settings, tally), format="Excel"))
        except NoTableError as error:
            others.append((len(sheet.data), sheet.name, str(error)))
    if not tables:
        raise InputError(max(others)[2])
    if others:
        names = ", ".join(name for _, name, _ in others)
        tally.assumed.append(f"sheets that are hidden or lack a column of traffic are passed over: {names}")
    return tables if tables[1:] else [replace(tables[0], file=content.name)]


def _find_header(content: Content, lines: list[bytes], settings: InputSettings) -> _Header:
    """The first line that names every column, or else the one that comes closest, for the message."""
    candidates = []
    for number, line in enumerate(lines[: MAX_TITLE_LINES + 1]):
        text = line.decode()
        for separator in filter(text.__contains__, _SEPARATORS):
            header = _Header(number, separator, ColumnRoles.of(split_line(text, separator), settings.columns))
            # Words with spaces between them are more likely a title that mentions the columns.
            if not header.layout.missing and separator != " ":
                header.layout.checked(content.name)
                return header
            candidates.append(header)
    if not candidates:
        raise NoTableError(f"{content.name}: not traffic in a known format, as no line names its columns")
    closest = min(candidates, key=lambda h: (len(h.layout.missing), h.separator == " ", h.line))
    closest.layout.checked(f"{content.name}, {content.counted_in} {closest.line + 1}")
    return closest


def _notes(data: bytes, lines: list[bytes], header: _Header) -> list[str]:
    """The titles, and the comments among the first and the last rows."""
    rows = [*lines[header.line + 1 :], *data[-_TAIL_BYTES:].split(b"\n")[1:]]
    separator = header.separator.encode()
    comments = [row for row in rows if row.startswith(b"#") or separator not in row.rstrip(separator)]
    return [line.decode() for line in (*lines[: header.line], *comments)]


def _row_of_units(cells: list[str], layout: ColumnRoles) -> tuple[HeightUnit | None, Zone | None] | None:
    """The unit of altitudes and the zone of times, if this is such a row."""
    by_role = {role: cells[at] for role, at in layout.places.items() if at < len(cells)}
    unit = UNITS_BY_WORD.get(simplify(by_role.get("altitude", "")))
    zone, rest = zone_in_name(by_role.get(layout.needed[0], ""))
    is_form = _FORM_OF_TIMES.search(rest) or (zone and not any(map(str.isdigit, rest)))
    return (unit, zone) if unit or is_form else None


def _headers_and_comments(table: TrafficTable, layout: ColumnRoles) -> Column:
    """Files that were joined end to end repeat their header. Spreadsheets give a comment empty cells."""
    first, time = min(layout.places, key=layout.places.__getitem__), layout.needed[0]
    is_comment = pc.and_(pc.starts_with(table.columns[first], "#"), pc.equal(table.columns[time], ""))
    return pc.or_(pc.equal(table.columns[time], layout.header[layout.places[time]]), is_comment)
