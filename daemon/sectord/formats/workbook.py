"""Excel workbooks, as rows of text."""

import io
import warnings
from collections.abc import Iterator
from datetime import datetime, timedelta

from sectord.errors import InputError
from sectord.formats.unpack import Content

_MOST_COLUMNS = 200


def read_sheet(content: Content) -> Iterator[list[str]]:
    """The rows of the first sheet, with dates and times in ISO 8601."""
    import openpyxl  # slow to import, and seldom needed

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are of no interest
            book = openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, data_only=True)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # Some programs state too few rows.
        for row in sheet.iter_rows(values_only=True):
            yield [_text(cell) for cell in row[:_MOST_COLUMNS]]
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        cause = ascii(str(error)[:200])
        raise InputError(f"{content.name}: the workbook is damaged or cut short ({cause})") from None


def _text(cell: object) -> str:
    if isinstance(cell, timedelta) and cell.days == 0:
        cell = (datetime.min + cell).time()  # noqa: DTZ901
    return "" if cell is None else str(cell)
