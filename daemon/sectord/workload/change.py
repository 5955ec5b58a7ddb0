"""What a change of sectors does to flights."""

from dataclasses import replace

import numpy as np

from sectord.airspace.schedule import Schedule
from sectord.arrays import Floats, Ints
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.stays import run_starts
from sectord.workload.visits import Visits, find_visits

_NOWHERE = -1


def find_flown_visits(passages: Passages, schedule: Schedule) -> Visits:
    """The visits as flights meet them, under whichever configuration is in force at each moment."""
    names = tuple(dict.fromkeys(name for configuration in schedule for name in configuration.sectors))
    parts = [Visits(names, np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0))]
    next_start = np.inf
    for configuration in reversed(schedule.configurations):
        window = Window(configuration.window.start, min(configuration.window.end, next_start))
        next_start = window.start
        if window.seconds > 0:
            under_way = np.flatnonzero((passages.leaves > window.start) & (passages.enters < window.end))
            visits = find_visits(passages.select(under_way), configuration.sectors).clipped(window)
            parts.append(replace(visits, passage=under_way[visits.passage], sector=_renumber(visits, names)))
    columns = ("passage", "sector", "enter", "leave")
    flown = Visits(names, *(np.concatenate([getattr(part, column) for part in parts]) for column in columns))
    flown = flown.select(np.lexsort((flown.enter, flown.passage)))
    starts = run_starts(flown.passage, flown.sector)
    return replace(flown.select(starts), leave=flown.leave[np.roll(starts, -1)])


def seconds_elsewhere(visits: Visits, others: Visits) -> float:
    """For how many seconds of `visits` the same flights are in another sector, or in none, in `others`."""
    if not len(visits) or not len(others):
        return visits.seconds
    # With the passages laid one after another on a single axis, both are step functions of it.
    origin = min(visits.enter.min(), others.enter.min())
    span = max(visits.leave.max(), others.leave.max()) - origin
    ours, theirs = (np.stack([v.enter, v.leave]) - origin + v.passage * span for v in (visits, others))
    steps = np.union1d(ours, theirs)
    here = _sectors_at(steps[:-1], ours, visits.sector)
    there = _sectors_at(steps[:-1], theirs, _renumber(others, visits.names))
    return float(np.diff(steps)[(here != _NOWHERE) & (here != there)].sum())


def find_transfers(visits: Visits, before: Visits, moment: float) -> tuple[Visits, Visits]:
    """The old and the new visit of each aircraft that a change at one moment puts in another sector."""
    now, then = (v.select((v.enter <= moment) & (moment < v.leave)) for v in (visits, before))
    moves = now.sector != _renumber(then, now.names)
    return then.select(moves), now.select(moves)


def _sectors_at(points: Floats, spans: Floats, sector: Ints) -> Ints:
    visit = np.searchsorted(spans[0], points, "right") - 1
    return np.where((visit >= 0) & (points < spans[1][visit]), sector[visit], _NOWHERE)


def _renumber(visits: Visits, names: tuple[str, ...]) -> Ints:
    """The sector of each visit as a place in other names, or `_NOWHERE`."""
    places = {name: place for place, name in enumerate(names)}
    return np.array([places.get(name, _NOWHERE) for name in visits.names], np.int64)[visits.sector]
