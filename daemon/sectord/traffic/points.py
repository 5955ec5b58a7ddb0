"""Points as the files give them, before they are known to make flights."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sectord.arrays import Bools, Floats, Ints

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
        waypoint = None
        if any(part.waypoint is not None for part in parts):
            waypoint = np.concatenate(
                [np.full(len(part), "", object) if part.waypoint is None else part.waypoint for part in parts]
            )
        return cls(ids, np.concatenate(flight), time, latitude, longitude, altitude, waypoint)

    def keep(self, rows: Ints | Bools) -> None:
        for column in ("flight", "time", "latitude", "longitude", "altitude", "waypoint"):
            if (values := getattr(self, column)) is not None:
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


def _end_to_end(columns: list[Floats]) -> Floats:
    return columns[0] if len(columns) == 1 else np.concatenate(columns)
