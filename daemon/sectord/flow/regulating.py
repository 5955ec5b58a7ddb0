"""The regulation that clears an episode at the least delay."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sectord.airspace.rules import STEP_SECONDS
from sectord.arrays import Bools, Ints
from sectord.flow.effects import hours_to_clear
from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.flow.measures import Regulation, slot_delays
from sectord.windows import HOUR, Window
from sectord.workload.figures import Count

_STEP, _STEPS_IN_AN_HOUR = int(STEP_SECONDS), 3
_PER_ENTRY_LEFT = 10**10
"""The price of an entry left above the tolerance. It exceeds any delay, so it counts first."""


def regulation_for(episode: Episode, flows: Flows, now: float = -math.inf) -> Regulation | None:
    """The best of all periods on the grid and all rates, or None if none lowers the overload.

    It leaves as few entries as it can above what the sector's hours may take, and then delays least. Of equal
    ones, it is the shortest, with the highest rate.
    """
    hours = [hour for hour in hours_to_clear(episode, flows, now) if hour.sector == episode.sector]
    if not (overloaded := [hour.period for hour in hours if hour.over]):
        return None
    flights, seconds = flows.queues[episode.sector]
    search = _Search(seconds, flows.too_near(now)[flights], hours)
    first, last = int(overloaded[0].start), int(overloaded[-1].end)
    # A start before the first flight only shifts the slots, and that pattern repeats every hour.
    earliest = int(max(seconds[0] - HOUR, now) // _STEP * _STEP)
    best, found = (sum(hour.over for hour in hours) * _PER_ENTRY_LEFT, 0, 0, 0), None
    # Try starts near the overload first: they are usually best, and their price rules out others early.
    for start in sorted(range(earliest, last, _STEP), key=lambda start: abs(start - first)):
        rates = np.arange(highest_rate(hours), 0, -1)
        for price, end, rate in search.from_start(start, max(start, first) + _STEP, rates, best[0]):
            if (key := (price, end - start, -rate, -start)) < best:
                best, found = key, Regulation(episode.sector, Window(float(start), float(end)), rate)
    return found


def highest_rate(hours: Sequence[Count]) -> int:
    return max(2 * max(hour.entries for hour in hours), 1)


class _Search:
    def __init__(self, seconds: Ints, is_near: Bools, hours: Sequence[Count]) -> None:
        self._seconds, self._is_near = seconds, is_near
        self._starts = np.array([int(hour.period.start) for hour in hours])
        self._surplus = np.array([hour.entries - hour.allowed for hour in hours])
        self._last_near = seconds[is_near].max(initial=0)

    def from_start(self, start: int, end: int, rates: Ints, bound: int) -> Iterator[tuple[int, int, int]]:
        """Yield the price, end and best rate for this end and later ones, while any rate can beat `bound`."""
        while len(rates) and end <= self._seconds[-1] + _STEP:
            due = slice(*self._seconds.searchsorted([start, end]))
            delays = slot_delays(self._seconds[due] - start, self._is_near[due], rates)
            left, minutes = self._left(self._seconds[due], delays), delays.sum(axis=1)
            prices = left.sum(axis=1) * _PER_ENTRY_LEFT + minutes
            yield int(prices.min()), end, int(rates[prices.argmin()])
            # Drop the rates that can no longer win. A later end only adds delay, and changes no hour that has
            # ended, unless a flight that is too near to be held takes a slot.
            has_ended = (self._starts + _STEPS_IN_AN_HOUR * _STEP <= end) & (self._last_near < end)
            bound = min(bound, int(prices.min()))
            rates = rates[left[:, has_ended].sum(axis=1) * _PER_ENTRY_LEFT + minutes <= bound]
            end += _STEP

    def _left(self, seconds: Ints, delays: Ints) -> Ints:
        """By rate and hour, the entries above what it may take."""
        first = self._starts[0] // _STEP
        steps = self._starts // _STEP - first + 1
        width = steps[-1] + _STEPS_IN_AN_HOUR + 1
        rows = np.arange(len(delays))[:, None] * width

        def by_step(moments: Ints) -> Ints:
            places = rows + (moments // _STEP - first + 1).clip(0, width - 1)
            return np.bincount(places.ravel(), minlength=len(delays) * width).reshape(-1, width)

        gained = (by_step(seconds + 60 * delays) - by_step(seconds[None])).cumsum(axis=1)
        left: Ints = self._surplus + gained[:, steps + _STEPS_IN_AN_HOUR - 1] - gained[:, steps - 1]
        return left.clip(0)
