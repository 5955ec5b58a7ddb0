"""The column of times, as seconds since 1970 in UTC."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import simplify
from sectord.settings.input import InputSettings
from sectord.traffic.reading import Tally
from sectord.traffic.tables.table import Column, Table
from sectord.traffic.values import numbers
from sectord.traffic.values.dates import Dates, parse_dates
from sectord.windows import parse_time

_EXPECTED = "a date and time such as 2018-08-01T05:00:00Z, or seconds or milliseconds since 1970"
_EARLIEST, _LATEST = parse_time("1900-01-01"), parse_time("2200-01-01")
# Within these years, the size of a number tells its unit, and no date in digits looks like one.
_EPOCH_FROM, _EPOCH_TO = parse_time("1990-01-01"), parse_time("2100-01-01")
_EPOCH_UNITS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_TICKS_PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}


def read_times(table: Table, settings: InputSettings, tally: Tally) -> tuple[Floats, str]:
    """The times, NaN where there is none, and in words how they were written."""
    dates = _read_quickly(table) or _read_any_spelling(table, settings, tally)
    shown = np.where((dates.shown >= _EARLIEST) & (dates.shown < _LATEST), dates.shown, np.nan)
    times = shown - dates.ahead
    zoneless = np.isnan(times) & ~np.isnan(shown)
    if not zoneless.any():
        return times, dates.spelling
    column = simplify(table.names["timestamp"])
    zone = "UTC" if "utc" in column or column == "timeover" else settings.time_zone
    times[zoneless] = _from_local(shown[zoneless], zone)
    if (unclear := zoneless & np.isnan(times)).any():
        raise InputError(
            f"{table.cite('timestamp', int(unclear.argmax()))}, which clocks in {zone} skip or show twice; "
            "write the times with their offset from UTC"
        )
    return times, f"{dates.spelling} with no zone, taken as {zone}"


def _read_quickly(table: Table) -> Dates | None:
    """A column that is typed as times, or is all in ISO 8601, or is all counted from 1970."""
    column = table.columns["timestamp"]
    if pa.types.is_timestamp(column.type):
        return _from_timestamps(column, "timestamps")
    if (counted := numbers.plain_numbers(column)) is not None:
        dates = _from_epoch(counted)
        return dates if (np.isnan(dates.shown) == np.isnan(counted)).all() else None
    if numbers.is_text(column.type):
        for zone in ("UTC", None):
            if (stamps := numbers.try_cast(column, pa.timestamp("us", zone))) is not None:
                return _from_timestamps(stamps, "ISO 8601")
    return None


def _read_any_spelling(table: Table, settings: InputSettings, tally: Tally) -> Dates:
    """The slow way, and so only once for each distinct cell."""
    distinct = pc.dictionary_encode(_with_date(table).combine_chunks())
    cells, rows = numbers.tidy(distinct.dictionary), distinct.indices.to_numpy()
    written = parse_dates(
        cells, _date_order(table, cells, settings), lambda at: _cite(table, int((rows == at).argmax()))
    )
    counted = _from_epoch(numbers.parse_numbers(numbers.ungroup(cells, numbers.has_decimal_comma(table))))
    is_counted = ~np.isnan(counted.shown)
    shown = np.where(is_counted, counted.shown, written.shown)
    table.note_unreadable("timestamp", (np.isnan(shown) & ~numbers.is_blank(cells))[rows], _EXPECTED, tally)
    spelling = counted.spelling if is_counted.any() else written.spelling
    return Dates(shown[rows], np.where(is_counted, 0, written.ahead)[rows], spelling)


def _with_date(table: Table) -> Column:
    """The times as text. One that is only a time of day gets its date from the column of dates."""
    times = numbers.as_text(table, "timestamp")
    if "date" not in table.columns:
        return times
    dates = pc.replace_substring_regex(numbers.as_text(table, "date"), r"[T ]00:00:00[.0]*$", "")
    undated = pc.match_substring_regex(times, r"^\s*\d\d?:")
    return pc.if_else(undated, pc.binary_join_element_wise(dates, times, " "), times)


def _cite(table: Table, row: int) -> str:
    return table.cite("date" if "date" in table.columns else "timestamp", row)


def _date_order(table: Table, cells: Column, settings: InputSettings) -> str | None:
    """EUROCONTROL's archive is day-first, unless a spreadsheet has rewritten its dates."""
    as_archived = pc.any(pc.match_substring_regex(cells, r"^\d\d-\d\d-\d{4} ")).as_py()
    if simplify(table.names["timestamp"]) == "timeover" and as_archived:
        return "day-first"
    return settings.date_order


def _from_timestamps(column: Column, spelling: str) -> Dates:
    shown = numbers.to_floats(column.cast(pa.int64())) / _TICKS_PER_SECOND[column.type.unit]
    return Dates(shown, np.array(0.0 if column.type.tz else np.nan), spelling)


def _from_epoch(counted: Floats) -> Dates:
    seconds, units = np.full(len(counted), np.nan), []
    for unit, per_second in _EPOCH_UNITS.items():
        fits = (counted >= _EPOCH_FROM * per_second) & (counted < _EPOCH_TO * per_second)
        if fits.any():
            np.divide(counted, per_second, out=seconds, where=fits)
            units.append(unit)
    return Dates(seconds, np.array(0.0), f"{' and '.join(units) or 'seconds'} since 1970")


def _from_local(shown: Floats, zone: str) -> Floats:
    if zone == "UTC":
        return shown
    whole = np.floor(shown)
    local = pd.DatetimeIndex(whole.astype(np.int64).astype("datetime64[s]"))
    moments = local.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    seconds: Floats = (moments - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy() + (shown - whole)
    return seconds
