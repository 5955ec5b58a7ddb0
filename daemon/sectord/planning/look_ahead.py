"""Choose a candidate for every window at once, so that the whole run of windows costs least."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from sectord.planning.candidate import Candidate
from sectord.planning.slot import Slot
from sectord.windows import HOUR, MINUTE

Openings = tuple[float, ...]
"""When each open sector was opened, oldest first. The youngest is taken to close first."""


@dataclass(frozen=True)
class Past:
    """What lies before the first window."""

    last: Candidate | None = None
    openings: Openings = ()

    def then(self, start: float, count: int, candidate: Candidate | None = None) -> "Past":
        # What is open when the record begins counts as having been open for long.
        opened = start if self.openings else -math.inf
        return Past(candidate, (self.openings + (opened,) * count)[:count])


@dataclass(frozen=True)
class _Path:
    price: float
    chosen: tuple[Candidate, ...]
    past: Past


def cheapest_path(slots: Sequence[Slot], past: Past) -> list[Candidate]:
    """Viterbi's algorithm over the pools. The age of sectors goes with the best path to each candidate."""
    paths = [_Path(0.0, (), past)]
    for slot in slots:
        paths = sorted(
            (_extend(paths, slot, candidate) for candidate in slot.pool), key=lambda path: path.price
        )
    return list(paths[0].chosen)


def _extend(paths: Sequence[_Path], slot: Slot, candidate: Candidate) -> _Path:
    """`paths` are in order of price, and a step costs nothing or more, so most need not be tried."""
    best, least = paths[0], math.inf
    for path in paths:
        if path.price >= least:
            break
        price = (
            path.price
            + _closing_price(path.past, slot, candidate)
            + slot.change_price(path.past.last, candidate)
        )
        if price < least:
            best, least = path, price
    past = best.past.then(slot.window.start, candidate.count, candidate)
    return _Path(least + candidate.price, (*best.chosen, candidate), past)


def _closing_price(past: Past, slot: Slot, candidate: Candidate) -> float:
    least = slot.settings.limits.min_open_minutes * MINUTE
    brief = sum(opened + least > slot.window.start for opened in past.openings[candidate.count :])
    return slot.settings.weights.brief_sector * least / HOUR * brief
