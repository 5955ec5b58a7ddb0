"""Where one configuration differs from another."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import shapely

from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import GAP_DEGREES, is_same_shape
from sectord.airspace.volumes import Volume


@dataclass(frozen=True)
class Change:
    """A volume that one sector gives to another."""

    giver: str
    taker: str
    volume: Volume


def changed_sectors(before: Sectors, after: Sectors) -> list[str]:
    """Those that open or change shape, and then those that close."""
    kept = {name for name in after if name in before and is_same_shape(before[name], after[name])}
    return [name for name in {**after, **before} if name not in kept]


def find_changes(before: Sectors, after: Sectors) -> list[Change]:
    givers = [name for name in before if before[name] != after.get(name)]
    takers = [name for name in after if after[name] != before.get(name)]
    return [
        Change(giver, taker, volume)
        for giver, taker in product(givers, takers)
        if giver != taker
        for old, new in product(before[giver], after[taker])
        for volume in _common(old, new)
    ]


def _common(one: Volume, other: Volume) -> Iterator[Volume]:
    lower, upper = max(one.lower, other.lower), min(one.upper, other.upper)
    if lower < upper and one.polygon.intersects(other.polygon):
        for part in shapely.get_parts(one.polygon.intersection(other.polygon)):
            if not part.buffer(-GAP_DEGREES / 2).is_empty:
                yield Volume(part, lower, upper)
