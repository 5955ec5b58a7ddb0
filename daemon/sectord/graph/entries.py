"""Who enters each of a centre's sectors and when, and how many are inside, from tracks or entry lists."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sectord.airspace.terms import CentreTerms
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.graph.centre import BlockedAirspace
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.passages import find_passages
from sectord.workload.period import busy_period
from sectord.workload.stand_ins import listed_rows
from sectord.workload.stays import run_starts
from sectord.workload.visits import visits_among


class Crossings(NamedTuple):
    """Stays of flights in blocks, in order of flight and entry. Those of one flight may overlap."""

    flight: Ints
    block: Ints
    enter: Floats
    leave: Floats


class Stays(NamedTuple):
    """Those of flights in one sector. Those of one flight do not overlap."""

    flight: Ints
    enter: Floats
    leave: Floats


def find_crossings(traffic: Traffic, passages: Passages, airspace: BlockedAirspace) -> Crossings:
    """`passages` are those of the traffic."""
    tracks, blocks = passages.select(np.flatnonzero(passages.tracked)), airspace.blocks
    visits = visits_among(tracks, blocks.names, blocks.prisms)
    flown = np.column_stack([tracks.flight[visits.passage], visits.sector, visits.enter, visits.leave])
    listed = [(flight, *row) for flight, rows in listed_rows(traffic, airspace) for row in rows]
    rows = np.vstack([flown, np.reshape(listed, (-1, 4))])
    flight, block, enter, leave = rows[np.lexsort((rows[:, 2], rows[:, 0]))].T
    return Crossings(flight.astype(np.int64), block.astype(np.int64), enter, leave)


def entry_list_of(traffic: Traffic, airspace: Airspace) -> list[tuple[str, str, float, float]]:
    """The flight, the block, the entry and the exit of each crossing. Without blocks, tracks have none."""
    if not isinstance(airspace, BlockedAirspace):
        return [(flight.id, *row) for flight in traffic for row in flight.rows]
    crossings = zip(*find_crossings(traffic, find_passages(traffic, airspace), airspace), strict=True)
    return [(traffic.ids[flight], airspace.blocks.names[block], a, b) for flight, block, a, b in crossings]


class SectorTraffic:
    """What one sector would have to take, were it open all the time."""

    def __init__(self, crossings: Crossings, blocks: Iterable[int], ids: tuple[str, ...]) -> None:
        own = np.isin(crossings.block, list(blocks))
        flight, enter, leave = crossings.flight[own], crossings.enter[own], crossings.leave[own]
        firsts = np.flatnonzero(run_starts(flight))
        firsts = firsts[np.argsort(enter[firsts], kind="stable")]
        self.entry_times, self.entrants, self._ids = enter[firsts], flight[firsts], ids

        # A flight is inside while any of its rows has begun and not ended.
        moment, step = np.concatenate([leave, enter]), np.repeat([-1, 1], len(flight))
        order = np.lexsort((moment, np.tile(flight, 2)))
        step = np.diff((np.cumsum(step[order]) > 0).astype(int), prepend=0)
        self.stays = Stays(
            np.tile(flight, 2)[order][step > 0], moment[order][step > 0], moment[order][step < 0]
        )
        self._moments, at = np.unique(np.append(moment[order], 0.0), return_inverse=True)
        self._inside = np.cumsum(np.bincount(at, np.append(step, 0))).astype(np.int64)

    def entries(self, edges: Floats) -> Ints:
        """How many enter between each two moments."""
        return np.diff(np.searchsorted(self.entry_times, edges))

    def entering(self, window: Window) -> list[str]:
        first, last = np.searchsorted(self.entry_times, [window.start, window.end])
        return [self._ids[each] for each in self.entrants[first:last]]

    def peak(self, window: Window) -> int:
        """The most aircraft at once."""
        first = np.searchsorted(self._moments, window.start, "right") - 1
        return int(self._inside[max(first, 0) : np.searchsorted(self._moments, window.end)].max(initial=0))

    def crowding(self, edges: Floats, occupancy: int | None) -> Floats:
        """The aircraft-seconds above an occupancy, between each two moments."""
        if occupancy is None:
            return np.zeros(len(edges) - 1)
        seconds = np.maximum(self._inside[:-1] - occupancy, 0) * np.diff(self._moments)
        so_far: Floats = np.interp(edges, self._moments, np.concatenate([[0], np.cumsum(seconds)]))
        return np.diff(so_far)


def traffic_by_sector(
    traffic: Traffic, passages: Passages, airspace: BlockedAirspace, terms: CentreTerms
) -> dict[str, SectorTraffic]:
    crossings = find_crossings(traffic, passages, airspace)
    return {name: SectorTraffic(crossings, own.blocks, traffic.ids) for name, own in terms.sectors.items()}


def planned_period(traffic: Traffic, airspace: Airspace, wanted: Window | None) -> Window:
    """The busy period. Where entries are what counts, it ends with the last entry."""
    passages = find_passages(traffic, airspace)
    busy = busy_period(passages, traffic, airspace, wanted)
    if not isinstance(airspace, BlockedAirspace) or not (airspace.terms or traffic.crossings):
        return busy
    return Window(busy.start, float(find_crossings(traffic, passages, airspace).enter.max()) + 1)
