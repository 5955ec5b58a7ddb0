"""Flying that is lost with the points that are dropped."""

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally
from sectord.windows import HOUR, MINUTE

_NO_FLYING = ("duplicate", "frozen_position", "on_ground", "seconds_lost")
_LONGEST_LEG_SECONDS = HOUR / 2


class Losses:
    """Drops points, and remembers whose they were. A flight bridges those in its midst, but not its ends."""

    def __init__(self, points: Points, tally: PointTally) -> None:
        self._points, self._tally = points, tally
        self._flight: list[Ints] = []
        self._time: list[Floats] = []

    def drop(self, **rows_by_reason: Ints) -> None:
        """No row may come twice."""
        for reason, rows in rows_by_reason.items():
            self._tally.dropped[reason] += len(rows)
            if reason not in _NO_FLYING and len(rows):
                self._flight.append(self._points.flight[rows])
                self._time.append(self._points.time[rows])
        self._points.drop(np.concatenate(list(rows_by_reason.values())))

    def seconds_by_id(self, offsets: Ints) -> dict[str, float]:
        """For how long each id was reported outside the flights that are left, which begin at `offsets`."""
        if not self._flight:
            return {}
        points = self._points
        concerned = np.flatnonzero(np.isin(points.flight[offsets[:-1]], np.concatenate(self._flight)))
        ends = np.concatenate([offsets[concerned], offsets[concerned + 1] - 1])
        flight = np.concatenate([*self._flight, points.flight[ends]])
        time = np.concatenate([*self._time, points.time[ends]])
        takes_off = np.repeat([0, 1, -1], [len(time) - len(ends), len(ends) // 2, len(ends) // 2])
        order = np.lexsort((time, flight))
        flight, seconds, takes_off = flight[order], np.diff(time[order]), takes_off[order]
        beside_dropped = (takes_off[:-1] == 0) | (takes_off[1:] == 0)
        # Rows without an id are anybody's, and make a track only if they come in quick succession.
        longest = np.array([_LONGEST_LEG_SECONDS if name else MINUTE for name in points.ids])[flight[1:]]
        lost = (
            beside_dropped & (np.cumsum(takes_off)[:-1] == 0) & (np.diff(flight) == 0) & (seconds <= longest)
        )
        totals = np.bincount(flight[1:][lost], seconds[lost])
        return {points.ids[number]: float(totals[number]) for number in np.flatnonzero(totals)}
