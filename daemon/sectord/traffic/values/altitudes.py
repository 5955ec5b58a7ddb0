"""Altitudes and their unit. Where the unit is in doubt we ask: a wrong one gives a confident, wrong plan."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import quote, simplify
from sectord.settings.input import FEET_PER_UNIT, UNITS_BY_WORD, HeightUnit, InputSettings
from sectord.traffic.points import Points
from sectord.traffic.reading import Tally
from sectord.traffic.tables.columns import stated_unit
from sectord.traffic.tables.table import Table
from sectord.traffic.values import numbers
from sectord.windows import HOUR

LOWEST_FT, HIGHEST_FT = -5_000.0, 70_000.0

_CRUISE_FROM_M, _CRUISE_TO_M = 6_000.0, 16_000.0
_CRUISE_KNOTS = 360.0
_OPENSKY_COLUMNS = ("baroaltitude", "geoaltitude")
_WITH_UNIT = r"^(?P<before>fl)? *(?P<number>.*?) *(?P<after>[a-z]*)$"
_IN_WORDS = {"ft": "feet", "m": "metres", "FL": "flight levels"}


@dataclass(frozen=True)
class Altitudes:
    """The numbers in a column of altitudes, and the unit that the file states for them."""

    numbers: Floats
    stated: HeightUnit | None


def read_altitudes(table: Table, tally: Tally) -> Altitudes:
    stated = table.altitude_unit or stated_unit(table.names["altitude"])
    decimal_comma = numbers.has_decimal_comma(table)
    if not decimal_comma and (plain := numbers.plain_numbers(table.columns["altitude"])) is not None:
        return Altitudes(plain, stated)

    distinct = pc.dictionary_encode(numbers.as_text(table, "altitude").combine_chunks())
    cells, rows = numbers.tidy(distinct.dictionary), distinct.indices.to_numpy()
    before, number, after = pc.extract_regex(cells, _WITH_UNIT).flatten()
    values = numbers.parse_numbers(numbers.ungroup(number, decimal_comma))
    words = pc.binary_join_element_wise(before, after, "")
    values[~numbers.to_bools(pc.is_in(words, pa.array(["", *UNITS_BY_WORD])))] = np.nan
    table.note_unreadable("altitude", (np.isnan(values) & ~numbers.is_blank(cells))[rows], "a number", tally)
    units = [UNITS_BY_WORD.get(word, stated) for word in words.filter(~np.isnan(values)).to_pylist()]
    if len(set(units)) <= 1:
        return Altitudes(values[rows], units[0] if units else stated)
    # Charts give low altitudes in bare feet and high ones as flight levels. Metres leave bare numbers open.
    if "m" in units and None in units:
        raise InputError(
            f"{table.file}: some of {quote(table.names['altitude'])} have a unit and some have none"
        )
    values[~np.isnan(values)] *= [FEET_PER_UNIT[unit or "ft"] for unit in units]
    return Altitudes(values[rows], "ft")


def settle_unit(
    table: Table, points: Points, stated: HeightUnit | None, settings: InputSettings
) -> HeightUnit:
    """The unit of `points.altitude`, which are still the file's own numbers."""
    column = table.names["altitude"]
    values = points.altitude[(points.altitude > 0) & (points.altitude <= HIGHEST_FT)]
    if len(values) == 0:
        return stated or settings.altitude_unit or "ft"
    if stated and _can_be(values, stated):
        return stated
    if settings.altitude_unit:
        return settings.altitude_unit
    top = float(np.quantile(values, 0.99, method="higher"))
    if expected := stated or ("m" if simplify(column) in _OPENSKY_COLUMNS else None):
        if _can_be(values, expected):
            return expected
        doubt = f"too high for {_IN_WORDS[expected]}"
    elif top > _CRUISE_TO_M or _are_low_in_feet(column, values, top, points):
        return "ft"
    else:
        doubt = f"which could be feet or {'metres' if top > HIGHEST_FT / 100 else 'flight levels'}"
    raise InputError(
        f"{table.file}: the altitudes in {quote(column)} reach {top:g}, {doubt}; set input.altitude_unit to "
        '"ft", "m" or "FL" (flight levels), or call the column altitude_ft, altitude_m or flight_level'
    )


def to_feet(values: Floats, unit: HeightUnit) -> Floats:
    """Rounded, so that 10,668 m is FL350 and not a hair below it."""
    if unit == "ft":
        return values
    feet = np.clip(values, -1e9, 1e9) * FEET_PER_UNIT[unit]
    return np.round(feet, 0 if unit == "m" else 6)


def _can_be(values: Floats, unit: HeightUnit) -> bool:
    return bool(np.mean(values * FEET_PER_UNIT[unit] > HIGHEST_FT) < 0.25)


def _are_low_in_feet(column: str, values: Floats, top: float, points: Points) -> bool:
    """Whether numbers that stay low enough to be metres are feet all the same."""
    if top <= HIGHEST_FT / 100 or (top >= _CRUISE_FROM_M and _knots_above(points, 0.7 * top) > _CRUISE_KNOTS):
        return False
    # Transponders report in steps of 25 ft, and aircraft level off at whole hundreds.
    if _share_on_grid(values, 25, 0.01) > 0.9:
        return True
    return simplify(column) == "altitude" and _share_on_grid(values * FEET_PER_UNIT["m"], 25, 1.7) < 0.6


def _share_on_grid(values: Floats, step: float, tolerance: float) -> float:
    return float(np.mean(np.abs(values - step * np.round(values / step)) <= tolerance))


def _knots_above(points: Points, altitude: float) -> float:
    """The median speed of the legs that begin or end above an altitude."""
    rows = np.flatnonzero(
        np.isfinite(points.time) & np.isfinite(points.latitude) & np.isfinite(points.longitude)
    )
    rows = rows[np.lexsort((points.time[rows], points.flight[rows]))]
    first, second = rows[:-1], rows[1:]
    hours = (points.time[second] - points.time[first]) / HOUR
    high = np.fmax(points.altitude[first], points.altitude[second]) >= altitude
    legs = high & (points.flight[first] == points.flight[second]) & (hours > 0)
    return (
        float(np.median(points.distance_nm(first[legs], second[legs]) / hours[legs])) if legs.any() else 0.0
    )
