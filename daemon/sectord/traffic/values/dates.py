"""Dates with a time of day, in the spellings that spreadsheets and people use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Bools, Floats
from sectord.errors import InputError
from sectord.formats.zones import ZONE_WORDS
from sectord.traffic.tables.table import Column
from sectord.traffic.values.numbers import parse_numbers, to_bools, to_floats
from sectord.windows import DAY, HOUR, MINUTE, parse_time

NO_DATE = parse_time("1900-01-01")
"""The day of a time that has none. Spreadsheets and pandas give it this one, or one just before."""

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Dates and times without their marks, and times of day.
_REWRITTEN = (
    (r"^((?:19|20)\d\d)(\d\d)(\d\d)[t ]?(\d\d):?(\d\d):?(\d\d)", r"\1-\2-\3 \4:\5:\6"),
    (r"^((?:19|20)\d\d)(\d\d)(\d\d) ", r"\1-\2-\3 "),
    (r"^([01]\d|2[0-3])([0-5]\d)([0-5]\d)$", r"\1:\2:\3"),
    (r"^([01]?\d|2[0-3])([0-5]\d)([acez]?)$", r"\1:\2\3"),
    (r"^(?:\d days?,? )?(\d\d?:)", r"1900-01-01 \1"),
)
_DATE_AND_TIME = (
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
    r"(?P<first>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<second>\d\d?|[a-z]{3,9})[-/., ]+(?P<third>\d{1,4})"
    r"[t ,_]+(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<seconds>(?:[0-5]\d|60)(?:[.,]\d+)?))?"
    r" *(?:[ace]$)?"  # The Network Manager's mark for actual, calculated or estimated.
    r"(?P<half>am|pm)? *(?P<utc>z|utc|gmt)?"
    r" *(?:(?P<sign>[+-])(?P<ahead>[01]?\d)(?::?(?P<ahead_minutes>[0-5]\d))?)?"
    rf" *[(\[]?(?P<zone>{'|'.join(ZONE_WORDS)}|[a-z]+/[a-z_/-]+)?[)\]]?$"
)


@dataclass(frozen=True)
class Dates:
    """What the clock showed, in seconds since 1970 or NaN, and how far it was ahead of UTC, or NaN."""

    shown: Floats
    ahead: Floats
    spelling: str
    zones: Column | None = None
    """The zone that each cell names in words, if any does."""
    undated: Bools | None = None
    """Which cells are only a time of day, if any is."""


def parse_dates(cells: Column, order: str | None, cite: Callable[[int], str]) -> Dates:
    """Read tidy cells. `order` is that of day and month, if it is known; `cite` names a cell in an error."""
    for pattern, replacement in _REWRITTEN:
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    found = pc.extract_regex(cells, _DATE_AND_TIME)
    part = {field.name: pc.struct_field(found, field.name) for field in found.type}
    first, second, third = (parse_numbers(part[name]) for name in ("first", "second", "third"))
    year_first = to_floats(pc.binary_length(part["first"])) == 4
    year_first &= ~np.isnan(first)
    named_first, named_second = _month_numbers(part["first"]), _month_numbers(part["second"])

    numeric = ~year_first & ~np.isnan(first + second)
    if numeric.any():
        dotted = bool(to_bools(pc.equal(part["mark"], "."))[numeric].all())
        order = _settle_order(np.where(numeric, [first, second, third], np.nan), order, dotted, cite)
    month_first = ~np.isnan(named_first) | (numeric & (order == "month-first"))
    month = np.where(month_first, np.fmax(first, named_first), np.fmax(second, named_second))
    day = np.select([year_first, month_first], [third, second], first)
    year = np.where(year_first, first, np.where(third < 100, full_year(third), third))
    shown = days_since_1970(year, month, day) * DAY + _time_of_day(part, np.where(year == 1900, 2 * DAY, DAY))
    zones = part["zone"].fill_null("") if pc.any(pc.not_equal(part["zone"], "")).as_py() else None
    return Dates(shown, _ahead_of_utc(part), f"{order} dates" if numeric.any() else "dates", zones)


def days_since_1970(year: Floats, month: Floats, day: Floats) -> Floats:
    """NaN for a date that the calendar does not have."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    begins, ends = ((months + later).astype("datetime64[D]").astype(np.int64) for later in (0, 1))
    return np.where(valid & (day <= ends - begins), begins + day - 1, np.nan)


def full_year(two_digits: Floats) -> Floats:
    return np.where(two_digits < 70, 2000 + two_digits, 1900 + two_digits)


def _settle_order(numbers: Floats, order: str | None, dotted: bool, cite: Callable[[int], str]) -> str:
    first, second, third = numbers
    proofs: dict[str, Bools] = {"day-first": first > 12, "month-first": second > 12}
    proven = [name for name, proof in proofs.items() if proof.any()]
    if order is None and (dotted or not (third < 100).any()):  # 18-08-01 could also begin with its year.
        if proven:
            order = max(proven, key=lambda name: proofs[name].sum())
        elif dotted or not (np.abs(first - second) > 0).any():
            order = "day-first"
    if order is None:
        raise InputError(
            f"{cite(int(np.nanargmax(np.abs(first - second))))}, and the file does not settle which is the "
            'day and which the month; set input.date_order to "day-first" or "month-first"'
        )
    if contrary := next((name for name in proven if name != order), None):
        raise InputError(
            f"{cite(int(proofs[contrary].argmax()))}, which is not {order} as the other dates or "
            "input.date_order have it"
        )
    return order


def _month_numbers(cells: Column) -> Floats:
    return to_floats(pc.index_in(pc.utf8_slice_codeunits(cells, 0, 3), pa.array(_MONTHS))) + 1


def _time_of_day(part: dict[str, Column], most: Floats) -> Floats:
    hour, minute, seconds = (parse_numbers(part[name]) for name in ("hour", "minute", "seconds"))
    morning, afternoon = (to_bools(pc.equal(part["half"], half)) for half in ("am", "pm"))
    hour = np.where(morning | afternoon, np.where(hour <= 12, hour % 12 + 12 * afternoon, np.nan), hour)
    elapsed = hour * HOUR + minute * MINUTE + np.nan_to_num(seconds)
    return np.where(elapsed <= most, elapsed, np.nan)


def _ahead_of_utc(part: dict[str, Column]) -> Floats:
    ahead = parse_numbers(part["ahead"]) * HOUR + np.nan_to_num(parse_numbers(part["ahead_minutes"])) * MINUTE
    ahead = np.where(to_bools(pc.equal(part["sign"], "-")), -ahead, ahead)
    return np.where(np.isnan(ahead) & to_bools(pc.not_equal(part["utc"], "")), 0, ahead)
