"""What every format is first turned into."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from sectord.arrays import Bools
from sectord.errors import InputError, TooLargeError
from sectord.formats.text import quote
from sectord.formats.zones import Zone
from sectord.settings.input import HeightUnit, InputSettings
from sectord.traffic.reading import PointTally
from sectord.windows import Window

Column = Any
"""A chunked Arrow array. Arrow publishes no types."""

_FEW_BAD_ROWS = 2
_MOST_BAD_SHARE = 0.1


@dataclass(frozen=True)
class TrafficTable:
    """The columns of one file, by their role."""

    file: str
    format: str
    names: dict[str, str]
    columns: dict[str, Column]
    place: Callable[["TrafficTable", str, int], str] = lambda table, role, row: f"row {row + 1}"
    """Where a cell stands in the file."""
    altitude_unit: HeightUnit | None = None
    """The unit of altitudes, if the file states it apart from the column's name and cells."""
    zone: Zone | None = None
    """Likewise, the zone of its times."""
    has_other_messages: bool = False
    """Whether a row without a position is another kind of message, and not a point with a flaw."""
    encoding: str | None = None
    issued: float | None = None
    """When the forecast was issued, if the file says so."""
    period: Window | None = None
    """Likewise, what it covers."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def cite(self, role: str, row: int) -> str:
        """A cell and its place, to begin a message."""
        cell = self.columns[role].slice(row, 1).cast(pa.string())[0].as_py()
        return f"{self.file}, {self.place(self, role, row)}: {quote(self.names[role])} is {quote(cell)}"

    def where(self, kept: Column) -> "TrafficTable":
        return replace(self, columns={role: column.filter(kept) for role, column in self.columns.items()})

    def note_unreadable(self, role: str, unreadable: Bools, expected: str, tally: PointTally) -> None:
        """A few bad cells are dirt. Many are a spelling that we do not know, and stop the reading."""
        cell = self.cite(role, int(unreadable.argmax())) if unreadable.any() else None
        if cell and not any(told.startswith(cell) for told in tally.unreadable[-3:]):
            note_bad_rows(f"{cell}, not {expected}", int(np.count_nonzero(unreadable)), len(self), tally)


def note_bad_rows(complaint: str, bad: int, rows: int, tally: PointTally) -> None:
    if bad > max(_FEW_BAD_ROWS, _MOST_BAD_SHARE * rows):
        raise InputError(f"{complaint} ({bad:,} of {rows:,} rows are like it)")
    tally.unreadable.append(complaint)


def check_rows(file: str, rows: int, settings: InputSettings) -> None:
    if rows > settings.max_points:
        raise TooLargeError(f"{file}: more rows than the limit of {settings.max_points:,} (input.max_points)")


def column_of(values: Iterable[Any]) -> Column:
    """Python values as a column. If they are not all of one plain kind, it holds their text."""
    try:
        column = pa.array(values, from_pandas=True)
        if not (pa.types.is_nested(column.type) or pa.types.is_boolean(column.type)):
            return column if isinstance(column, pa.ChunkedArray) else pa.chunked_array([column])
    except (pa.ArrowException, ValueError, TypeError, OverflowError):
        pass
    texts = [None if pd.isna(v) is True else str(v).encode(errors="replace") for v in values]
    return pa.chunked_array([texts], pa.string())
