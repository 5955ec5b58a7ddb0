"""What ties a window's sectors to other configurations: the one before, the one after, the one published.

Each is given as the itineraries of this window's passages under it, so change is measured where the
aircraft are, and the same way for every kind of graph.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from sectord.arrays import (
    Floats,
    Ints,
    Record,
    Records,
    bit,
    compiled,
    compiled_in_place,
    compiled_inline,
    record_type,
)
from sectord.graph.block_graph import BlockGraph
from sectord.graph.itineraries import VISIT, Itineraries
from sectord.windows import Window

CLAIM = record_type("sector", "enter leave price")
"""A time for which a passage would best be in a sector, and the price of each second that it is not."""
HISTORY = record_type("first last earlier arriving departing later", "stake")
"""A passage's run of claims and their whole price; the masks of the sectors that it visits `earlier` and
`later` than the window; and those of the sectors in which it is `arriving` and `departing`, or 0."""


@dataclass(frozen=True, eq=False)
class Neighbour:
    """Another configuration, and the price of an aircraft-second in another sector than there."""

    itineraries: Itineraries
    when: Literal["before", "after", "instead"]
    price: float


class Ties(NamedTuple):
    histories: Records
    claims: Records
    reentry: float
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Surroundings:
    """A window's neighbours, and the price of handing a flight back to a sector that it has left."""

    window: Window
    neighbours: Sequence[Neighbour] = ()
    reentry: float = 0.0

    def tie(self, own: Itineraries) -> Ties:
        """The ties of some sectors, each to the one that it would inherit its name from or pass it on to."""
        start, end = float(self.window.start), float(self.window.end)
        matches = [match_sectors(overlaps(n.itineraries, own, start, end)) for n in self.neighbours]
        histories = np.zeros(len(own.offsets) - 1, HISTORY)
        histories["last"] = histories["first"] = sum((n.itineraries.offsets[:-1] for n in self.neighbours), 0)
        claims = np.zeros(sum(len(n.itineraries.visits) for n in self.neighbours), CLAIM)
        ties = Ties(histories, claims, float(self.reentry), start, end)
        for neighbour, match in zip(self.neighbours, matches, strict=True):
            when = neighbour.when
            _add_claims(
                ties, neighbour.itineraries, match, neighbour.price, when == "before", when == "after"
            )
        return ties

    def price(self, own: Itineraries) -> float:
        return _price_all(own, self.tie(own)) if self.neighbours else 0.0

    def change_cost(self, graph: BlockGraph, own: Itineraries) -> Floats:
        """The price of giving each block to each of the sectors of `own`."""
        stays = np.zeros(len(graph.paths.block), VISIT)
        stays["sector"], stays["enter"], stays["leave"] = (
            graph.paths.block,
            graph.paths.enter,
            graph.paths.leave,
        )
        kept = _kept_by_block(Itineraries(graph.paths.offsets, stays, len(graph)), self.tie(own), own.sectors)
        cost: Floats = kept.max(axis=1, keepdims=True) - kept
        return cost


def match_sectors(shared: Floats) -> Ints:
    """For each row the column that keeps most aircraft time in place. Rows left over get new numbers."""
    rows, columns = linear_sum_assignment(shared, maximize=True)
    match: Ints = shared.shape[1] + np.arange(len(shared))
    match[rows] = columns
    return match


@compiled
def overlaps(one: Itineraries, other: Itineraries, start: float, end: float) -> Floats:
    """The aircraft-seconds of a period that each sector of one configuration shares with each of another."""
    shared = np.zeros((one.sectors, other.sectors))
    for passage in range(len(one.offsets) - 1):
        for visit in one.visits[one.offsets[passage] : one.offsets[passage + 1]]:
            enter, leave = max(visit.enter, start), min(visit.leave, end)
            for same in other.visits[other.offsets[passage] : other.offsets[passage + 1]]:
                shared[visit.sector, same.sector] += seconds_between(same, enter, leave)
    return shared


@compiled_inline
def seconds_between(visit: Record, start: float, end: float) -> float:
    seconds: float = min(visit.leave, end) - max(visit.enter, start)
    return max(seconds, 0.0)


@compiled_inline
def price_of_change(visits: Records, history: Record, ties: Ties) -> float:
    """For one passage: its time in other sectors than it is tied to, and its re-entries as flown."""
    price: float = history.stake
    seen, current, reentries = history.earlier, history.arriving, 0
    for visit in visits:
        if visit.leave > ties.start and visit.enter < ties.end:
            for claim in ties.claims[history.first : history.last]:
                if claim.sector == visit.sector:
                    price -= claim.price * seconds_between(visit, claim.enter, claim.leave)
            here = bit(visit.sector)
            reentries += here != current and seen & here != 0
            seen, current = seen | here, here
    reentries += history.departing != current and seen & history.departing != 0
    reentries += seen & history.later != 0
    return float(price + ties.reentry * reentries)


@compiled_in_place
def _add_claims(ties: Ties, other: Itineraries, match: Ints, price: float, before: bool, after: bool) -> None:
    for passage, history in enumerate(ties.histories):
        for visit in other.visits[other.offsets[passage] : other.offsets[passage + 1]]:
            sector = match[visit.sector]
            if seconds_between(visit, ties.start, ties.end) > 0:
                claim = ties.claims[history.last]
                claim.sector, claim.price = sector, price
                claim.enter, claim.leave = max(visit.enter, ties.start), min(visit.leave, ties.end)
                history.last += 1
                history.stake += price * (claim.leave - claim.enter)
            if before and visit.enter < ties.start:
                history.earlier |= bit(sector)
                history.arriving = bit(sector)
            if after and visit.leave > ties.end:
                if history.departing:
                    history.later |= bit(sector)
                else:
                    history.departing = bit(sector)


@compiled_in_place
def _price_all(own: Itineraries, ties: Ties) -> float:
    price = 0.0
    for passage, history in enumerate(ties.histories):
        price += price_of_change(own.visits[own.offsets[passage] : own.offsets[passage + 1]], history, ties)
    return price


@compiled
def _kept_by_block(paths: Itineraries, ties: Ties, sectors: int) -> Floats:
    kept = np.zeros((paths.sectors, sectors))
    for passage, history in enumerate(ties.histories):
        for stay in paths.visits[paths.offsets[passage] : paths.offsets[passage + 1]]:
            for claim in ties.claims[history.first : history.last]:
                if claim.sector < sectors:
                    kept[stay.sector, claim.sector] += claim.price * seconds_between(
                        stay, claim.enter, claim.leave
                    )
    return kept
