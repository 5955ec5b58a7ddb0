"""Points as the files give them, before they are known to make flights."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sectord.arrays import Bools, Floats, Ints
from sectord.traffic.flights import NO_DETAILS, Details

EARTH_RADIUS_NM = 3440.065


@dataclass
class Points:
    """Rows in any order. A value that is missing is NaN, and an id that is missing is "".

    Rows are chosen in place and a column at a time, so that a large file is never held twice.
    """

    ids: list[str]
    flight: Ints
    """Each row's index into `ids`."""
    time: Floats
    latitude: Floats
    longitude: Floats
    altitude: Floats
    waypoint: NDArray[np.object_] | None = None
    on_ground: Bools | None = None
    """Which rows the file says are on the ground."""
    sortie: Ints | None = None
    """A number that changes where one flight of an id ends and the next begins."""
    addresses: dict[str, str] = field(default_factory=dict)
    """The aircraft behind each id, where the file names it."""
    details: Sequence[Details] = ()
    described: Ints | None = None
    """Each row's index into `details`."""

    @classmethod
    def merge(cls, parts: Sequence["Points"]) -> "Points":
        """The rows of all parts, with each id once and the ids in order."""
        ids = sorted({name for part in parts for name in part.ids})
        index = {name: number for number, name in enumerate(ids)}
        flight = [np.array([index[name] for name in part.ids], np.int64)[part.flight] for part in parts]
        time, latitude, longitude, altitude = (
            _end_to_end([getattr(part, column) for part in parts])
            for column in ("time", "latitude", "longitude", "altitude")
        )
        waypoint = _optional_column(parts, "waypoint", np.array("", object))
        on_ground = _optional_column(parts, "on_ground", np.array(False))
        addresses = {name: address for part in parts for name, address in part.addresses.items()}
        columns = (np.concatenate(flight), time, latitude, longitude, altitude, waypoint, on_ground)
        details = [NO_DETAILS]
        for part in parts:
            if part.described is not None:
                part.described += len(details)
                details += part.details
        described = _optional_column(parts, "described", np.array(0, np.int32))
        return cls(ids, *columns, addresses=addresses, details=details, described=described)

    def part(self, rows: slice) -> "Points":
        """The times and places of some rows."""
        time, latitude, longitude = self.time[rows], self.latitude[rows], self.longitude[rows]
        return Points(self.ids, self.flight[rows], time, latitude, longitude, self.altitude[rows])

    def keep(self, rows: Ints | Bools) -> None:
        for column, values in vars(self).items():
            if isinstance(values, np.ndarray):
                setattr(self, column, values[rows])

    def drop(self, rows: Ints) -> int:
        """Drop rows, and say how many they were."""
        before = len(self)
        if len(rows):
            kept = np.ones(before, bool)
            kept[rows] = False
            self.keep(kept)
        return before - len(self)

    def distance_nm(self, first: Ints, second: Ints) -> Floats:
        """The length of the great circle between pairs of rows."""
        chords = np.linalg.norm(self.in_space(first) - self.in_space(second), axis=1)
        arcs: Floats = 2 * EARTH_RADIUS_NM * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS_NM), 1))
        return arcs

    def in_space(self, rows: Ints) -> Floats:
        """Some rows as x, y and z, in NM from the centre of the Earth."""
        north, east = np.radians(self.latitude[rows]), np.radians(self.longitude[rows])
        ring = EARTH_RADIUS_NM * np.cos(north)
        return np.column_stack([ring * np.cos(east), ring * np.sin(east), EARTH_RADIUS_NM * np.sin(north)])

    def __len__(self) -> int:
        return len(self.time)


def _optional_column(parts: Sequence[Points], column: str, blank: NDArray[Any]) -> NDArray[Any] | None:
    given = [getattr(part, column) for part in parts]
    if all(values is None for values in given):
        return None
    return np.concatenate(
        [
            np.full(len(part), blank) if values is None else values
            for part, values in zip(parts, given, strict=True)
        ]
    )


def _end_to_end(columns: list[Floats]) -> Floats:
    return columns[0] if len(columns) == 1 else np.concatenate(columns)
