"""NEST's opening schemes, or `.cos` files: date, centre, first and last minute, configuration and kind."""

import math
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from sectord.airspace.rules import Rules
from sectord.airspace.schedule import Schedule
from sectord.errors import InputError
from sectord.formats.cells import escape_cell, unescape_cell
from sectord.formats.text import plain_text, quote
from sectord.formats.unpack import Content
from sectord.windows import DAY, HOUR, MINUTE, Window, format_clock, format_time

_BEGINNING = re.compile(rb"(?:[ \t;]*(?:#.*)?\n)*+[ \t\"]*\d\d?/\d\d?/\d{4}[ \"]*;")
_CLOCK = r"([01]?\d|2[0-3]):([0-5]\d)(?::00)?"
_LINE = re.compile(rf"(\d\d?)/(\d\d?)/(\d{{4}});([^;]+);{_CLOCK};{_CLOCK};([^;]+)(?:;.*)?")


class Opening(NamedTuple):
    """One line. Its place is the file and the line."""

    place: str
    centre: str
    window: Window
    configuration: str


def is_opening_scheme(texts: Sequence[Content]) -> bool:
    return all(_BEGINNING.match(text.data) for text in texts)


def read_openings(text: Content) -> list[Opening]:
    openings = []
    for number, line in enumerate(text.data.decode().split("\n"), 1):
        cells = [plain_text(cell).strip('"') for cell in line.split(";")]
        if any(cells) and not cells[0].startswith("#"):
            openings.append(_opening(f"{text.name}, line {number}", ";".join(cells)))
    return openings


def check_writable_as_cos(rules: Rules, file: str) -> None:
    if not rules.code or not rules.configurations:
        raise InputError(f"{file}: a .cos file needs a centre's file with a `name` and [configurations]")
    for name in (rules.code, *rules.configurations):
        if ";" in name:
            raise InputError(f"{file}: a .cos file cannot hold the name {quote(name)}, which has a semicolon")


def format_openings(schedule: Schedule, rules: Rules, file: str) -> str:
    """A line for each run of a configuration and each day."""
    check_writable_as_cos(rules, file)
    centre, lines = escape_cell(rules.code), []
    for run in schedule.runs():
        if not run.name:
            raise InputError(f"{file}: the sectors from {run.window} are no configuration of the centre")
        if run.window.start % MINUTE or run.window.end % MINUTE:
            raise InputError(f"{file}: a .cos file holds whole minutes, and not {run.window}")
        for day in range(math.floor(run.window.start / DAY), math.ceil(run.window.end / DAY)):
            part = run.window.within(Window(day * DAY, (day + 1) * DAY))
            date = "/".join(reversed(format_time(part.start)[:10].split("-")))
            first, last = format_clock(part.start), format_clock(part.end - MINUTE)
            lines.append(f"{date};{centre};{first};{last};{escape_cell(run.name)};E\n")
    return "".join(lines)


def _opening(place: str, line: str) -> Opening:
    if not (found := _LINE.fullmatch(line)):
        raise InputError(f"{place}: {quote(line)} is not like 05/07/2024;LECBCTAE;05:00;05:59;4A;E")
    try:
        day = datetime(int(found[3]), int(found[2]), int(found[1]), tzinfo=UTC).timestamp()
    except ValueError:
        raise InputError(f"{place}: {quote(line.partition(';')[0])} is no day, month and year") from None
    first, last = (day + int(found[at]) * HOUR + int(found[at + 1]) * MINUTE for at in (5, 7))
    if last < first:
        raise InputError(f"{place}: its last minute is before its first; each day has lines of its own")
    return Opening(place, unescape_cell(found[4]), Window(first, last + MINUTE), unescape_cell(found[9]))
