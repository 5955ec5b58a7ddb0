"""The traffic of many days, as the search for a design and its figures need it.

Peaks do not always fall in the same clock hour. So a few days are each taken in several **passes**, with the
windows staggered and another outcome of each flight. That shows a design more mixes of traffic.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from sectord.airspace.volumes import Airspace
from sectord.forecast.outcomes import OUTCOMES
from sectord.forecast.outlook import Outlook, find_outlooks
from sectord.forecast.uncertainty import REACH_SECONDS, Uncertainty
from sectord.planning.loads.start import search_space, settings_in_force
from sectord.planning.spaces.base import SearchSpace
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.passages import find_demand, find_passages

_PASSAGES = 10_000
_MOST_PASSES = 3


@dataclass(frozen=True, eq=False)
class Season:
    """Some days of traffic, which need not follow each other."""

    traffic: Traffic
    days: Sequence[Sequence[Window]]
    uncertainty: Uncertainty | None


def passes_for(season: Season, airspace: Airspace) -> tuple[int, int]:
    """How many passes make a large enough sample, and how many outcomes each then has to track."""
    enters = find_passages(season.traffic, airspace).enters
    count = sum(np.count_nonzero((day[0].start <= enters) & (enters < day[-1].end)) for day in season.days)
    wanted = max(round(_PASSAGES / max(int(count), 1)), 1)
    return min(wanted, _MOST_PASSES), min(max(wanted // _MOST_PASSES, 1), OUTCOMES)


def sample_season(
    season: Season, airspace: Airspace, settings: Settings, passes: int, tracked: int, executor: Executor
) -> SearchSpace:
    """Of each window's outcomes, only so many are `tracked`. Conflicts come by chance, so all are kept."""
    settings, outlooks = settings_in_force(settings), list[Outlook]()
    for day in season.days:
        traffic = season.traffic.during(day[0].start - REACH_SECONDS, day[-1].end + REACH_SECONDS)
        turns, windows = zip(
            *((turn, each) for turn in range(passes) for each in _staggered(day, turn / passes)), strict=True
        )
        demand, seed = find_demand(traffic, airspace, settings.workload), settings.planner.seed
        found = find_outlooks(
            traffic, demand, airspace, windows, settings, season.uncertainty, seed, executor
        )
        outlooks += [_thinned(each, turn * tracked, tracked) for turn, each in zip(turns, found, strict=True)]
    space = search_space(season.traffic, airspace, outlooks, settings, executor)
    for sample in space.samples:
        np.minimum(sample.sections["outcomes"], tracked, out=sample.sections["outcomes"])
    return space


def _staggered(day: Sequence[Window], share: float) -> list[Window]:
    """Later by a share of a window. Those that no longer fit are left out."""
    later = math.floor(share * day[0].seconds)
    return [Window(each.start + later, each.end + later) for each in day if each.end + later <= day[-1].end]


def _thinned(outlook: Outlook, first: int, tracked: int) -> Outlook:
    outcomes = [*outlook.outcomes[first:], *outlook.outcomes[:first]]
    none = outlook.demand.passages.select(np.empty(0, np.int64))
    rest = (replace(each, demand=replace(each.demand, passages=none)) for each in outcomes[tracked:])
    return replace(outlook, outcomes=[*outcomes[:tracked], *rest], mixture=None)
