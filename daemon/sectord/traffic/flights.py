"""Flights, held as columns so that a day of them is a handful of arrays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sectord.arrays import Floats, Ints, offsets_of, select_runs
from sectord.windows import HOUR

MAX_GAP_SECONDS = 3 * HOUR
"""Points further apart than this are not joined: they belong to different flights."""


@dataclass(frozen=True, eq=False)
class Flight:
    """One track, in order of time. Degrees and feet; a point that is no beacon has the waypoint ""."""

    id: str
    time: Floats
    latitude: Floats
    longitude: Floats
    altitude: Floats
    waypoint: NDArray[np.object_] | None = None


@dataclass(frozen=True, eq=False)
class Traffic:
    """Flights laid end to end: flight `i` is the rows from `offsets[i]` to `offsets[i + 1]`.

    Each has two points or more, at strictly rising times no more than `MAX_GAP_SECONDS` apart.
    An id can recur, as the same callsign does on the next day.
    """

    ids: tuple[str, ...]
    offsets: Ints
    time: Floats
    latitude: Floats
    longitude: Floats
    altitude: Floats
    waypoint: NDArray[np.object_] | None = None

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
        return cls(tuple(f.id for f in tracks), offsets, time, latitude, longitude, altitude, waypoint)

    @property
    def starts(self) -> Floats:
        """The time of each flight's first point."""
        return self.time[self.offsets[:-1]]

    @property
    def ends(self) -> Floats:
        """The time of each flight's last point."""
        return self.time[self.offsets[1:] - 1]

    def select(self, flights: Ints) -> "Traffic":
        offsets, rows = select_runs(self.offsets, flights)
        return Traffic(tuple(self.ids[i] for i in flights), offsets, *self._columns(rows))

    def during(self, start: float, end: float) -> "Traffic":
        """The flights under way at some time in a period, each with its whole track."""
        return self.select(np.flatnonzero((self.ends > start) & (self.starts < end)))

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator[Flight]:
        for flight_id, first, last in zip(self.ids, self.offsets[:-1], self.offsets[1:], strict=True):
            yield Flight(flight_id, *self._columns(slice(first, last)))

    def _columns(
        self, rows: Ints | slice
    ) -> tuple[Floats, Floats, Floats, Floats, NDArray[np.object_] | None]:
        waypoint = None if self.waypoint is None else self.waypoint[rows]
        return self.time[rows], self.latitude[rows], self.longitude[rows], self.altitude[rows], waypoint
