"""Which shapes a schedule has, and how often they open."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.schedule import Schedule
from sectord.airspace.shapes import CLOSE_DEGREES, is_same_shape, shape_id
from sectord.airspace.volumes import Volume


class Steadiness(NamedTuple):
    shapes: int = 0
    openings: int = 0
    changes: int = 0
    new_shapes: int = 0
    """The shapes outside the repertoire. With no repertoire, that is all of them."""


def steadiness_of(schedule: Schedule) -> Steadiness:
    by_sector = shape_ids(schedule)
    windows = [set(ids.values()) for ids in by_sector]
    pairs = zip(schedule, by_sector, strict=True)
    return Steadiness(
        shapes=len(set().union(*windows)),
        openings=sum(len(now - before) for before, now in pairwise([set(), *windows])),
        changes=sum(now != before for before, now in pairwise(windows)),
        new_shapes=len(
            {ids[name] for each, ids in pairs for name in (ids if each.new is None else each.new)}
        ),
    )


def shape_ids(schedule: Schedule) -> list[dict[str, str]]:
    """For each window, by sector. Sectors that differ by no more than a sliver have the id of the first."""
    distinct: list[tuple[Volume, ...]] = []
    bounds = np.empty((0, 4))
    ids: dict[tuple[Volume, ...], str] = {}
    for volumes in (
        tuple(volumes) for configuration in schedule for volumes in configuration.sectors.values()
    ):
        if volumes not in ids:
            own = shapely.total_bounds([volume.polygon for volume in volumes])
            close = (
                distinct[row] for row in np.flatnonzero(np.abs(bounds - own).max(axis=1) <= CLOSE_DEGREES)
            )
            first = next((other for other in close if is_same_shape(volumes, other)), volumes)
            if first is volumes:
                distinct, bounds = [*distinct, volumes], np.vstack([bounds, own])
            ids[volumes] = shape_id(first)
    return [{name: ids[tuple(volumes)] for name, volumes in each.sectors.items()} for each in schedule]
