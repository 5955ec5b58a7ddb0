"""The column of altitudes, and reports from the ground."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Bools, Floats
from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.settings.input import FEET_PER_UNIT, UNITS_BY_WORD, HeightUnit
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.tables.usual import stated_unit
from sectord.traffic.values import numbers

_WITH_UNIT = r"^(?P<before>fl)? *(?P<number>.*?) *(?P<after>[a-z]*)$"
_GROUND = ("ground", "gnd", "grnd")
_YES = ("true", "t", "yes", "y", "1", "1.0", "-1", "wahr", "vrai", *_GROUND)


@dataclass(frozen=True)
class Altitudes:
    """The numbers in a column of altitudes, and the unit that the file states for them."""

    numbers: Floats
    stated: HeightUnit | None
    on_ground: Bools | None = None
    """Which cells have a word for the ground instead."""


def read_altitudes(table: TrafficTable, tally: PointTally) -> Altitudes:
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
    ground = numbers.to_bools(pc.is_in(cells, pa.array(_GROUND)))
    on_ground = ground[rows] if ground.any() else None
    unreadable = np.isnan(values) & ~numbers.is_blank(cells) & ~ground
    table.note_unreadable("altitude", unreadable[rows], "a number", tally)
    units = [UNITS_BY_WORD.get(word, stated) for word in words.filter(~np.isnan(values)).to_pylist()]
    if len(set(units)) <= 1:
        return Altitudes(values[rows], units[0] if units else stated, on_ground)
    # Charts give low altitudes in bare feet and high ones as flight levels. Metres leave bare numbers open.
    if "m" in units and None in units:
        raise InputError(
            f"{table.file}: some of {quote(table.names['altitude'])} have a unit and some have none"
        )
    values[~np.isnan(values)] *= [FEET_PER_UNIT[unit or "ft"] for unit in units]
    return Altitudes(values[rows], "ft", on_ground)


def read_on_ground(table: TrafficTable, altitudes: Altitudes) -> Bools | None:
    """Which rows say that they are on the ground, by a flag or in place of an altitude."""
    if "on_ground" not in table.columns:
        return altitudes.on_ground
    cells = numbers.as_text(table, "on_ground")
    distinct = pc.unique(cells)
    flagged = numbers.to_bools(
        pc.is_in(cells, distinct.filter(pc.is_in(numbers.tidy(distinct), pa.array(_YES))))
    )
    return flagged if altitudes.on_ground is None else flagged | altitudes.on_ground
