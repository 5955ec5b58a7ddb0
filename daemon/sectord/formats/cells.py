"""Text in a CSV cell that a spreadsheet shows as text, and never runs as a formula."""

import re

# Text that already starts with apostrophes gets one more, so that the escape can be undone exactly.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def escape_cell(text: str) -> str:
    """Put an apostrophe before text that could be a formula. Quoting is left to the CSV writer."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_cell(cell: str) -> str:
    """The text that `escape_cell` was given."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
