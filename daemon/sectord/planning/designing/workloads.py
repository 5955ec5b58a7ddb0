"""The work of every sector of a design in every window, and what follows for capacities and growth."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from sectord.arrays import Bools, Floats
from sectord.graph.blocked import BlockedAirspace
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.sampling import Season, sample_season
from sectord.planning.search import threads_for
from sectord.planning.spaces.blocks import BlockSpace
from sectord.settings import Settings
from sectord.solver.choice.covers import Covers
from sectord.windows import HOUR, Window

_TRACKED = 4


@dataclass(frozen=True, eq=False)
class Workloads:
    """What each of some sectors would have if it were open, by sector and window."""

    windows: Sequence[Window]
    members: Bools
    entries: Floats
    routine: Floats
    """Seconds of monitoring and coordination, which grow as the flights do."""
    conflict: Floats
    """Seconds, which grow as their square."""

    def capacities(self, load: float) -> Floats:
        """The entries an hour at which each sector's own mix of traffic reaches a load."""
        hours = np.array([each.hours for each in self.windows])
        entries, squares = self.entries.sum(axis=1), (self.entries**2 / hours).sum(axis=1)
        routine = self.routine.sum(axis=1) / np.maximum(entries, 1e-9)
        return _reaching(load * HOUR, routine, self.conflict.sum(axis=1) / np.maximum(squares, 1e-9))

    def first_overload(self, load: float) -> tuple[float, int, Window]:
        """How many times the flights overload every configuration of some window, and the best one where."""
        limits = load * np.array([each.seconds for each in self.windows])
        room, covers = _reaching(limits, self.routine, self.conflict).T, Covers(self.members)
        most, free = np.zeros(len(room)), np.zeros((len(room), len(self.members) + 1))
        # Each turn finds, for every window, a configuration whose fullest sector has more room than the last.
        while (chosen := covers.cheapest(np.where(room > most[:, None], room**-4, np.inf), free)).any():
            most = np.where(chosen.any(axis=1), room.min(axis=1, where=chosen, initial=np.inf), most)
        window = int(most.argmin())
        return float(most[window]), int(abs(room[window] - most[window]).argmin()), self.windows[window]


def _reaching(seconds: Floats | float, linear: Floats, square: Floats) -> Floats:
    """The x at which `linear * x + square * x**2` is so many seconds."""
    return np.asarray(2 * seconds / np.maximum(linear + np.sqrt(linear**2 + 4 * square * seconds), 1e-3))


def find_workloads(season: Season, airspace: BlockedAirspace, settings: Settings) -> Workloads:
    """Of the sectors of its catalogue, or else of its blocks."""
    with ThreadPoolExecutor(threads_for(settings)) as executor:
        space = sample_season(season, airspace, settings, passes=1, tracked=_TRACKED, executor=executor)
    assert isinstance(space, BlockSpace)
    shapes = space.approved() or [space.of_blocks([block]) for block in range(len(airspace.blocks))]
    cases, tallies = Cases(space, len(season.days)), []
    # All work; conflicts alone; and those with half of the entries and exits.
    terms = np.tile(cases.terms, (3, 1))
    terms["monitoring"][1:], terms["coordination"][1], terms["coordination"][2] = 0.0, 0.0, 0.5
    for shape in shapes:
        points = np.concatenate([space.points_in(shape, window) for window in range(len(cases.terms))])
        tallies.append([cases.work(points, each) for each in terms])
    work, conflict, with_entries = np.swapaxes(np.array(tallies), 0, 1)
    windows = [each.window for each in space.outlooks]
    return Workloads(windows, space.blocks_in(shapes), with_entries - conflict, work - conflict, conflict)
