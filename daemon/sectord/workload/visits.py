"""Visits: passages, cut by sectors."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sectord.airspace.schedule import Sectors
from sectord.arrays import Bools, Floats, Ints
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.prisms import Prisms, assign, sector_prisms
from sectord.workload.stays import find_stays, run_starts


@dataclass(frozen=True, eq=False)
class Visits:
    """Unbroken stays of passages in sectors, in order of passage and time.

    Times are whole seconds: a visit enters at its first, and leaves at the first of whatever comes next.
    """

    names: tuple[str, ...]
    passage: Ints
    sector: Ints
    """The sector's place in `names`."""
    enter: Floats
    leave: Floats

    @property
    def seconds(self) -> float:
        """The time of all visits together."""
        return float((self.leave - self.enter).sum())

    @property
    def handed_over(self) -> Bools:
        """Whether each visit begins with a handoff, and not at the edge of the airspace."""
        return ~run_starts(self.passage)

    @property
    def reentries(self) -> Bools:
        """Whether each visit is to a sector that its passage has visited before."""
        again = np.ones(len(self), bool)
        again[np.unique(self.passage * len(self.names) + self.sector, return_index=True)[1]] = False
        return again

    def shorter_than(self, seconds: float) -> Bools:
        """Whether each visit is that short, and not its passage's only one."""
        handed_over = self.handed_over
        return (self.leave - self.enter < seconds) & (handed_over | np.roll(handed_over, -1))

    def begin_in(self, window: Window) -> Bools:
        return (self.enter >= window.start) & (self.enter < window.end)

    def overlap(self, window: Window) -> Bools:
        return (self.leave > window.start) & (self.enter < window.end)

    def clipped(self, window: Window) -> "Visits":
        """The part of each visit that lies in a window."""
        kept = self.select(self.overlap(window))
        return replace(kept, enter=kept.enter.clip(min=window.start), leave=kept.leave.clip(max=window.end))

    def select(self, rows: Ints | Bools) -> "Visits":
        return Visits(self.names, self.passage[rows], self.sector[rows], self.enter[rows], self.leave[rows])

    def __len__(self) -> int:
        return len(self.passage)


def find_visits(passages: Passages, sectors: Sectors) -> Visits:
    """Cut whole passages with sectors that are held fixed. Sectors are numbered in the mapping's order.

    Where sectors overlap, the first has the flight. In a gap, the nearest has it.
    """
    return visits_among(passages, tuple(sectors), sector_prisms(sectors))


def visits_among(passages: Passages, names: tuple[str, ...], prisms: Prisms) -> Visits:
    """As `find_visits`, for sectors that are already laid out."""
    tracked = np.flatnonzero(passages.tracked)
    stays = find_stays(passages if passages.listed is None else passages.select(tracked), prisms, assign)
    flown = tracked[stays.track], stays.owner, np.ceil(stays.enter), np.ceil(stays.leave)
    if passages.listed is None:
        return Visits(names, *flown)
    columns: list[NDArray[Any]] = [
        np.concatenate(both) for both in zip(flown, _listed_visits(passages, prisms), strict=True)
    ]
    visits = Visits(names, *columns)
    return visits.select(np.argsort(visits.passage, kind="stable"))


def _listed_visits(passages: Passages, prisms: Prisms) -> tuple[Ints, Ints, Floats, Floats]:
    """Crossings that follow each other in one sector."""
    passage = np.repeat(np.arange(len(passages)), np.diff(passages.offsets))
    rows = np.flatnonzero(~passages.tracked[passage] & ~np.roll(run_starts(passage), -1))
    sector = assign(prisms, passages.longitude[rows], passages.latitude[rows], passages.level[rows])
    begins = run_starts(passage[rows], sector)
    firsts, lasts = rows[begins], rows[np.roll(begins, -1)]
    return passage[firsts], sector[begins], passages.time[firsts], passages.time[lasts + 1]
