"""An entry list in place of tracks: each flight stands still inside a block, and then jumps to the next.

Flights are located on the whole second, so a jump between two seconds touches nothing on its way.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from sectord.airspace.block_names import find_block
from sectord.airspace.volumes import Airspace
from sectord.arrays import offsets_of
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.traffic.flights import Traffic
from sectord.windows import MINUTE
from sectord.workload.demand import Passages

_JUMP_SECONDS = 0.002
_BRIDGED_SECONDS = MINUTE
"""After a longer gap between its rows, a flight has left the airspace and come back."""

Row = tuple[int, float, float]
"""The block's number, the entry and the exit."""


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


def listed_rows(traffic: Traffic, airspace: Airspace) -> Iterator[tuple[int, list[Row]]]:
    """The number and the rows of each listed flight. A block that is no longer there lies outside."""
    numbers = {name: find_block(name, airspace.block_places) for name in traffic.blocks}
    for flight, (first, crossings) in enumerate(
        zip(traffic.starts.tolist(), traffic.crossings, strict=False)
    ):
        rows = [(numbers[block], first + enter, first + leave) for block, enter, leave in crossings]
        yield flight, [(block, enter, leave) for block, enter, leave in rows if block is not None]


def stand_ins(traffic: Traffic, airspace: Airspace) -> Passages:
    passages = [(flight, own) for flight, rows in listed_rows(traffic, airspace) for own in _passages(rows)]
    stays = np.array([stay for _, own in passages for stay in own], float).reshape(-1, 3)
    places = np.array(list(airspace.block_places.values())).reshape(-1, 3)
    longitude, latitude, level = places[np.repeat(stays[:, 0].astype(int), 2)].T.copy()
    offsets = offsets_of(np.array([2 * len(own) for _, own in passages], np.int64))
    time = (stays[:, 1:] - [0, _JUMP_SECONDS]).ravel()
    time[offsets[1:] - 1] = stays[offsets[1:] // 2 - 1, 2]
    flights = np.array([flight for flight, _ in passages], np.int64)
    return Passages(flights, offsets, time, longitude, latitude, level, np.ones(len(flights), bool))


def _passages(rows: Sequence[Row]) -> list[list[Row]]:
    """Stays that follow on without a gap. Where rows overlap, the last to begin has the flight."""
    whole = [(block, round(enter), max(round(leave), round(enter) + 1)) for block, enter, leave in rows]
    passages: list[list[Row]] = []
    for start, end in pairwise(sorted({moment for _, *moments in whole for moment in moments})):
        inside = [block for block, enter, leave in whole if enter <= start < leave]
        if inside and (not passages or passages[-1][-1][2] < start):
            passages.append([(inside[-1], start, end)])
        elif inside or end - start <= _BRIDGED_SECONDS:
            passages[-1].append((inside[-1] if inside else passages[-1][-1][0], start, end))
    return passages
