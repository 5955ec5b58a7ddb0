"""The days that some traffic has, and which of them are kept back to judge a design on."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sectord.errors import InputError
from sectord.formats.text import quote
from sectord.windows import DAY, HOUR, MINUTE, Window, windows_between, windows_covering
from sectord.workload.demand import Passages

HELD_OUT = 4
"""One day in so many is kept back."""
_STUB = 0.2
"""A day with under this share of the busiest day's flights is taken to be the fringe of another day."""
_HOURS = re.compile(r"\s*(\d\d?)(?::([0-5]\d))?\s*[-\u2013]\s*(\d\d?)(?::([0-5]\d))?\s*")

Day = Sequence[Window]


class Days(NamedTuple):
    designed: Sequence[Day]
    judged: Sequence[Day]
    left_out: Sequence[Day]

    @property
    def are_held_out(self) -> bool:
        return self.judged != self.designed


def read_hours(text: str) -> Window:
    """In seconds after midnight. Hours such as 22-06 end on the next day."""
    if parts := _HOURS.fullmatch(text):
        start, end = (int(parts[at]) * HOUR + int(parts[at + 1] or 0) * MINUTE for at in (1, 3))
        if start < DAY and end <= DAY and start != end:
            return Window(start, end + DAY * (end < start))
    raise InputError(f"the hours are two different times of day in UTC, such as 06-22, and not {quote(text)}")


def find_days(passages: Passages, hours: Window | None, window_minutes: int) -> Days:
    """Without `hours`, a day begins at the quietest hour of the clock, and has the windows with traffic."""
    enters = passages.enters
    quietest = np.bincount((enters % DAY // HOUR).astype(int), minlength=24).argmin()
    first = hours.start if hours else float(quietest) * HOUR
    number = np.where(
        (enters - first) % DAY < (hours.seconds if hours else DAY), (enters - first) // DAY, np.nan
    )
    numbers, flights = np.unique(number[~np.isnan(number)], return_counts=True)
    if not len(numbers):
        raise InputError("no flight enters the airspace during these hours")

    def windows_of(day: float) -> Day:
        start, own = day * DAY + first, enters[number == day]
        if hours:
            return windows_between(start, start + hours.seconds, window_minutes)
        whole = Window(start, start + DAY)
        return [each.within(whole) for each in windows_covering(own.min(), own.max() + 1, window_minutes)]

    days = [windows_of(each) for each in numbers.tolist()]
    # Picking evenly by traffic makes the held-out days typical, and never holds out the busiest.
    order = [
        day for day in np.argsort(-flights, kind="stable").tolist() if flights[day] >= _STUB * flights.max()
    ]
    held = order[1::HELD_OUT][: len(order) // HELD_OUT]
    designed = [days[day] for day in sorted(order) if day not in held]
    left_out = [each for day, each in enumerate(days) if day not in order]
    return Days(designed, [days[day] for day in sorted(held)] or designed, left_out)
