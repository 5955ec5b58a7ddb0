"""Excel workbooks, as a CSV for each sheet."""

import csv
import fnmatch
import io
import re
import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cache
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from sectord.errors import InputError, TooLargeError
from sectord.formats.text import plain_text
from sectord.formats.unpack import MEGABYTE, Content
from sectord.windows import MINUTE

MAX_ROWS = 1_048_576
"""Excel's own limit for a sheet. Ours is for all sheets together."""
NO_VALUE = "a formula that was saved without its value"
"""The text of such a cell."""

_MOST_COLUMNS = 200
_FIRST_DAYS = timedelta(days=3)
_HEAD_BYTES = 1 << 16
_BEFORE_CELLS = re.compile(rb"(?=<(?:\w+:)?sheetData\b)")
_FORMULA_ALONE = re.compile(rb"<(?:/(?:\w++:)?f\s*+|(?:\w++:)?f(?:\s[^<]*)?/)>(?!\s*+<(?:\w++:)?v>[^<])")
"""The end of a formula, with no value after it."""
_DIMENSION = b'<dimension xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ref="A1"/>'

_Rows = list[list[str]]


def read_sheets(content: Content, max_megabytes: float) -> list[tuple[Content, bool]]:
    """Each sheet that is not empty, with a line for each row, and whether it is hidden."""
    sheets: list[tuple[str, _Rows, bool]] = []
    count = size = 0
    with _blamed(content.name):
        for sheet, rows in _sheets(content):
            own: _Rows = []
            for row in rows:
                # One text can stand in any number of cells, and be in the file only once.
                count, size = count + 1, size + sum(map(len, row))
                _check_limits(content.name, count, size, max_megabytes)
                own.append(row if any(row) else [])
            if any(own):
                sheets.append((plain_text(sheet.title), own, sheet.sheet_state != "visible"))
    if not sheets:
        raise InputError(f"{content.name}: the workbook is empty")
    return [
        (Content(f"{content.name} ({title})" if sheets[1:] else content.name, _as_csv(rows), "row"), hidden)
        for title, rows, hidden in sheets
    ]


def _check_limits(file: str, rows: int, size: int, max_megabytes: float) -> None:
    if rows > MAX_ROWS:
        raise TooLargeError(f"{file}: the workbook has a row beyond the limit of {MAX_ROWS:,} rows")
    if size > max_megabytes * MEGABYTE:
        raise TooLargeError(f"{file}: its cells hold more than input.max_megabytes ({max_megabytes:g})")


def _as_csv(rows: _Rows) -> bytes:
    text, width = io.StringIO(), max(map(len, rows))
    csv.writer(text, lineterminator="\n").writerows(row and row + [""] * (width - len(row)) for row in rows)
    return text.getvalue().encode(errors="replace")


@contextmanager
def _blamed(file: str) -> Iterator[None]:
    from defusedxml import DefusedXmlException  # openpyxl parses with this wherever it is installed

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are of no interest
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        if isinstance(error.__cause__ or error, DefusedXmlException):
            raise InputError(f"{file}: the workbook declares XML entities, which are refused") from None
        raise InputError(f"{file}: the workbook is damaged or cut short ({str(error)[:200]!a})") from None


def _sheets(content: Content) -> Iterator[tuple[Any, Iterator[list[str]]]]:
    import openpyxl  # slow to import, and seldom needed

    data, has_values = _with_dimensions(content.data), _has_every_value(content.data)

    @cache
    def sheets(values: bool) -> list[Any]:
        """openpyxl gives either the formulas or their values."""
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state too few rows.
        return list(book.worksheets)

    def rows(place: int) -> Iterator[list[str]]:
        sheet = sheets(has_values)[place]
        epoch, computed = sheet.parent.epoch, None
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells = row[:_MOST_COLUMNS]
            if computed is None and any(map(_may_be_formula, cells)):
                computed = sheets(True)[place].iter_rows(min_row=number)
            if computed is not None:
                cells = map(_value, cells, next(computed))
            yield [_text(cell, epoch) for cell in cells]

    return ((sheet, rows(place)) for place, sheet in enumerate(sheets(has_values)))


def _with_dimensions(data: bytes) -> bytes:
    """openpyxl parses a sheet twice if, like NEST's, it states no size. Any will do, as it is reset."""
    changed = io.BytesIO(data)
    with ZipFile(io.BytesIO(data)) as old, ZipFile(changed, "a", ZIP_DEFLATED, compresslevel=1) as new:
        for name in fnmatch.filter(sorted(set(old.namelist())), "xl/worksheets/*.xml"):
            with old.open(name) as sheet:
                head = sheet.read(_HEAD_BYTES)
                if b"dimension ref=" not in head and b"<!ENTITY" not in head:  # The latter is to be refused.
                    with new.open(name, "w", force_zip64=True) as copy:  # The last of a name is the one read.
                        copy.write(_BEFORE_CELLS.sub(_DIMENSION, head, count=1))
                        shutil.copyfileobj(sheet, copy)
    return changed.getvalue()


def _has_every_value(data: bytes) -> bool:
    """If so, the formulas need no pass of their own. XML in UTF-16, with its zero bytes, may lack any."""
    with ZipFile(io.BytesIO(data)) as archive:
        parts = map(archive.read, fnmatch.filter(archive.namelist(), "*.xml"))
        return not any(b"\0" in part or _FORMULA_ALONE.search(part) for part in parts)


def _may_be_formula(cell: object) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")


def _value(written: object, computed: Any) -> object:
    """A formula whose value is an empty text has the type `str`."""
    is_lacking = computed.value is None and computed.data_type != "str" and _may_be_formula(written)
    return NO_VALUE if is_lacking else computed.value


def _text(cell: object, epoch: datetime) -> str:
    """A time past 24 hours comes as a duration, or as one of the calendar's first days."""
    if isinstance(cell, str):
        return cell.replace("\n", " ").replace("\r", " ")
    if isinstance(cell, datetime) and cell - epoch <= _FIRST_DAYS:
        # openpyxl makes up for the 29th of February 1900, which Excel has and the calendar has not.
        cell = cell - epoch - timedelta(days=epoch.year < 1900)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), MINUTE)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return "" if cell is None else str(cell)
