"""Crossings: the stays of flights in blocks. An entry list is a table of them."""

import warnings
from collections import Counter
from collections.abc import Collection

import numpy as np

from sectord.airspace.block_names import CODE_LETTERS, find_block
from sectord.airspace.volumes import Airspace
from sectord.arrays import Ints, offsets_of
from sectord.errors import InputError, InputWarning
from sectord.formats.text import listing, quote
from sectord.traffic.flights import Traffic
from sectord.windows import MINUTE
from sectord.workload.demand import Crossings, Passages
from sectord.workload.prisms import OUTSIDE
from sectord.workload.stays import run_starts

_BRIDGED_SECONDS = MINUTE
"""After a longer gap between its rows, a flight has left the airspace and come back."""


def own_names(names: Collection[str], airspace: Airspace) -> dict[str, str]:
    """What the airspace calls those blocks of an entry list that it has."""
    blocks = list(airspace.block_places)
    own = {name: blocks[at] for name in sorted(names) if (at := find_block(name, blocks)) is not None}
    # With NEST's four letters before it, the name of a block may also be that of a neighbour's.
    codes = {
        name: name[: len(name) - len(block)].upper() for name, block in own.items() if len(name) > len(block)
    }
    ours, counts = airspace.rules.code[:CODE_LETTERS].upper(), Counter(codes.values())
    if ours not in counts and not (ours and len(codes) < len(own)):
        ours = max(counts, key=counts.__getitem__, default="")
    return {name: block for name, block in own.items() if codes.get(name, ours) == ours}


def foreign_blocks(traffic: Traffic, airspace: Airspace) -> str | None:
    """A warning if an entry list has blocks that the airspace has not. If it has no others, it is refused."""
    names, blocks = traffic.blocks.union(traffic.only_blocks), list(airspace.block_places)
    if names and not blocks:
        raise InputError("an entry list needs the centre's blocks: give --blocks, or set graph.blocks")
    if not (foreign := sorted(names - own_names(names, airspace).keys())):
        return None
    if len(foreign) == len(names):
        raise InputError(
            f"the entry list has the block {quote(foreign[0])}; the blocks are {listing(blocks)}"
        )
    return f"the entry list's rows for {listing(foreign)} are left out, as the centre has no such blocks"


def check_blocks(traffic: Traffic, airspace: Airspace) -> None:
    """Warn of the blocks that only the entry lists have, and of those whose own list is missing."""
    if warning := foreign_blocks(traffic, airspace):
        warnings.warn(warning, InputWarning, stacklevel=1)
    given = own_names(traffic.only_blocks, airspace).values()
    if given and (missing := [block for block in airspace.block_places if block not in given]):
        warning = f"no entry list was given for {listing(missing)}, so no flight is counted there"
        warnings.warn(warning, InputWarning, stacklevel=1)


def listed_crossings(traffic: Traffic, airspace: Airspace) -> Crossings:
    """Those of the entry lists in some traffic. A block that the airspace has not lies outside."""
    blocks = list(airspace.block_places)
    numbers = {name: blocks.index(block) for name, block in own_names(traffic.blocks, airspace).items()}
    rows = [
        (flight, numbers[block], first + enter, first + leave)
        for flight, (first, own) in enumerate(zip(traffic.starts.tolist(), traffic.crossings, strict=False))
        for block, enter, leave in own
        if block in numbers
    ]
    flight, block, enter, leave = np.array(rows, float).reshape(-1, 4).T
    return Crossings(flight.astype(np.int64), block.astype(np.int64), enter, leave)


def passages_through(crossings: Crossings, airspace: Airspace) -> Passages:
    """Join crossings into unbroken stays. Where two overlap, the flight is in the block it entered last."""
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
