"""Shortest paths over the configurations alone, where each lasts for some time and sectors have no rules.

With a long enough time, such a **plain scheme** keeps every rule. With the least time that the rules allow,
none that keeps them is cheaper.
"""

from dataclasses import dataclass

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.solver.choice.arcs import Arcs, Past


@dataclass(frozen=True, eq=False)
class Ahead:
    """The least cost of the rest of the day."""

    until: Ints
    """By window: the first in which a configuration that opens in it may change again."""
    staying: Floats
    """By window and configuration: the cost of staying open."""
    free: Floats
    """Before each window and after the last, by the configuration that is open and may now change."""

    def held(self, window: int, until: int) -> Floats:
        """As `free`, for configurations that must stay until a later window."""
        return np.asarray(
            self.staying[window:until].sum(axis=0) + self.free[min(max(window, until), len(self.staying))]
        )

    @property
    def least(self) -> float:
        return float(self.held(0, 1).min(initial=np.inf))


def look_ahead(arcs: Arcs, seconds: float) -> Ahead:
    """Each configuration lasts at least so many seconds."""
    choice, (windows, count) = arcs.choice, arcs.usable.shape
    until = np.maximum(np.searchsorted(choice.edges, choice.openings + seconds), np.arange(windows) + 1)
    until[: choice.passed] = np.arange(choice.passed) + 1
    ahead = Ahead(until.clip(max=windows), np.full((windows, count), np.inf), np.zeros((windows + 1, count)))
    for window in reversed(choice.windows):
        usable, opened, remembered = arcs.usable[window], arcs.opened(window), arcs.remembered(window)
        closed, by_sector = arcs.excess(window, Past.of_steady(opened, remembered))
        ahead.staying[window, usable] = arcs.guiding(window, closed + (by_sector * opened).sum(axis=1), False)
        ahead.free[window] = ahead.staying[window] + ahead.free[window + 1]
        if window:
            before = arcs.usable[window - 1]
            # Between two counts, it is all the same what was open before.
            sources = arcs.opened(window - 1)[: None if remembered else 1]
            closed, by_sector = arcs.excess(window, Past.of_steady(sources, remembered))
            costs = arcs.guiding(window, closed[:, None] + by_sector @ opened.T.astype(float), True)
            costs += ahead.held(window + 1, ahead.until[window])[usable]
            ahead.free[window, before] = np.minimum(
                ahead.free[window, before], costs.min(axis=1, initial=np.inf)
            )
    return ahead
