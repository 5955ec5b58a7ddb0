"""The checks that are too slow for every move: occupancy and shape, for a move that has passed the rest."""

import math
from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints, Records, bit, compiled_in_place, record_type
from sectord.boundaries.ledger import Ledger
from sectord.boundaries.shape_price import judge_shape
from sectord.graph.cells.ground import Outline
from sectord.graph.cells.pieces import Pieces, cut_pieces, room_for_pieces
from sectord.graph.cells.tree import Tree
from sectord.graph.ranks import CROWDING_SECONDS, Terms

FINDING = record_type("faults", "crowding price")
_TICK_SECONDS = 15
"""Occupancy is counted in parts of the window this long, each with every aircraft that is there at all."""


class Auditor(NamedTuple):
    accepted: Records
    """The findings for each sector before the move."""
    latest: Records
    room: Pieces
    arrivals: Ints


def engage_auditor(tree: Tree, outline: Outline, sectors: int, seconds: float) -> Auditor:
    ticks = math.ceil(seconds / _TICK_SECONDS)
    accepted, latest = np.zeros((2, sectors), FINDING)
    return Auditor(accepted, latest, room_for_pieces(tree, outline), np.zeros((sectors, ticks + 1), np.int64))


@compiled_in_place
def carry_over(auditor: Auditor, mask: int) -> None:
    """Begin the latest findings with the best that a move can hope for: nothing against what it changed."""
    for sector, finding in enumerate(auditor.latest):
        auditor.latest[sector] = auditor.accepted[sector]
        if mask & bit(sector):
            finding.faults, finding.crowding, finding.price = 0, 0.0, 0.0


@compiled_in_place
def add_up(findings: Records) -> tuple[int, float, float]:
    faults, crowding, price = 0, 0.0, 0.0
    for finding in findings:
        faults, crowding, price = faults + finding.faults, crowding + finding.crowding, price + finding.price
    return faults, crowding, price


@compiled_in_place
def audit_shapes(auditor: Auditor, tree: Tree, outline: Outline, terms: Terms, mask: int) -> None:
    room = auditor.room
    count, done = cut_pieces(tree, outline, mask, room), 0
    for sector, finding in enumerate(auditor.latest):
        if mask & bit(sector):
            first = done
            for index in range(done, count):
                if room.pieces[index].sector == sector:
                    room.pending[0] = room.pieces[index]
                    room.pieces[index] = room.pieces[done]
                    room.pieces[done] = room.pending[0]
                    done += 1
            finding.faults, finding.price = judge_shape(
                room.edges, room.pieces[first:done], outline.latitude, terms
            )


@compiled_in_place
def audit_occupancy(
    auditor: Auditor, ledger: Ledger, start: float, end: float, terms: Terms, mask: int
) -> None:
    arrivals, ticks = auditor.arrivals, auditor.arrivals.shape[1] - 1
    per_second = ticks / (end - start)
    for index, entry in enumerate(ledger.tracks):
        if entry.mask & mask:
            for visit in ledger.visits[index, : entry.count]:
                if mask & bit(visit.sector) and visit.leave > start and visit.enter < end:
                    arrivals[visit.sector, int(max(visit.enter - start, 0.0) * per_second)] += 1
                    arrivals[visit.sector, min(int((visit.leave - start) * per_second) + 1, ticks)] -= 1
    limit = int(terms.occupancy)
    for sector, finding in enumerate(auditor.latest):
        if mask & bit(sector):
            aircraft = most = too_many = 0
            for tick in range(ticks + 1):
                aircraft += arrivals[sector, tick]
                arrivals[sector, tick] = 0
                most, too_many = max(most, aircraft), too_many + max(aircraft - limit, 0)
            # How long a sector is too full gives the search a slope where the peak alone is a step.
            finding.crowding = CROWDING_SECONDS * (max(most - limit, 0) / 2 + 10 * too_many / ticks)
