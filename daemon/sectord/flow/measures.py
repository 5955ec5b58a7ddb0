"""Regulations and picked flights, and the delays that they give."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Ints
from sectord.flow.flows import Flows
from sectord.windows import Window

_HOUR = 3600
"""Slots are worked out in whole numbers."""


class Regulation(NamedTuple):
    sector: str
    period: Window
    rate: int
    """Slots an hour."""


@dataclass(frozen=True)
class Measures:
    regulations: tuple[Regulation, ...] = ()
    picked: Mapping[int, int] = field(default_factory=dict)
    """Minutes, by a flight's place in the traffic."""


def delays_of(measures: Measures, flows: Flows, now: float = -math.inf) -> Ints:
    """A flight takes the largest of its delays."""
    delays, is_near = flows.no_delays(), flows.too_near(now)
    delays[list(measures.picked)] = list(measures.picked.values())
    for sector, period, rate in measures.regulations:
        flights, seconds = flows.queues[sector]
        start = math.floor(period.start)
        due = slice(*seconds.searchsorted([start, math.floor(period.end)]))
        (own,) = slot_delays(seconds[due] - start, is_near[flights[due]], np.array([rate]))
        np.maximum.at(delays, flights[due], own)
    return delays


def slot_delays(seconds: Ints, is_near: Bools, rates: Ints) -> Ints:
    """Minutes, by rate and flight, for flights that are due so many seconds after a regulation's start.

    Each takes the first free slot that has not ended as it is due. Those that are too near to be held take
    theirs first, and keep their time.
    """
    due = seconds * rates[:, None]
    own, delays = due // _HOUR, np.zeros(due.shape, np.int64)
    taken = _in_turn(own[:, is_near])
    # The others queue for the free slots, numbered without gaps.
    free = _in_turn(own[:, ~is_near] - _how_many_below(taken, own[:, ~is_near]))
    slots = free + _how_many_below(taken - np.arange(taken.shape[1]), free + 1)
    delays[:, ~is_near] = -((due[:, ~is_near] - slots * _HOUR) // (60 * rates[:, None]))
    return delays.clip(0)


def _in_turn(wanted: Ints) -> Ints:
    """Along each row, give each flight the slot that it wants, or else the one after the last taken."""
    places = np.arange(wanted.shape[1])
    return np.maximum.accumulate(wanted - places, axis=1) + places


def _how_many_below(rising: Ints, values: Ints) -> Ints:
    """For each value, how many numbers in the same row of `rising` are below it."""
    apart = np.arange(len(rising))[:, None] * 2**40
    below: Ints = (rising + apart).ravel().searchsorted(values + apart)
    below -= np.arange(len(rising))[:, None] * rising.shape[1]
    return below
