"""Putting together the flights of entry lists that came one by one."""

from collections import defaultdict
from itertools import zip_longest

import numpy as np

from sectord.arrays import Floats
from sectord.traffic.flights import MAX_GAP_SECONDS, Flight, Traffic

_Part = tuple[Flight, float]
"""With its time of issue."""


def join_lists(traffic: Traffic, issued: Floats) -> tuple[Traffic, Floats]:
    """Listed flights of one id that are close in time become one. Of each block, the latest list counts."""
    if not traffic.crossings:
        return traffic, issued
    groups: list[list[_Part]] = []
    latest: defaultdict[str, list[_Part]] = defaultdict(list)
    for flight, moment in sorted(
        zip(traffic, issued.tolist(), strict=True), key=lambda part: part[0].time[0]
    ):
        own = latest[flight.id] if flight.crossings else []
        if not any(flight.time[0] - other.time[-1] <= MAX_GAP_SECONDS for other, _ in own):
            groups.append(own := [])
        own.append((flight, moment))
        if flight.crossings:
            latest[flight.id] = own
    return Traffic.of(map(_join, groups)), np.array([max(moment for _, moment in own) for own in groups])


def _join(parts: list[_Part]) -> Flight:
    if len(parts) == 1:
        return parts[0][0]
    parts = sorted(parts, key=lambda part: part[1])
    newest = {row.block: moment for flight, moment in parts for row in flight.crossings}
    levels = {
        row: level
        for flight, moment in parts
        for row, level in zip_longest(flight.rows, flight.details.levels)
        if moment == newest[row[0]]
    }
    details = max((flight.details for flight, _ in reversed(parts)), key=lambda each: sum(map(bool, each)))
    return Flight.listed(parts[0][0].id, levels, details._replace(levels=tuple(levels.values())))
