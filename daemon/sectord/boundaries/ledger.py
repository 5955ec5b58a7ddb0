"""The running account of a cut tree on a window's tracks. A change rebooks only what it touches."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Floats, Ints, Record, Records, bit, compiled_in_place, compiled_inline, record_type
from sectord.graph.cells.trace import cells_near, side_of_track, trace
from sectord.graph.cells.tracks import Tracks
from sectord.graph.cells.tree import UNUSED, WALL, Tree, beyond
from sectord.graph.itineraries import VISIT
from sectord.graph.ranks import Terms
from sectord.graph.ties import Ties, price_of_change, seconds_between

_MOST_VISITS = 24
ENTRY = record_type("item count sector mask", "price")
"""A track with its `count` of visits or a conflict with its `sector`, and the sectors that it depends on."""


class Ledger(NamedTuple):
    workload: Floats
    tracks: Records
    visits: Records
    conflicts: Records
    nearby: Ints


class Journal(NamedTuple):
    """What the last change overwrote in a ledger."""

    workload: Floats
    tracks: Records
    visits: Records
    conflicts: Records
    lengths: Ints


def open_ledger(tree: Tree, tracks: Tracks, sectors: int) -> tuple[Ledger, Journal]:
    """An empty ledger, in which everything is still to be booked."""

    def pages() -> tuple[Floats, Records, Records, Records]:
        entries = np.zeros(len(tracks.tracks) + len(tracks.conflicts), ENTRY)
        entries["mask"] = -1
        visits = np.empty((len(tracks.tracks), _MOST_VISITS), VISIT)
        return np.zeros(sectors), entries[: len(visits)], visits, entries[len(visits) :]

    return Ledger(*pages(), np.empty(len(tree), np.int64)), Journal(*pages(), np.zeros(2, np.int64))


@compiled_in_place
def rebook(
    ledger: Ledger, journal: Journal, tree: Tree, tracks: Tracks, ties: Ties, terms: Terms,
    mask: int, old: Record, new: Record,
) -> float:  # fmt: skip
    """Book a change to the sectors in a mask, and return by how much the price rises.

    Where the change is one cut, from `old` to `new`, traffic that stays on its side is passed over.
    """
    for sector, seconds in enumerate(ledger.workload):
        journal.workload[sector] = seconds
    rise, booked = 0.0, 0
    for index, entry in enumerate(ledger.tracks):
        track = tracks.tracks[index]
        if entry.mask & mask and not _keeps_side(track, old, new):
            visits = ledger.visits[index]
            entry.item = index
            journal.tracks[booked] = entry
            _copy_visits(visits, journal.visits[booked], entry.count)
            booked += 1
            rise -= entry.price
            _add_work(ledger.workload, visits[: entry.count], tracks.start, tracks.end, terms, -1.0)
            entry.count = trace(tree, tracks.legs, track, visits)
            visits = visits[: entry.count]
            _add_work(ledger.workload, visits, tracks.start, tracks.end, terms, 1.0)
            entry.mask, entry.price = _judge_visits(visits, tracks.start, tracks.end, terms)
            entry.price += price_of_change(visits, ties.histories[index], ties)
            rise += entry.price
    journal.lengths[0] = booked
    return rise + _rebook_conflicts(ledger, journal, tree, tracks.conflicts, terms, mask, old, new)


@compiled_in_place
def _rebook_conflicts(
    ledger: Ledger, journal: Journal, tree: Tree, conflicts: Records, terms: Terms,
    mask: int, old: Record, new: Record,
) -> float:  # fmt: skip
    rise, booked = 0.0, 0
    for index, entry in enumerate(ledger.conflicts):
        conflict = conflicts[index]
        if entry.mask & mask and not _keeps_clear(conflict, old, new, terms.min_distance):
            entry.item = index
            journal.conflicts[booked] = entry
            booked += 1
            rise -= entry.price
            ledger.workload[entry.sector] -= entry.count * terms.conflict
            near = ledger.nearby[: cells_near(tree, conflict, terms.min_distance, ledger.nearby)]
            entry.count, entry.sector = 1 - conflict.junction, tree[near[0]].sector
            entry.mask, entry.price = 0, 0.0
            for cell in near:
                entry.mask |= bit(tree[cell].sector)
                if tree[cell].sector != entry.sector:
                    entry.price = conflict.price if conflict.junction else terms.violation
            ledger.workload[entry.sector] += entry.count * terms.conflict
            rise += entry.price
    journal.lengths[1] = booked
    return rise


@compiled_in_place
def undo(ledger: Ledger, journal: Journal) -> None:
    """Take back the last `rebook`."""
    for sector, seconds in enumerate(journal.workload):
        ledger.workload[sector] = seconds
    for index, entry in enumerate(journal.tracks[: journal.lengths[0]]):
        ledger.tracks[entry.item] = entry
        _copy_visits(journal.visits[index], ledger.visits[entry.item], entry.count)
    for entry in journal.conflicts[: journal.lengths[1]]:
        ledger.conflicts[entry.item] = entry


@compiled_inline
def _copy_visits(source: Records, target: Records, count: int) -> None:
    for index in range(count):
        target[index] = source[index]


@compiled_inline
def _keeps_side(track: Record, old: Record, new: Record) -> bool:
    return old.kind != UNUSED and side_of_track(old, track) * side_of_track(new, track) > 0


@compiled_inline
def _keeps_clear(conflict: Record, old: Record, new: Record, distance: float) -> bool:
    reach = distance / min(conflict.stretch, 1.0)
    return (
        old.kind != UNUSED and _side_of_place(old, conflict, reach) * _side_of_place(new, conflict, reach) > 0
    )


@compiled_inline
def _side_of_place(cut: Record, place: Record, reach: float) -> int:
    if cut.kind == WALL:
        distance = beyond(cut, place.x, place.y)
        return int(distance > reach) - int(distance < -reach)
    return 1 if place.band >= cut.band else -1


@compiled_inline
def _add_work(workload: Floats, visits: Records, start: float, end: float, terms: Terms, sign: float) -> None:
    for visit in visits:
        transits = int(start <= visit.enter < end) + int(start < visit.leave <= end)
        seconds = terms.monitoring * seconds_between(visit, start, end) + terms.coordination * transits
        workload[visit.sector] += sign * seconds


@compiled_inline
def _judge_visits(visits: Records, start: float, end: float, terms: Terms) -> tuple[int, float]:
    """The mask of a passage's sectors, and the price of its handoffs and violations in the window."""
    mask, handoffs, violations = 0, 0, 0
    for index, visit in enumerate(visits):
        if visit.leave > start and visit.enter < end and len(visits) > 1:
            handoffs += index > 0 and visit.enter >= start
            violations += visit.leave - visit.enter < terms.min_visit
            violations += mask & bit(visit.sector) != 0
        mask |= bit(visit.sector)
    return mask, terms.handoff * handoffs + terms.violation * violations
