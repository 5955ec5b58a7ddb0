"""Where one configuration differs from another."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import shapely

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume

_SLIVER_DEGREES = 1e-3


@dataclass(frozen=True)
class Change:
    """A volume that one sector gives to another."""

    giver: str
    taker: str
    volume: Volume


def find_changes(before: Sectors, after: Sectors) -> list[Change]:
    return [
        Change(giver, taker, volume)
        for giver, taker in product(before, after)
        if giver != taker
        for old, new in product(before[giver], after[taker])
        for volume in _common(old, new)
    ]


def _common(one: Volume, other: Volume) -> Iterator[Volume]:
    lower, upper = max(one.lower, other.lower), min(one.upper, other.upper)
    if lower < upper:
        for part in shapely.get_parts(one.polygon.intersection(other.polygon)):
            if not part.buffer(-_SLIVER_DEGREES / 2).is_empty:
                yield Volume(part, lower, upper)
