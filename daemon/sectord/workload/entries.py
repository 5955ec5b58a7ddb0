"""Who enters a sector and when, and how many are inside, from the crossings of its blocks."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.windows import Window
from sectord.workload.demand import Crossings
from sectord.workload.stays import run_starts


class SectorStays(NamedTuple):
    """Those of flights in one sector. Those of one flight do not overlap."""

    flight: Ints
    enter: Floats
    leave: Floats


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
        self.stays = SectorStays(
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

    def stretches_above(self, occupancy: int, period: Window) -> list[Window]:
        """Those of a period in which it holds more aircraft than that."""
        turns = self._moments[np.flatnonzero(np.diff(self._inside > occupancy, prepend=False))]
        stretches = (Window(*ends) for ends in turns.reshape(-1, 2).tolist())
        return [each.within(period) for each in stretches if each.overlaps(period)]

    def crowding(self, edges: Floats, occupancy: int | None) -> Floats:
        """The aircraft-seconds above an occupancy, between each two moments."""
        if occupancy is None:
            return np.zeros(len(edges) - 1)
        seconds = np.maximum(self._inside[:-1] - occupancy, 0) * np.diff(self._moments)
        so_far: Floats = np.interp(edges, self._moments, np.concatenate([[0], np.cumsum(seconds)]))
        return np.diff(so_far)
