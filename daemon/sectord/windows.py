"""Time. Inside the package a moment is a float: seconds since 1970-01-01 in UTC."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise

from sectord.errors import InputError
from sectord.formats.text import quote

MINUTE = 60.0
HOUR = 3600.0
DAY = 24 * HOUR


@dataclass(frozen=True, order=True)
class Window:
    """A stretch of time, such as that of one configuration. It includes its start and excludes its end."""

    start: float
    end: float

    @property
    def seconds(self) -> float:
        return self.end - self.start

    @property
    def hours(self) -> float:
        return self.seconds / HOUR

    def overlaps(self, other: "Window") -> bool:
        return self.start < other.end and other.start < self.end

    def within(self, other: "Window") -> "Window":
        """The part that it shares with one that it overlaps."""
        return Window(max(self.start, other.start), min(self.end, other.end))

    def __contains__(self, moment: float) -> bool:
        return self.start <= moment < self.end

    def __str__(self) -> str:
        return f"{format_time(self.start)} to {format_time(self.end)}"


def parse_time(text: str) -> float:
    """Read an ISO 8601 time. One without a zone is in UTC."""
    try:
        moment = datetime.fromisoformat(text.strip())
        return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC).timestamp()
    except (ValueError, OverflowError):
        raise InputError(f"{text!r} is not an ISO 8601 time such as 2018-08-01T05:00:00Z") from None


def format_time(moment: float) -> str:
    """Write a moment as ISO 8601 in UTC, to the second."""
    return datetime.fromtimestamp(round(moment), UTC).isoformat().replace("+00:00", "Z")


def format_clock(moment: float) -> str:
    """The hour and the minute in UTC."""
    return format_time(moment)[11:16]


def format_period(period: Window) -> str:
    return f"{format_clock(period.start)}-{format_clock(period.end)}"


def windows_covering(start: float, end: float, minutes: int) -> list[Window]:
    """The windows on the clock's grid that overlap a period."""
    length = minutes * MINUTE
    numbers = range(math.floor(start / length), math.ceil(end / length))
    return [Window(number * length, (number + 1) * length) for number in numbers]


def windows_between(start: float, end: float, minutes: int) -> list[Window]:
    """The windows that fill a period exactly. The last one is shorter if it has to be."""
    if end <= start:
        raise InputError(f"the period must end after it starts: {Window(start, end)}")
    length = minutes * MINUTE
    starts = (start + number * length for number in range(math.ceil((end - start) / length)))
    return [Window(moment, min(moment + length, end)) for moment in starts]


def cut(period: Window, moments: Iterable[float]) -> list[Window]:
    """The parts of a period between some moments."""
    edges = sorted({period.start, period.end, *(moment for moment in moments if moment in period)})
    return [Window(start, end) for start, end in pairwise(edges)]


def joined(periods: Iterable[Window]) -> tuple[Window, ...]:
    """In order, with those that touch or overlap as one."""
    whole: list[Window] = []
    for period in sorted(periods):
        if whole and period.start <= whole[-1].end:
            whole[-1] = Window(whole[-1].start, max(whole[-1].end, period.end))
        else:
            whole.append(period)
    return tuple(whole)


def from_to(period: Window) -> str:
    return f"from {format_clock(period.start)} to {format_clock(period.end)}"


ALL_TIME = Window(parse_time("1900-01-01"), parse_time("3000-01-01"))


def read_moment(text: object) -> float:
    """For the field of a request or a file, which takes a `ValueError`."""
    try:
        # In a query, the plus of a zone turns into a space unless the client escapes it.
        moment = parse_time(
            re.sub(r"(T[\d:.]+) (\d\d:?\d\d)$", r"\1+\2", text) if isinstance(text, str) else ""
        )
    except InputError:
        raise ValueError(f"{quote(text)} is not an ISO 8601 time such as 2018-08-01T05:00:00Z") from None
    if moment not in ALL_TIME:
        raise ValueError("the year must be from 1900 to 2999")
    return moment
