"""Numbers, with either decimal mark and with or without marks between thousands."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sectord.arrays import Bools, Floats
from sectord.errors import InputError
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import Column, TrafficTable

_TRIAL_ROWS = 100
_NUMBER = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,3})?$"
_BLANKS = ("", "-", "?", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n")


def read_numbers(table: TrafficTable, role: str, tally: PointTally) -> Floats:
    """A column in which no number reaches a thousand, or none is written with marks between thousands."""
    numbers = plain_numbers(table.columns[role])
    if numbers is None:
        cells = tidy(as_text(table, role))
        numbers = parse_numbers(pc.utf8_rtrim(cells, "°"))
        table.note_unreadable(role, np.isnan(numbers) & ~is_blank(cells), "a decimal number", tally)
    return numbers


def plain_numbers(column: Column) -> Floats | None:
    """The quick way, for a column of numbers, or of text that is all numbers as programs write them."""
    kinds = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_null, is_text)
    numbers = try_cast(column, pa.float64()) if any(kind(column.type) for kind in kinds) else None
    return None if numbers is None else to_floats(numbers)


def parse_numbers(cells: Column) -> Floats:
    """Tidy cells as numbers, or NaN. A comma is a decimal mark."""
    cells = pc.replace_substring(cells, ",", ".")
    return to_floats(pc.if_else(pc.match_substring_regex(cells, _NUMBER), cells, None).cast(pa.float64()))


def ungroup(cells: Column, decimal_comma: bool) -> Column:
    """Tidy cells without the marks between their thousands: 35,000 or 35 000, or 35.000 beside 47,5."""
    marks = "[. '\u2019]" if decimal_comma else "[, '\u2019]"
    grouped = pc.match_substring_regex(cells, rf"^[+-]?[1-9][0-9]{{0,2}}({marks}[0-9]{{3}})+([.,][0-9]*)?$")
    return pc.if_else(grouped, pc.replace_substring_regex(cells, marks, ""), cells)


def has_decimal_comma(table: TrafficTable) -> bool:
    """Positions settle the decimal mark, because they have no thousands."""
    positions = [table.columns[role] for role in ("latitude", "longitude") if role in table.columns]
    return any(is_text(column.type) and _has_comma(column) for column in positions)


def _has_comma(column: Column) -> bool:
    """A look at the bytes is far quicker than one at each cell, but may see cells that were sliced off."""
    texts = (chunk.buffers()[2] for chunk in column.chunks)
    in_bytes = any(text is not None and b"," in text.to_pybytes() for text in texts)
    return in_bytes and bool(pc.any(pc.match_substring(column, ",")).as_py())


def try_cast(column: Column, kind: pa.DataType) -> Column | None:
    """A column as another type, if every cell that is not empty converts."""
    try:
        if is_text(column.type):
            column[:_TRIAL_ROWS].filter(pc.not_equal(column[:_TRIAL_ROWS], "")).cast(kind)  # Failing is slow.
            if pc.any(empty := pc.equal(column, "")).as_py():
                column = pc.if_else(empty, None, column)
        return column.cast(kind, safe=False)
    except pa.ArrowException:
        return None


def as_text(table: TrafficTable, role: str) -> Column:
    """A column as text, in which what is missing is empty."""
    column = table.columns[role]
    try:
        return column.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        raise InputError(f"{table.file}: {table.names[role]!r} holds neither numbers nor text") from None


def tidy(cells: Column) -> Column:
    """Text without padding, capitals, or the typographer's forms of digits, spaces and the minus sign."""
    if not pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        cells = pc.replace_substring(pc.utf8_normalize(cells, "NFKC"), "\u2212", "-")
    return pc.ascii_lower(pc.ascii_trim_whitespace(cells))


def is_blank(cells: Column) -> Bools:
    """Which tidy cells say that there is no value."""
    return to_bools(pc.is_in(cells, pa.array(_BLANKS)))


def is_text(kind: pa.DataType) -> bool:
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))


def to_floats(column: Column) -> Floats:
    """A copy that shares nothing with the user's data frame. What is missing is NaN."""
    return np.array(column.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False), np.float64)


def to_bools(column: Column) -> Bools:
    return np.asarray(column.fill_null(False).to_numpy(zero_copy_only=False), bool)
