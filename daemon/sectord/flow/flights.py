"""The flights of an episode."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from sectord.flow.episodes import Episode
from sectord.flow.flows import Flows
from sectord.traffic.flights import NO_DETAILS, Traffic
from sectord.workload.visits import find_visits

_Stay = tuple[int, float, float]
"""A flight's place in the traffic, and when it enters and leaves the sector."""


class Entrant(NamedTuple):
    flight: int
    """Its place in the traffic."""
    id: str
    callsign: str
    """Its id, where the file has no callsign."""
    entry: float
    exit: float
    level: float | None
    """As it enters."""
    departure: str
    destination: str


def flights_of(episode: Episode, flows: Flows) -> list[Entrant]:
    """In order of entry: those that enter during the episode, or are inside during a load or crowding."""
    is_by_load = any(each.kind == "load" for each in episode.troubles)
    stays = sorted(_visiting(episode, flows) if is_by_load else _entering(episode, flows))
    by_flight = (list(own) for _, own in groupby(stays, lambda stay: stay[0]))
    entrants = (_entrant(flows.traffic, *own[0][:2], max(stay[2] for stay in own)) for own in by_flight)
    return sorted(entrants, key=lambda entrant: (entrant.entry, entrant.id))


def _entering(episode: Episode, flows: Flows) -> Iterator[_Stay]:
    traffic, period = flows.entries.traffic[episode.sector], episode.period
    flight, enter, leave = traffic.stays
    is_due = (traffic.entry_times >= period.start) & (traffic.entry_times < period.end)
    is_counted = np.isin(flight, traffic.entrants[is_due])
    for crowded in (each.period for each in episode.troubles if each.kind == "occupancy"):
        is_counted |= (enter < crowded.end) & (leave > crowded.start)
    # A flight that leaves as it enters has no stay, and counts all the same.
    firsts = traffic.entrants[is_due].tolist(), *[traffic.entry_times[is_due].tolist()] * 2
    yield from zip(*firsts, strict=True)
    yield from zip(*(column[is_counted].tolist() for column in traffic.stays), strict=True)


def _visiting(episode: Episode, flows: Flows) -> Iterator[_Stay]:
    for run in flows.schedule.within(episode.period).runs():
        passages = flows.demand.during(run.window).passages
        visits = find_visits(passages, run.sectors)
        if episode.sector in visits.names:
            own = visits.select(
                visits.overlap(run.window) & (visits.sector == visits.names.index(episode.sector))
            )
            yield from zip(
                passages.flight[own.passage].tolist(), own.enter.tolist(), own.leave.tolist(), strict=True
            )


def _entrant(traffic: Traffic, flight: int, entry: float, leave: float) -> Entrant:
    name, details = traffic.ids[flight], traffic.details[flight] if traffic.details else NO_DETAILS
    if traffic.crossings and (crossings := traffic.crossings[flight]):
        offset = entry - traffic.time[traffic.offsets[flight]]
        nearest = int(np.argmin([abs(crossing.enter - offset) for crossing in crossings]))
        level = details.levels[nearest] if details.levels else None
    else:
        rows = slice(*traffic.offsets[flight : flight + 2])
        level = round(float(np.interp(entry, traffic.time[rows], traffic.altitude[rows])) / 100)
    callsign = details.callsign or name
    return Entrant(flight, name, callsign, entry, leave, level, details.departure, details.destination)
