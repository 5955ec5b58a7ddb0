"""Which shapes a schedule has, and how often they open."""

from collections.abc import Iterable, Iterator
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


def steadiness_by_window(schedule: Schedule) -> Iterator[Steadiness]:
    """They add up to that of the schedule. A shape counts in the window in which it first opens."""
    seen, seen_new, before = set[str](), set[str](), set[str]()
    for each, ids in zip(schedule, shape_ids(schedule), strict=True):
        shapes, new = set(ids.values()), {ids[name] for name in (ids if each.new is None else each.new)}
        yield Steadiness(
            shapes=len(shapes - seen),
            openings=len(shapes - before),
            changes=int(bool(before) and shapes != before),
            new_shapes=len(new - seen_new),
        )
        seen |= shapes
        seen_new |= new
        before = shapes


def added_up(windows: Iterable[Steadiness]) -> Steadiness:
    return Steadiness(*map(sum, zip(*windows, strict=True)))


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
