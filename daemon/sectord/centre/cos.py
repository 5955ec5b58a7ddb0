"""NEST's opening schemes, or `.cos` files: date, centre, first and last minute, configuration and kind."""

import math
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from sectord.airspace.rules import Rules
from sectord.airspace.schedule import Schedule
from sectord.errors import InputError
from sectord.formats.cells import escape_cell, read_cells
from sectord.formats.text import quote
from sectord.formats.unpack import Content
from sectord.windows import DAY, HOUR, MINUTE, Window, format_clock, format_time

_BEGINNING = re.compile(rb"(?:[ \t;,]*(?:#.*)?\n)*+[ \t\"]*\d{1,4}[-/.]\d\d?[-/.]\d{2,4}[ \"]*[;,\t]")
_DATE = re.compile(r"(\d\d?)[/.](\d\d?)[/.](\d{4})|(\d{4})-(\d\d)-(\d\d)")
_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::00)?")


class Opening(NamedTuple):
    """One line. Its place is the file and the line."""

    place: str
    centre: str
    window: Window
    configuration: str


def is_opening_scheme(texts: Sequence[Content]) -> bool:
    return all(_BEGINNING.match(text.data) for text in texts)


def read_openings(text: Content) -> list[Opening]:
    return [_opening(place, cells) for place, cells in read_cells(text)]


def check_writable_as_cos(rules: Rules, file: str) -> None:
    if not rules.code or not rules.configurations:
        raise InputError(f"{file}: a .cos file needs a centre's file with a `name` and [configurations]")
    for name in (rules.code, *rules.configurations):
        if ";" in name:
            raise InputError(f"{file}: a .cos file cannot hold the name {quote(name)}, which has a semicolon")


def format_openings(schedule: Schedule, rules: Rules, file: str) -> str:
    """A line for each run of a configuration and each day."""
    check_writable_as_cos(rules, file)
    centre, lines = _written(rules.code), []
    for run in schedule.runs():
        if not run.name:
            raise InputError(f"{file}: the sectors from {run.window} are no configuration of the centre")
        if run.window.start % MINUTE or run.window.end % MINUTE:
            raise InputError(f"{file}: a .cos file holds whole minutes, and not {run.window}")
        for day in range(math.floor(run.window.start / DAY), math.ceil(run.window.end / DAY)):
            part = run.window.within(Window(day * DAY, (day + 1) * DAY))
            date = "/".join(reversed(format_time(part.start)[:10].split("-")))
            first, last = format_clock(part.start), format_clock(part.end - MINUTE)
            lines.append(f"{date};{centre};{first};{last};{_written(run.name)};E\n")
    return "".join(lines)


def _written(name: str) -> str:
    """NEST knows no quoting, so only a name that would read as quoted gets it."""
    return '"' + name.replace('"', '""') + '"' if name.startswith('"') else escape_cell(name)


def _opening(place: str, cells: list[str]) -> Opening:
    date, centre, begins, ends, name, *_ = *cells, "", "", "", ""
    found, clocks = _DATE.fullmatch(date), [*filter(None, map(_CLOCK.fullmatch, (begins, ends)))]
    if not (found and centre and len(clocks) == 2 and name):
        raise InputError(
            f"{place}: {quote(';'.join(cells))} is not like 05/07/2024;LECBCTAE;05:00;05:59;4A;E"
        )
    year, month, day = map(int, found.group(3, 2, 1) if found[1] else found.group(4, 5, 6))
    try:
        midnight = datetime(year, month, day, tzinfo=UTC).timestamp()
    except ValueError:
        raise InputError(f"{place}: {quote(date)} is no day, month and year") from None
    first, last = (midnight + int(clock[1]) * HOUR + int(clock[2]) * MINUTE for clock in clocks)
    if last < first:
        raise InputError(f"{place}: its last minute is before its first; each day has lines of its own")
    return Opening(place, centre, Window(first, last + MINUTE), name)
