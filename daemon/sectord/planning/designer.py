"""The designer: from days of traffic to blocks, sectors and configurations. It reads no clock or file."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sectord.airspace.volumes import Airspace
from sectord.arrays import Bools
from sectord.planning.designing.annealing import Goal
from sectord.planning.designing.cases import Cases
from sectord.planning.designing.draft import Draft
from sectord.planning.designing.parameters import THRIFT
from sectord.planning.designing.sampling import Season, passes_for, sample_season
from sectord.planning.designing.search import DesignSearch
from sectord.planning.designing.workloads import Workloads, find_workloads
from sectord.planning.search import Runner, threads_for
from sectord.planning.shapes import Volumes
from sectord.planning.spaces.blocks import BlockSpace
from sectord.settings import Settings
from sectord.solver.choice.covers import Covers

__all__ = ["Proposal", "Season", "Workloads", "find_workloads", "propose"]

_UNLIMITED = 10**6
_CONFIGURATIONS_PER_COUNT = 6


@dataclass(frozen=True)
class Proposal:
    """A design that has no names yet."""

    blocks: Sequence[Volumes]
    """A centre's own are in their order."""
    sectors: Sequence[frozenset[int]]
    configurations: Sequence[frozenset[int]]


class Proposals(NamedTuple):
    best: Proposal
    other_sizes: Sequence[Proposal]
    stopped: bool


def propose(
    season: Season,
    airspace: Airspace,
    settings: Settings,
    most: int | None,
    stop: Callable[[], bool],
    progress: Callable[[float], None],
) -> Proposals:
    """With no `most`, each sector has to save the price of a new shape every day."""
    weights = settings.weights
    goal = Goal(_UNLIMITED, THRIFT * weights.new_shape) if most is None else Goal(most, weights.known_shape)
    with ThreadPoolExecutor(threads_for(settings)) as executor:
        passes, tracked = passes_for(season, airspace)
        space = sample_season(season, airspace, settings, passes, tracked, executor)
        cases = Cases(space, passes * len(season.days))
        search = DesignSearch(space, cases, goal, Runner(executor, stop, progress))
        search.run()
    best, *others = (_proposal_of(search.finished(each)) for each in (search.drafts[0], *search.other_sizes))
    by_size = {len(each.sectors): each for each in others if len(each.sectors) != len(best.sectors)}
    return Proposals(best, [*by_size.values()], search.runner.stopped)


def _proposal_of(draft: Draft) -> Proposal:
    space = draft.cutter.space
    if isinstance(space, BlockSpace):
        blocks = [*space.block_map.named().values()]
        members = space.blocks_in([each.shape for each in draft.sectors])
    else:
        blocks = [space.drawn(each.shape).volumes for each in draft.blocks]
        members = np.array(
            [[draft.holds(sector, block) for block in draft.blocks] for sector in draft.sectors]
        )
    return Proposal(blocks, _sets(members), _configurations(draft, members))


def _configurations(draft: Draft, members: Bools) -> list[frozenset[int]]:
    """For each number of sectors up to the peak, those that are the best most often."""
    is_open = draft.choose()[1].T
    counts, prices = is_open.sum(axis=1), np.array([*map(draft.cutter.prices, draft.sectors)]).T
    covers, found = Covers(members), list[frozenset[int]]()
    for count in range(1, counts.max() + 1):
        own = is_open[counts == count]
        if not len(own):
            only = np.where(np.arange(count + 1) == count, 0.0, np.inf)
            own = covers.cheapest(prices[abs(counts - count).argmin(), None], only[None])
        found += [each for each, _ in Counter(_sets(own)).most_common(_CONFIGURATIONS_PER_COUNT) if each]
    # A sector that is in none of those gets the cheapest that has it.
    for sector in set(range(len(members))).difference(*found):
        favoured = prices.min(axis=0) - 2 * prices.min(axis=0).sum() * (np.arange(len(members)) == sector)
        found += filter(None, _sets(covers.cheapest(favoured[None], np.zeros((1, len(members) + 1)))))
    return sorted(dict.fromkeys(found), key=len)


def _sets(table: Bools) -> list[frozenset[int]]:
    return [frozenset(np.flatnonzero(row).tolist()) for row in table]
