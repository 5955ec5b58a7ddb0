"""Crossings: the stays of flights in blocks. An entry list is a table of them."""

from collections.abc import Iterable

import numpy as np

from sectord.airspace.block_names import find_block
from sectord.airspace.volumes import Airspace
from sectord.arrays import Ints, offsets_of
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.traffic.flights import Traffic
from sectord.windows import MINUTE
from sectord.workload.demand import Crossings, Passages
from sectord.workload.prisms import OUTSIDE
from sectord.workload.stays import run_starts

_BRIDGED_SECONDS = MINUTE
"""After a longer gap between its rows, a flight has left the airspace and come back."""


def own_names(names: Iterable[str], airspace: Airspace) -> dict[str, str]:
    """What the airspace calls each block of an entry list. A block that it does not have is refused."""
    blocks, own = list(airspace.block_places), {}
    for name in sorted(set(names)):
        if not blocks:
            raise InputError("an entry list needs the centre's blocks: give --blocks, or set graph.blocks")
        if (number := find_block(name, blocks)) is None:
            raise InputError(f"the entry list has the block {quote(name)}; the blocks are {listing(blocks)}")
        own[name] = blocks[number]
    return own


def listed_crossings(traffic: Traffic, airspace: Airspace) -> Crossings:
    """Those of the entry lists in some traffic. A block that is no longer there lies outside."""
    numbers = {name: find_block(name, airspace.block_places) for name in traffic.blocks}
    rows = [
        (flight, numbers[block], first + enter, first + leave)
        for flight, (first, own) in enumerate(zip(traffic.starts.tolist(), traffic.crossings, strict=False))
        for block, enter, leave in own
        if numbers[block] is not None
    ]
    flight, block, enter, leave = np.array(rows, float).reshape(-1, 4).T
    return Crossings(flight.astype(np.int64), block.astype(np.int64), enter, leave)


def passages_through(crossings: Crossings, airspace: Airspace) -> Passages:
    """The unbroken stays that crossings add up to. Where they overlap, the last to begin has the flight."""
    enter = crossings.enter.round()
    ends = crossings.flight + 1j * np.stack([enter, np.maximum(crossings.leave.round(), enter + 1)])
    # Complex numbers sort by flight, and then by time. A stretch leads from each such moment to the next.
    moments, (first, last) = np.unique(ends, return_inverse=True)
    flight, time = moments.real.astype(np.int64), moments.imag
    crossing = np.repeat(np.arange(len(first)), last - first)
    latest = np.full(len(moments), OUTSIDE)
    np.maximum.at(
        latest, np.arange(len(crossing)) + (first - offsets_of(last - first)[:-1])[crossing], crossing
    )
    is_bridged = (np.diff(time, append=np.inf) <= _BRIDGED_SECONDS) & ~np.roll(run_starts(flight), -1)
    is_last = (latest == OUTSIDE) & ~is_bridged
    block: Ints = crossings.block[np.where(latest == OUTSIDE, np.roll(latest, 1), latest)]
    longitude, latitude, level = np.array([*airspace.block_places.values()]).reshape(-1, 3)[block].T.copy()
    offsets = np.append(0, np.flatnonzero(is_last) + 1)
    return Passages(
        flight[is_last], offsets, time.copy(), longitude, latitude, level, np.ones(is_last.sum(), bool)
    )
