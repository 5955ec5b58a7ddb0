"""Excel workbooks, as rows of text."""

import io
import warnings
from collections.abc import Iterator
from datetime import datetime, timedelta

from sectord.errors import InputError, TooLargeError
from sectord.formats.unpack import Content

MAX_ROWS = 1_048_576
"""Excel's own limit."""
_MOST_COLUMNS = 200


def read_sheet(content: Content, max_megabytes: float) -> Iterator[list[str]]:
    """The rows of the first sheet, with dates and times in ISO 8601."""
    size = 0
    for number, row in enumerate(_rows(content), 1):
        # One text can stand in any number of cells, and be in the file only once.
        size += sum(map(len, row))
        if number > MAX_ROWS:
            raise TooLargeError(f"{content.name}: the sheet has a row beyond the limit of {MAX_ROWS:,} rows")
        if size > max_megabytes * 1e6:
            raise TooLargeError(
                f"{content.name}: its cells hold more than input.max_megabytes ({max_megabytes:g})"
            )
        yield row


def _rows(content: Content) -> Iterator[list[str]]:
    import openpyxl  # slow to import, and seldom needed
    from defusedxml import DefusedXmlException  # openpyxl parses with this wherever it is installed

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are of no interest
            book = openpyxl.load_workbook(io.BytesIO(content.data), read_only=True, data_only=True)
        sheet = book.worksheets[0]
        sheet.reset_dimensions()  # Some programs state too few rows.
        for row in sheet.iter_rows(values_only=True):
            yield [_text(cell) for cell in row[:_MOST_COLUMNS]]
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        if isinstance(error.__cause__ or error, DefusedXmlException):
            raise InputError(
                f"{content.name}: the workbook declares XML entities, which are refused"
            ) from None
        cause = ascii(str(error)[:200])
        raise InputError(f"{content.name}: the workbook is damaged or cut short ({cause})") from None


def _text(cell: object) -> str:
    if isinstance(cell, timedelta) and cell.days == 0:
        cell = (datetime.min + cell).time()  # noqa: DTZ901
    return "" if cell is None else str(cell)
