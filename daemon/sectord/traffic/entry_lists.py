"""Entry lists: a row for each flight and block. Ours names the block in a column, and NEST's in its name."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePath

import numpy as np
import pandas as pd
import pyarrow as pa

from sectord.arrays import Bools, Floats
from sectord.errors import InputError
from sectord.formats.text import plain_text, simplify
from sectord.formats.unpack import SPREADSHEET, Content
from sectord.formats.workbook import read_sheet
from sectord.settings.input import InputSettings
from sectord.traffic.flights import MAX_GAP_SECONDS, Flight, Traffic
from sectord.traffic.reading import PointTally, Understood
from sectord.traffic.tables.columns import ColumnRoles
from sectord.traffic.tables.delimited import MAX_TITLE_LINES
from sectord.traffic.tables.rows import split_line
from sectord.traffic.tables.table import TrafficTable, check_rows
from sectord.traffic.tables.usual import usual_places
from sectord.traffic.values.names import read_names
from sectord.traffic.values.times import read_times
from sectord.traffic.zones import Zone, zone_in_name, zone_in_notes
from sectord.windows import DAY, HOUR

Row = tuple[str, str, float, float]
"""The flight, the block, the entry and the exit."""

_USUAL = {
    "block": ("block", "blockid", "blockname", "sector", "sectorid", "sectorname"),
    "entry": ("entry", "entrytime", "timeentry", "enter"),
    "exit": ("exit", "exittime", "timeexit"),
    "take_off": ("etot",),
}
_HEAD_BYTES = 1 << 14
_NEST_NAME = re.compile(r"EntryList_.*?Crossing_[A-Za-z]+_(.+?)_\d{4}_\d{4}", re.I)
_CLOCK = re.compile(r"\s*\d\d?:")
_EARLY_TAKE_OFF = 2 * HOUR
"""An entry that is further than this before the take-off is on the next day."""


@dataclass(frozen=True)
class EntryList:
    rows: list[Row]
    understood: Understood
    block: str | None
    """The block, if the file is the list of only one."""


@dataclass(frozen=True)
class Sheet:
    """The rows of an entry list as text, each with its number in the file."""

    name: str
    format: str
    encoding: str | None
    header: Sequence[str]
    places: dict[str, int]
    rows: Iterable[tuple[int, Sequence[str]]]
    zone: Zone | None = None


def sheet_of_text(content: Content, encoding: str, settings: InputSettings) -> Sheet | None:
    """None if it is no entry list."""
    lines = content.data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[: MAX_TITLE_LINES + 1]
    for number, line in enumerate(lines):
        for separator in ",;\t|" if "exit" in line.lower() else "":
            header = split_line(line, separator)
            if places := _find_columns(header, settings):
                rows = _split(content, separator, number + 1)
                zone = zone_in_notes(lines[:number])
                return Sheet(content.name, "CSV", encoding, header, places, rows, zone)
    return None


def sheet_of_workbook(content: Content, settings: InputSettings) -> Sheet:
    rows, titles = enumerate(read_sheet(content, settings.max_megabytes), 1), list[str]()
    for _, header in islice(rows, MAX_TITLE_LINES + 1):
        if places := _find_columns(header, settings):
            return Sheet(content.name, "Excel", None, header, places, rows, zone_in_notes(titles))
        titles.append(" ".join(header))
    raise InputError(
        f"{content.name}: {SPREADSHEET}, unless it is an entry list with a flight, entry and exit"
    )


def sheet_of_frame(frame: pd.DataFrame, name: str, settings: InputSettings) -> Sheet | None:
    header = [str(column) for column in frame.columns]
    if not (places := _find_columns(header, settings)):
        return None
    rows = (["" if pd.isna(cell) is True else str(cell) for cell in row] for row in frame.itertuples(False))
    return Sheet(name, "data frame", None, header, places, enumerate(rows, 1))


def read_entry_list(sheet: Sheet, block: str | None, settings: InputSettings, tally: PointTally) -> EntryList:
    """`block` is for a list that has no column of blocks. By default, the file's name tells."""
    table = _table_of(sheet, settings)
    flights = _filled_names(table, "flight_id")
    if "block" not in table.columns:
        block = block or _block_in_name(sheet.name)
    elif block is not None:
        raise InputError(f"{sheet.name}: it has a column of blocks, so no block can be given beside it")
    blocks = _filled_names(table, "block") if block is None else [block] * len(table)
    (enters, spelling), (leaves, _) = (_times(table, role, settings, tally) for role in ("entry", "exit"))
    undated = {role: _is_undated(table, role) for role in ("entry", "exit")}
    if "take_off" in table.columns and "date" in table.columns:  # NEST's date is that of the take-off.
        take_off, _ = _times(table, "take_off", settings, tally)
        enters = enters + DAY * (undated["entry"] & (enters < take_off - _EARLY_TAKE_OFF))
    past_midnight = undated["exit"] & ((leaves - enters) % DAY < DAY / 2)
    leaves = np.where(past_midnight, enters + (leaves - enters) % DAY, leaves)
    if (backwards := leaves < enters).any():
        raise InputError(f"{table.cite('exit', int(backwards.argmax()))}, which is before the entry")
    kind = f"entry list, as {sheet.format}"
    understood = Understood(sheet.name, kind, sheet.encoding, table.names, "", spelling)
    rows = list(zip(flights, blocks, enters.tolist(), leaves.tolist(), strict=True))
    return EntryList(rows, understood, block)


