"""Blocks for shapes that were drawn apart.

Laid over each other, such shapes would make thousands of slivers. A few spots tell as well which of them fit
together: where two overlap or leave a gap, a corner of some shape lies in it.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from sectord.arrays import Bools, Floats
from sectord.planning.shapes import Division, Shape, Volumes
from sectord.workload.prisms import OUTSIDE, locate, prisms_of

_INSET_DEGREES, _INSET_LEVELS = 0.002, 0.01
_DETAIL_DEGREES = 0.1
"""Most corners are bends of the airspace's outline, and add nothing."""


class Witnesses:
    """Spots just inside the corners of every shape so far."""

    def __init__(self) -> None:
        self._spots = np.empty((3, 0))
        self._own: dict[Shape, range] = {}
        self._held: dict[Shape, Bools] = {}

    def blocks_in(self, shapes: Sequence[Shape], sound: Sequence[Division]) -> Bools:
        """By shape and block. Each `sound` configuration holds each block once, despite any slivers."""
        for shape in shapes:
            if shape not in self._own:
                first, self._spots = self._spots.shape[1], np.hstack([self._spots, _corners(shape.volumes)])
                self._own[shape] = range(first, self._spots.shape[1])
        spots = np.array([spot for shape in shapes for spot in self._own[shape]], np.int64)
        held = {shape: self._holds(shape)[spots] for shape in shapes}
        is_clear = np.all([np.sum([held[shape] for shape in each], axis=0) == 1 for each in sound], axis=0)
        return _independent(np.array([*held.values()])[:, is_clear])

    def _holds(self, shape: Shape) -> Bools:
        held = self._held.get(shape, np.empty(0, bool))
        if len(held) < self._spots.shape[1]:
            added = locate(prisms_of([shape.volumes]), *self._spots[:, len(held) :].copy()) != OUTSIDE
            held = self._held[shape] = np.concatenate([held, added])
        return held


def _corners(volumes: Volumes) -> Floats:
    spots = []
    for volume in volumes:
        inset = volume.polygon.simplify(_INSET_DEGREES / 4).buffer(-_INSET_DEGREES, join_style="mitre")
        corners = shapely.get_coordinates(inset.simplify(_DETAIL_DEGREES))[1:].tolist()
        levels = volume.lower + _INSET_LEVELS, volume.upper - _INSET_LEVELS
        spots += [(*corner, level) for corner in corners for level in levels]
    return np.reshape(spots, (-1, 3)).T


def _independent(members: Bools) -> Bools:
    """The columns that do not follow from others, modulo 2. Those that few shapes hold are tried first."""
    columns = np.packbits(members.T, axis=1)
    places = {int.from_bytes(column.tobytes()): place for place, column in enumerate(columns)}
    pivots, kept = dict[int, int](), []
    for column in sorted(places, key=int.bit_count):
        rest = column
        while rest.bit_length() in pivots:
            rest ^= pivots[rest.bit_length()]
        if rest:
            pivots[rest.bit_length()] = rest
            kept.append(places[column])
    return members[:, kept]
