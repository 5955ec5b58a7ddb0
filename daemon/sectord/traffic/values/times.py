"""A column of times, as seconds since 1970 in UTC."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Floats, Ints
from sectord.errors import InputError
from sectord.formats.text import quote, simplify
from sectord.formats.zones import UTC, Zone, zone_in_cell, zone_in_name
from sectord.settings.input import InputSettings
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import Column, TrafficTable
from sectord.traffic.values import numbers
from sectord.traffic.values.dates import NO_DATE, Dates, parse_dates
from sectord.traffic.values.midnight import days_in_turn
from sectord.windows import DAY, HOUR, MINUTE, parse_time

_EXPECTED = "a date and time such as 2018-08-01T05:00:00Z, or seconds or milliseconds since 1970"
_DAY_ZERO, _LATEST = parse_time("1899-12-30"), parse_time("2200-01-01")
"""Spreadsheets count days from the first of these."""
# Within these years, the size of a number tells its unit, and no date in digits looks like one.
_EPOCH_FROM, _EPOCH_TO = parse_time("1990-01-01"), parse_time("2100-01-01")
_EPOCH_UNITS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_TICKS_PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}
_MOST_BEHIND = -10.5 * HOUR
"""Nearly all zones lie within a day from here: from Hawaii to New Zealand."""
_EARLY_TAKE_OFF = 2 * HOUR
"""An entry that is further than this before the take-off is on the next day."""
_ZONES_LISTED = 3


def read_times(
    table: TrafficTable, role: str, settings: InputSettings, tally: PointTally, entries: Dates | None = None
) -> tuple[Floats, Dates]:
    """The times, NaN where there is none, and how they were written. Exits go by their `entries`."""
    dates = _read_dates(table, role, settings, tally)
    if dates.undated is not None and entries is not None:
        if entries.undated is None:  # The quick way does not keep their offset from UTC.
            entries = _read_any_spelling(table, "entry", settings, PointTally())
        shown = dates.shown + np.where(dates.undated, DAY * np.round((entries.shown - dates.shown) / DAY), 0)
        has_zone = np.isfinite(dates.ahead).any() or dates.zones or zone_in_name(table.names[role])[0]
        dates = replace(dates if has_zone else entries, shown=shown)
    elif dates.undated is not None:
        dates = _with_dates(table, role, dates, settings, tally)
    times = dates.shown - dates.ahead
    if (zoneless := np.isnan(times) & ~np.isnan(dates.shown)).any():
        taken = []
        for stated, rows in _stated_zones(table, role, dates, np.flatnonzero(zoneless)):
            times[rows], words = _to_utc(table, role, rows, dates.shown[rows], stated, settings)
            taken.append(words)
        dates = replace(dates, spelling=f"{dates.spelling} {', '.join(taken[:_ZONES_LISTED])}")
    if "age" in table.columns:  # readsb's time is that of its snapshot, and the position is older.
        times -= np.nan_to_num(numbers.read_numbers(table, "age", tally), posinf=0, neginf=0).clip(0, HOUR)
    return times, dates


def _with_dates(
    table: TrafficTable, role: str, clocks: Dates, settings: InputSettings, tally: PointTally
) -> Dates:
    """Times of day get their date from another column, or else from the settings."""
    read = partial(_read_dates, table, settings=settings, tally=tally)
    if "local_time" in table.columns.keys() - {role} and zone_in_name(table.names.get("date", ""))[0] != UTC:
        # Local midnight is not that of UTC, so the local time gives the date, and the two give the offset.
        if (local := read("local_time")).undated is not None:
            local = _with_dates(table, "local_time", local, settings, tally)
        ahead = (local.shown - clocks.shown - _MOST_BEHIND) % DAY + _MOST_BEHIND
        ahead = np.where(np.isnan(local.ahead), ahead, local.ahead)
        return Dates(
            np.where(np.isnan(ahead), np.nan, local.shown),
            ahead,
            f"{local.spelling} and UTC",
            None,
            clocks.undated,
        )
    undated = np.asarray(clocks.undated)
    clock, days = np.where(undated, clocks.shown, np.nan), np.full(len(table), np.nan)
    if "date" in table.columns:
        days, clocks = (dates := read("date")).shown // DAY * DAY, replace(clocks, spelling=dates.spelling)
    if "take_off" in table.columns and "entry" not in simplify(table.names.get("date")):
        take_off = read("take_off").shown  # NEST's date is that of the take-off.
        take_off = np.where(take_off < 2 * DAY, days + take_off, take_off)
        days = np.where(np.isnan(days), take_off // DAY * DAY, days)
        days += DAY * (days + clock < take_off - _EARLY_TAKE_OFF)
    if "date" not in table.columns and np.isnan(days).all():
        advice = "a date and time; set input.date to the day on which the traffic begins, such as 2024-07-15"
        if settings.date is not None:
            days = parse_time(str(settings.date)) + DAY * days_in_turn(clock, table.file, tally)
        elif (undated | np.isnan(clocks.shown)).all():
            raise InputError(f"{table.cite(role, int(undated.argmax()))}, not {advice}")
        else:
            table.note_unreadable(role, undated, _EXPECTED, tally)
    return replace(clocks, shown=np.where(undated, days + clock, clocks.shown))


def _stated_zones(
    table: TrafficTable, role: str, dates: Dates, rows: Ints
) -> Iterator[tuple[Zone | None, Ints]]:
    """Some rows, by the zone that the file states for them. What stands closest to a time counts."""
    named = zone_in_name(table.names[role])[0] or zone_in_name(table.names.get("entry", ""))[0]
    named = UTC if _is_archive(table) and named is None else named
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
    table: TrafficTable, role: str, rows: Ints, shown: Floats, stated: Zone | None, settings: InputSettings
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
    cell = table.cite(role, int(rows[unclear.argmax()]))
    if zone.place and zone.ahead is None:
        raise InputError(
            f"{cell}, which clocks in {zone.text} skip or show twice; "
            "write the times with their offset from UTC"
        )
    if "time_zone" in settings.model_fields_set:
        return _to_utc(table, role, rows, shown, None, settings)
    raise InputError(
        f"{cell}, and the file's {quote(zone.text)} does not settle how far that is from UTC; "
        'set input.time_zone to a zone such as "Europe/Zurich" or "UTC"'
    )


def _read_dates(table: TrafficTable, role: str, settings: InputSettings, tally: PointTally) -> Dates:
    """A time of day is shown as the seconds since midnight."""
    dates = _read_quickly(table.columns[role]) or _read_any_spelling(table, role, settings, tally)
    shown = np.where((dates.shown >= _DAY_ZERO) & (dates.shown < _LATEST), dates.shown, np.nan)
    if not (undated := shown < NO_DATE + 2 * DAY).any():
        return replace(dates, shown=shown)
    clock = np.nan if role == "date" else np.where(shown < NO_DATE, shown % DAY, shown - NO_DATE)
    return replace(dates, shown=np.where(undated, clock, shown), undated=undated)


def _read_quickly(column: Column) -> Dates | None:
    """A column that is typed as times, or is all in ISO 8601, or is all counted from 1970."""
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


def _read_any_spelling(table: TrafficTable, role: str, settings: InputSettings, tally: PointTally) -> Dates:
    """The slow way, and so only once for each distinct cell."""
    distinct = pc.dictionary_encode(numbers.as_text(table, role).combine_chunks())
    cells, rows = numbers.tidy(distinct.dictionary), distinct.indices.to_numpy()
    timed = pc.replace_substring_regex(cells, "^[^:]+$", r"\0 00:00") if role == "date" else cells
    # EUROCONTROL's archive is day-first, unless a spreadsheet has rewritten its dates.
    as_archived = _is_archive(table) and pc.any(pc.match_substring_regex(cells, r"^\d\d-\d\d-\d{4} ")).as_py()
    order = "day-first" if as_archived else settings.date_order
    dates = parse_dates(timed, order, lambda at: table.cite(role, int((rows == at).argmax())))
    counts = numbers.parse_numbers(numbers.ungroup(cells, numbers.has_decimal_comma(table)))
    for each in (_from_epoch(counts), _from_day_numbers(numbers.parse_numbers(cells), role)):
        if (fits := ~np.isnan(each.shown)).any():
            shown, ahead = np.where(fits, each.shown, dates.shown), np.where(fits, each.ahead, dates.ahead)
            dates = Dates(shown, ahead, each.spelling, dates.zones)
    expected = "a date such as 2018-08-01" if role == "date" else _EXPECTED
    table.note_unreadable(role, (np.isnan(dates.shown) & ~numbers.is_blank(cells))[rows], expected, tally)
    zones = None if dates.zones is None else dates.zones.take(rows)
    return Dates(dates.shown[rows], dates.ahead[rows], dates.spelling, zones)


def _is_archive(table: TrafficTable) -> bool:
    names = set(map(simplify, table.names.values()))
    return "timeover" in names or {"ectrlid", "entrytime"} <= names


def _from_day_numbers(days: Floats, role: str) -> Dates:
    """As spreadsheets count. Times in whole or rounded days are more likely a count of something else."""
    shown = _DAY_ZERO + np.round(np.where((days >= 0) & (days < 1e6), days, np.nan) * DAY)
    fits = (days < 2) | ((shown >= _EPOCH_FROM) & (shown < _EPOCH_TO))
    is_exact = (days[fits].round(4) != days[fits]).any() or not (shown[fits] % MINUTE).any()
    fits &= role == "date" or bool((days[fits] % 1).any() and is_exact)
    return Dates(np.where(fits, shown, np.nan), np.array(np.nan), "a spreadsheet's days")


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
