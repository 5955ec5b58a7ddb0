"""The configurations that a shortest path may take in each window."""

from collections.abc import Iterator

import numpy as np

from sectord.arrays import Bools, Floats
from sectord.solver.choice.arcs import Arcs
from sectord.solver.choice.covers import Covers
from sectord.solver.choice.problem import Choice

_MOST_CONFIGURATIONS = 2000
_STRETCH_SECONDS = 6000.0
"""A plain scheme that changes on 20 minutes is made of stretches of 60, 80 and 100."""
_NEAR_SECONDS = 3600.0
"""The best cover of a stretch is an option for so long before and after it too."""
_MUST_STAY = 1e9


def find_options(choice: Choice) -> tuple[Arcs, bool]:
    """With whether they are all that the choice allows. Of too many covers, each stretch has its best."""
    table = choice.configurations
    if table is None:
        covers = Covers(choice.members)
        table = covers.every(_MOST_CONFIGURATIONS)
    is_whole = table is not None
    table, usable = _best_covers(choice, covers) if table is None else (table, np.ones((1, len(table)), bool))
    counts = table.sum(axis=1)
    usable = usable & (choice.fewest[:, None] <= counts) & (counts <= choice.most[:, None])
    usable &= ~choice.offered @ table.T.astype(np.float32) == 0
    for window, sectors in choice.given.items():
        if not (table == choice.row_of(sectors)).all(axis=1).any():
            table, usable = np.vstack([table, choice.row_of(sectors)]), np.pad(usable, ((0, 0), (0, 1)))
        usable[window] = (table == choice.row_of(sectors)).all(axis=1)
    return Arcs(choice, table, usable), is_whole


def _best_covers(choice: Choice, covers: Covers) -> tuple[Bools, Bools]:
    """Those, and what is given or published. With the windows in which each is an option."""
    starts, counts = choice.edges[:-1], np.arange(choice.most.max() + 1)
    stretches, prices = zip(*_stretches(choice), strict=True)
    fits = [(choice.fewest[each].max() <= counts) & (counts <= choice.most[each].min()) for each in stretches]
    rows = [*covers.cheapest(np.array(prices), np.where(fits, 0.0, np.inf))]
    for window, sectors in (*choice.given.items(), *choice.published.items()):
        rows, stretches = [*rows, choice.row_of(sectors)], (*stretches, slice(window, window + 1))
    table, number = np.unique(rows, axis=0, return_inverse=True)
    usable = np.zeros((len(starts), len(table)), bool)
    for stretch, own in zip(stretches, number.tolist(), strict=True):
        first, end = choice.edges[[stretch.start, stretch.stop]] + (-_NEAR_SECONDS, _NEAR_SECONDS)
        usable[(first <= starts) & (starts < end), own] = True
    is_cover = (table @ choice.members.astype(float) == 1).all(axis=1)
    return table[is_cover], usable[:, is_cover]


def _stretches(choice: Choice) -> Iterator[tuple[slice, Floats]]:
    """Runs of windows, each with what every sector would cost if it were open for just that run."""
    ranked = Arcs(choice, np.eye(len(choice.members), dtype=bool), np.ones_like(choice.offered))
    weights, ends = ranked.weights, np.searchsorted(choice.edges, choice.edges + _STRETCH_SECONDS, "right")
    own = np.tensordot(weights, [rank.sector for rank in choice.ranks], 1) + _MUST_STAY * ~choice.offered
    per_entry = weights @ [rank.excess for rank in choice.ranks]
    for first in choice.windows[choice.passed :]:
        lasts = np.arange(first, max(ends[first] - 1, first + 1))
        prices = own[lasts].cumsum(axis=0) - _MUST_STAY * _too_young(choice, first)
        for counting in {id(each): each for last in lasts for each in ranked.under_way[last]}.values():
            windows = np.arange(counting.first, counting.end)
            prices += per_entry * counting.excess((first <= windows) & (windows <= lasts[:, None]))
        yield from zip((slice(first, last + 1) for last in lasts.tolist()), prices, strict=True)


def _too_young(choice: Choice, window: int) -> Bools:
    """The sectors that opened in the past, and may not yet close as a window begins."""
    recent = np.flatnonzero(
        choice.openings[: choice.passed] + choice.min_sector_seconds > choice.edges[window]
    )
    rows = (
        [choice.row_of(choice.given[each]) for each in range(max(recent[0] - 1, 0), choice.passed)]
        if len(recent)
        else []
    )
    return rows[-1] & ~np.all(rows, axis=0) if rows else choice.row_of(())
