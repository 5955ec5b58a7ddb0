"""What traffic asks of an airspace, before any sector is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sectord.arrays import Bools, Floats, Ints, offsets_of, select_runs
from sectord.windows import Window


class Crossings(NamedTuple):
    """Stays of flights in blocks, in order of flight and entry. Those of one flight may overlap."""

    flight: Ints
    block: Ints
    enter: Floats
    leave: Floats


NO_CROSSINGS = Crossings(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Passages:
    """Unbroken stays of flights in the airspace: passage `i` is the rows `offsets[i]` to `offsets[i + 1]`.

    Times rise strictly within a passage. Between two rows every column changes linearly: points are close
    enough for that to follow the great circle. Longitudes are unwrapped as the airspace counts them.
    """

    flight: Ints
    """For each passage, its flight's place in `Demand.flight_ids`."""
    offsets: Ints
    time: Floats
    longitude: Floats
    latitude: Floats
    level: Floats
    listed: Bools | None = None
    """Whether each is from an entry list; None if none is. It then has no track: each of its rows begins a
    crossing, and has a place inside the block, which tells the sector that holds it."""

    @classmethod
    def of(cls, parts: Sequence["Passages"]) -> "Passages":
        """All of several, one after the other."""
        flight, time, longitude, latitude, level = (
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("flight", "time", "longitude", "latitude", "level")
        )
        offsets = offsets_of(np.concatenate([np.diff(part.offsets) for part in parts]))
        listed = ~np.concatenate([part.tracked for part in parts])
        return cls(flight, offsets, time, longitude, latitude, level, listed if listed.any() else None)

    @property
    def tracked(self) -> Bools:
        """Whether the places of each are real. Only then can it have conflicts and violations."""
        return np.ones(len(self), bool) if self.listed is None else ~self.listed

    @property
    def enters(self) -> Floats:
        return self.time[self.offsets[:-1]]

    @property
    def leaves(self) -> Floats:
        return self.time[self.offsets[1:] - 1]

    def select(self, passages: Ints) -> "Passages":
        offsets, rows = select_runs(self.offsets, passages)
        columns = (self.time[rows], self.longitude[rows], self.latitude[rows], self.level[rows])
        listed = None if self.listed is None else self.listed[passages]
        return Passages(self.flight[passages], offsets, *columns, listed)

    def __len__(self) -> int:
        return len(self.flight)


@dataclass(frozen=True, eq=False)
class Conflicts:
    """One row per pair of flights in conflict, placed midway between them at their closest."""

    flights: Ints
    """Two columns: the places of both flights in `Demand.flight_ids`."""
    time: Floats
    longitude: Floats
    latitude: Floats
    level: Floats
    feet_apart: Floats
    """The most, in the minute around their closest."""
    angle: Floats
    """Between their tracks, in degrees: 0 in trail, 180 head on."""

    def select(self, rows: Ints) -> "Conflicts":
        columns = (self.time, self.longitude, self.latitude, self.level, self.feet_apart, self.angle)
        return Conflicts(self.flights[rows], *(column[rows] for column in columns))

    def __len__(self) -> int:
        return len(self.time)


@dataclass(frozen=True, eq=False)
class Demand:
    """The passages and conflicts of some traffic in an airspace."""

    flight_ids: tuple[str, ...]
    passages: Passages
    conflicts: Conflicts
    listed: Crossings = NO_CROSSINGS
    """The rows of its entry lists, as they were given. A window's part of the demand has none."""

    def during(self, window: Window) -> "Demand":
        """The window's conflicts, and the whole of each passage that overlaps it."""
        under_way = (self.passages.leaves > window.start) & (self.passages.enters < window.end)
        due = (self.conflicts.time >= window.start) & (self.conflicts.time < window.end)
        return Demand(
            self.flight_ids,
            self.passages.select(np.flatnonzero(under_way)),
            self.conflicts.select(np.flatnonzero(due)),
        )


@dataclass(frozen=True, eq=False)
class Outcome:
    """One way in which a window's traffic may turn out."""

    demand: Demand
    conflict_chances: Floats
    """The chance that each of its conflicts then really arises."""

    @classmethod
    def certain(cls, demand: Demand) -> "Outcome":
        return cls(demand, np.ones(len(demand.conflicts)))
