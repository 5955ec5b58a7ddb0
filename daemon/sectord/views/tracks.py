"""The traffic of one window, with no more points than the map can show."""

import numpy as np
import shapely

from sectord.arrays import Floats, Ints
from sectord.views.projection import Json, Projection
from sectord.windows import Window
from sectord.workload.demand import Demand, Passages

_TOLERANCE_NM = 0.5
_TOLERANCE_LEVELS = 2.0


def describe_traffic(demand: Demand, window: Window, projection: Projection) -> Json:
    """Tracks and conflicts. A point is east, north and flight level."""
    due = demand.during(window)
    passages, conflicts = due.passages, due.conflicts
    tracked = passages.tracked
    places = np.column_stack([projection.points(conflicts.longitude, conflicts.latitude), conflicts.level])
    return {
        "tracks": [
            {
                "flight": due.flight_ids[flight],
                "points": describe_track(passages, passage, window, projection),
            }
            for passage, flight in enumerate(passages.flight)
            if tracked[passage]
        ],
        "conflicts": [
            {"flights": [due.flight_ids[flight] for flight in pair], "time": time, "point": place}
            for pair, time, place in zip(
                conflicts.flights, conflicts.time.tolist(), places.round(1).tolist(), strict=True
            )
        ],
    }


def describe_track(
    passages: Passages, passage: int, window: Window, projection: Projection
) -> list[list[float]]:
    rows = slice(passages.offsets[passage], passages.offsets[passage + 1])
    whole = passages.time[rows]
    time = np.unique(whole.clip(window.start, window.end))
    longitude, latitude, level = (
        np.interp(time, whole, column[rows])
        for column in (passages.longitude, passages.latitude, passages.level)
    )
    plane = projection.points(longitude, latitude)
    turns = _bends(plane, _TOLERANCE_NM)
    climbs = _bends(np.column_stack([time - time[0], level]), _TOLERANCE_LEVELS)
    points: list[list[float]] = np.column_stack([plane, level])[np.union1d(turns, climbs)].round(1).tolist()
    return points


def _bends(points: Floats, tolerance: float) -> Ints:
    """The rows that a line needs to stay within a tolerance. Their numbers ride along as a third axis."""
    line = shapely.linestrings(np.column_stack([points, np.arange(len(points))]))
    simple = shapely.simplify(line, tolerance, preserve_topology=False)
    rows: Ints = shapely.get_coordinates(simple, include_z=True)[:, 2].astype(np.int64)
    return np.union1d(rows, [0, len(points) - 1])