def flights_of(rows: Iterable[Row]) -> Traffic:
    """The rows of one id are one flight, until a block recurs after a long gap, as on the next day."""
    by_id: defaultdict[str, list[list[tuple[str, float, float]]]] = defaultdict(lambda: [[]])
    for flight_id, block, enter, leave in sorted(rows, key=lambda row: (row[2], row[0])):
        own = by_id[flight_id][-1]
        if any(block == row[0] for row in own) and enter - max(row[2] for row in own) > MAX_GAP_SECONDS:
            by_id[flight_id].append([])
        by_id[flight_id][-1].append((block, enter, leave))
    return Traffic.of(Flight.listed(flight_id, own) for flight_id, each in by_id.items() for own in each)


def _find_columns(header: Sequence[str], settings: InputSettings) -> dict[str, int]:
    """The place of each role, if this is the header of an entry list."""
    simple = [simplify(zone_in_name(name)[1]) for name in header]
    places = {
        role: found[0]
        for role, names in _USUAL.items()
        if (found := [simple.index(name) for name in names if name in simple])
    }
    if not {"entry", "exit"} <= places.keys():
        return {}
    tracks = ColumnRoles.of(header, settings.columns)
    ids = [tracks.places[role] for role in ("flight_id", "callsign") if role in tracks.places]
    if not ids or not tracks.missing:
        return {}
    dates = usual_places(header, "date")
    return {"flight_id": ids[0]} | places | ({"date": dates[0]} if dates else {})


def _split(content: Content, separator: str, skipped: int) -> Iterator[tuple[int, list[str]]]:
    lines = islice(io.StringIO(content.data.decode()), skipped, None)
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), skipped + 1
    try:
        for cells in reader:
            if any("\n" in cell and cell.count(separator) > 2 for cell in cells):
                raise csv.Error("a quote is never closed")
            yield line, cells
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{content.name}, line {line}: {error}") from None


def _table_of(sheet: Sheet, settings: InputSettings) -> TrafficTable:
    numbers: list[int] = []
    columns: dict[str, list[str]] = {role: [] for role in sheet.places}
    for number, cells in sheet.rows:
        check_rows(sheet.name, number - 1, settings)
        filled = [cell for cell in cells if cell.strip()]
        is_comment = len(filled) < len(sheet.places) and "".join(filled).startswith("#")
        if filled and not is_comment and list(cells) != list(sheet.header):
            numbers.append(number)
            for role, at in sheet.places.items():
                columns[role].append(cells[at] if at < len(cells) else "")
    return TrafficTable(
        sheet.name,
        sheet.format,
        {role: sheet.header[at].strip() for role, at in sheet.places.items()},
        {role: pa.chunked_array([cells], pa.string()) for role, cells in columns.items()},
        lambda role, row: f"{'line' if sheet.format == 'CSV' else 'row'} {numbers[row]}",
        zone=sheet.zone,
    )


def _filled_names(table: TrafficTable, role: str) -> list[str]:
    names, rows = read_names(table, role)
    if "" in names:
        raise InputError(
            f"{table.cite(role, int((rows == names.index('')).argmax()))}, where a name is needed"
        )
    return [names[row] for row in rows.tolist()]


def _times(table: TrafficTable, role: str, settings: InputSettings, tally: PointTally) -> tuple[Floats, str]:
    """Each row is a whole flight in a block, so none is dropped as dirt."""
    names, columns = table.names | {"timestamp": table.names[role]}, table.columns
    as_times = replace(table, names=names, columns=columns | {"timestamp": columns[role]})
    times, spelling = read_times(as_times, settings, tally)
    if (unread := np.isnan(times)).any():
        cell = table.cite(role, int(unread.argmax()))
        raise InputError(f"{cell}, not a date and time such as 2024-07-05T05:00:00Z")
    return times, spelling


def _is_undated(table: TrafficTable, role: str) -> Bools:
    return np.array([bool(_CLOCK.match(cell)) for cell in table.columns[role].to_pylist()], bool)


def _block_in_name(file: str) -> str:
    """As NEST names its lists, or else the name without its endings."""
    if named := _NEST_NAME.findall(file):
        return plain_text(named[-1])
    stem, dot, _ = PurePath(file.rpartition(" (")[2] if file.endswith(")") else file).name.partition(".")
    if not (stem and dot):
        raise InputError(f"{file}: the entry list has no column of blocks: give its `block`")
    return plain_text(stem)
