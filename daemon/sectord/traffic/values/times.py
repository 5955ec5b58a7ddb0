"""The column of times, as seconds since 1970 in UTC."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Floats, Ints
from sectord.errors import InputError
from sectord.formats.text import quote, simplify
from sectord.settings.input import InputSettings
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import Column, TrafficTable
from sectord.traffic.values import numbers
from sectord.traffic.values.dates import Dates, parse_dates
from sectord.traffic.zones import UTC, Zone, zone_in_cell, zone_in_name
from sectord.windows import DAY, HOUR, parse_time

_EXPECTED = "a date and time such as 2018-08-01T05:00:00Z, or seconds or milliseconds since 1970"
_EARLIEST, _LATEST = parse_time("1900-01-01"), parse_time("2200-01-01")
# Within these years, the size of a number tells its unit, and no date in digits looks like one.
_EPOCH_FROM, _EPOCH_TO = parse_time("1990-01-01"), parse_time("2100-01-01")
_EPOCH_UNITS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_TICKS_PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}
_TIME_OF_DAY = r"^\s*\d\d?:"
_MOST_BEHIND = -10.5 * HOUR
"""Nearly all zones lie within a day from here: from Hawaii to New Zealand."""
_TRIAL_ROWS = 100
_ZONES_LISTED = 3


def read_times(table: TrafficTable, settings: InputSettings, tally: PointTally) -> tuple[Floats, str]:
    """The times, NaN where there is none, and in words how they were written."""
    dates = _read_dates(table, settings, tally)
    shown = np.where((dates.shown >= _EARLIEST) & (dates.shown < _LATEST), dates.shown, np.nan)
    times, spelling = shown - dates.ahead, dates.spelling
    if (zoneless := np.isnan(times) & ~np.isnan(shown)).any():
        taken = []
        for stated, rows in _stated_zones(table, dates, np.flatnonzero(zoneless)):
            times[rows], words = _to_utc(table, rows, shown[rows], stated, settings)
            taken.append(words)
        spelling = f"{spelling} {', '.join(taken[:_ZONES_LISTED])}"
    if "age" in table.columns:  # readsb's time is that of its snapshot, and the position is older.
        times -= np.nan_to_num(numbers.read_numbers(table, "age", tally), posinf=0, neginf=0).clip(0, HOUR)
    return times, spelling


def _stated_zones(table: TrafficTable, dates: Dates, rows: Ints) -> Iterator[tuple[Zone | None, Ints]]:
    """Some rows, by the zone that the file states for them. What stands closest to a time counts."""
    name = table.names["timestamp"]
    named = UTC if simplify(name) == "timeover" else zone_in_name(name)[0]
    dated = zone_in_name(table.names.get("date", ""))[0]
    clear = [zone for zone in (named, dated, table.zone) if zone and not zone.is_ambiguous]
    # A title that speaks of UTC does not say what `local` is in a column's name.
    general = named or dated or table.zone
    general = next((z for z in clear if z is general or z.ahead != 0), general)
    cells = dates.zones
    if cells is None and "zone" in table.columns and (named is None or named.is_ambiguous):
        cells = numbers.as_text(table, "zone").combine_chunks()
    if cells is None:
        yield general, rows
        return
    distinct = pc.dictionary_encode(cells.take(rows))
    for number, own in pd.Series(rows).groupby(distinct.indices.to_numpy()):
        yield zone_in_cell(distinct.dictionary[number].as_py()) or general, own.to_numpy()


def _to_utc(
    table: TrafficTable, rows: Ints, shown: Floats, stated: Zone | None, settings: InputSettings
) -> tuple[Floats, str]:
    """The setting is for times whose zone the file does not state, or not clearly."""
    if stated is None:
        zone = UTC if settings.time_zone == "UTC" else Zone(settings.time_zone, place=settings.time_zone)
        words = f"with no zone, taken as {zone.text}"
    else:
        zone, words = stated, f"in {stated.text}"
    times = zone.to_utc(shown)
    if not (unclear := np.isnan(times)).any():
        return times, words
    cell = table.cite("timestamp", int(rows[unclear.argmax()]))
    if zone.place and zone.ahead is None:
        raise InputError(
            f"{cell}, which clocks in {zone.text} skip or show twice; "
            "write the times with their offset from UTC"
        )
    if "time_zone" in settings.model_fields_set:
        return _to_utc(table, rows, shown, None, settings)
    raise InputError(
        f"{cell}, and the file's {quote(zone.text)} does not settle how far that is from UTC; "
        'set input.time_zone to a zone such as "Europe/Zurich" or "UTC"'
    )


def _read_dates(table: TrafficTable, settings: InputSettings, tally: PointTally) -> Dates:
    if "local_time" in table.columns and (clock := _bare_clock(table)) is not None:
        # Local midnight is not that of UTC, so the local time gives the date, and the two give the offset.
        names = table.names | {"timestamp": table.names["local_time"]}
        columns = table.columns | {"timestamp": table.columns["local_time"]}
        del columns["local_time"]
        local = replace(
            table,
            names=names,
            columns=columns,
            place=lambda role, row: table.place("local_time" if role == "timestamp" else role, row),
        )
        dates = _read_dates(local, settings, tally)
        ahead = (dates.shown - clock - _MOST_BEHIND) % DAY + _MOST_BEHIND
        shown = np.where(np.isnan(ahead) & np.isnan(dates.ahead), np.nan, dates.shown)
        return Dates(shown, np.where(np.isnan(dates.ahead), ahead, dates.ahead), f"{dates.spelling} and UTC")
    return _read_quickly(table) or _read_any_spelling(table, settings, tally)


def _bare_clock(table: TrafficTable) -> Floats | None:
    """The seconds since midnight, if the times in UTC have no date of their own."""
    if zone_in_name(table.names.get("date", ""))[0] == UTC:
        return None
    cells = numbers.as_text(table, "timestamp")
    if not pc.any(pc.match_substring_regex(cells[:_TRIAL_ROWS], _TIME_OF_DAY)).as_py():
        return None
    dated = pc.binary_join_element_wise("1970-01-01", numbers.tidy(cells.combine_chunks()), " ")
    return parse_dates(dated, None, lambda row: table.cite("timestamp", row)).shown


def _read_quickly(table: TrafficTable) -> Dates | None:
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


def _read_any_spelling(table: TrafficTable, settings: InputSettings, tally: PointTally) -> Dates:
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
    zones = None if written.zones is None else written.zones.take(rows)
    spelling = counted.spelling if is_counted.any() else written.spelling
    return Dates(shown[rows], np.where(is_counted, 0, written.ahead)[rows], spelling, zones)


def _with_date(table: TrafficTable) -> Column:
    """The times as text. One that is only a time of day gets its date from the column of dates."""
    times = numbers.as_text(table, "timestamp")
    if "date" not in table.columns:
        return times
    dates = pc.replace_substring_regex(numbers.as_text(table, "date"), r"[T ]00:00:00[.0]*$", "")
    undated = pc.match_substring_regex(times, _TIME_OF_DAY)
    return pc.if_else(undated, pc.binary_join_element_wise(dates, times, " "), times)


def _cite(table: TrafficTable, row: int) -> str:
    return table.cite("date" if "date" in table.columns else "timestamp", row)


def _date_order(table: TrafficTable, cells: Column, settings: InputSettings) -> str | None:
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
