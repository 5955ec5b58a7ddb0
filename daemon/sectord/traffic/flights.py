"""Flights, held as columns so that a day of them is a handful of arrays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sectord.arrays import Floats, Ints, offsets_of, select_runs
from sectord.windows import HOUR

MAX_GAP_SECONDS = 3 * HOUR
"""Points further apart than this are not joined: they belong to different flights."""
TURNAROUND_SECONDS = HOUR / 2
"""The least time in which an aircraft lands and takes off again."""


class Crossing(NamedTuple):
    """A row of an entry list. Its seconds count from the flight's first point, and so move with it."""

    block: str
    enter: float
    leave: float


class Details(NamedTuple):
    """What a file tells of a flight beside its way. What it does not tell is empty."""

    callsign: str = ""
    departure: str = ""
    destination: str = ""
    levels: tuple[float | None, ...] = ()
    """The flight level at the entry of each of its crossings, if any is known."""


NO_DETAILS = Details()


@dataclass(frozen=True, eq=False)
class Flight:
    """One track, in order of time. Degrees and feet; a point that is no beacon has the waypoint ""."""

    id: str
    time: Floats
    latitude: Floats
    longitude: Floats
    altitude: Floats
    waypoint: NDArray[np.object_] | None = None
    crossings: tuple[Crossing, ...] = ()
    """Of a flight from an entry list. Its two points are its first entry and last exit, and have no place."""
    details: Details = NO_DETAILS

    @property
    def rows(self) -> list[tuple[str, float, float]]:
        """The block, the entry and the exit of each of its crossings."""
        first = float(self.time[0])
        return [(block, first + enter, first + leave) for block, enter, leave in self.crossings]


@dataclass(frozen=True, eq=False)
class Traffic:
    """Flights laid end to end: flight `i` is the rows from `offsets[i]` to `offsets[i + 1]`.

    Each has two points or more, at strictly rising times; in a track, at most `MAX_GAP_SECONDS` apart.
    An id can recur, as the same callsign does on the next day.
    """

    ids: tuple[str, ...]
    offsets: Ints
    time: Floats
    latitude: Floats
    longitude: Floats
    altitude: Floats
    waypoint: NDArray[np.object_] | None = None
    crossings: tuple[tuple[Crossing, ...], ...] = ()
    """By flight, if any is from an entry list."""
    details: tuple[Details, ...] = ()
    """By flight, if any has some."""
    only_blocks: tuple[str, ...] = ()
    """If each of its files is the entry list of one block: those blocks. Of the others it says nothing."""

    @classmethod
    def of(cls, flights: Iterable[Flight]) -> "Traffic":
        tracks = list(flights)
        time, latitude, longitude, altitude = (
            np.concatenate([np.empty(0), *(getattr(flight, column) for flight in tracks)])
            for column in ("time", "latitude", "longitude", "altitude")
        )
        waypoint = None
        if any(flight.waypoint is not None for flight in tracks):
            waypoint = np.concatenate(
                [np.full(len(f.time), "", object) if f.waypoint is None else f.waypoint for f in tracks]
            )
        offsets = offsets_of(np.array([len(flight.time) for flight in tracks], np.int64))
        crossings = tuple(f.crossings for f in tracks) if any(f.crossings for f in tracks) else ()
        ids = tuple(flight.id for flight in tracks)
        details = tuple(f.details for f in tracks) if any(any(f.details) for f in tracks) else ()
        return cls(ids, offsets, time, latitude, longitude, altitude, waypoint, crossings, details)

    @property
    def starts(self) -> Floats:
        """The time of each flight's first point."""
        return self.time[self.offsets[:-1]]

    @property
    def ends(self) -> Floats:
        """The time of each flight's last point."""
        return self.time[self.offsets[1:] - 1]

    @property
    def blocks(self) -> set[str]:
        """Those that its entry lists name."""
        return {crossing.block for crossings in self.crossings for crossing in crossings}

    def select(self, flights: Ints) -> "Traffic":
        offsets, rows = select_runs(self.offsets, flights)
        crossings = self.crossings and tuple(self.crossings[i] for i in flights)
        details = self.details and tuple(self.details[i] for i in flights)
        return Traffic(tuple(self.ids[i] for i in flights), offsets, *self._columns(rows), crossings, details)

    def during(self, start: float, end: float) -> "Traffic":
        """The flights under way at some time in a period, each with its whole track."""
        return self.select(self.under_way(start, end))

    def under_way(self, start: float, end: float) -> Ints:
        return np.flatnonzero((self.ends > start) & (self.starts < end))

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def has_beacons(self) -> bool:
        return self.waypoint is not None and bool((self.waypoint != "").any())

    def __iter__(self) -> Iterator[Flight]:
        for number, (first, last) in enumerate(pairwise(self.offsets.tolist())):
            crossings = self.crossings[number] if self.crossings else ()
            details = self.details[number] if self.details else NO_DETAILS
            yield Flight(self.ids[number], *self._columns(slice(first, last)), crossings, details)

    def _columns(
        self, rows: Ints | slice
    ) -> tuple[Floats, Floats, Floats, Floats, NDArray[np.object_] | None]:
        waypoint = None if self.waypoint is None else self.waypoint[rows]
        return self.time[rows], self.latitude[rows], self.longitude[rows], self.altitude[rows], waypoint
