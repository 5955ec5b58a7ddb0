"""The shapes that a centre's controllers already know."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from sectord.airspace.schedule import Configuration, Sectors
from sectord.airspace.shapes import CLOSE_DEGREES, is_same_shape, shape_id
from sectord.airspace.volumes import Volume, levels_of
from sectord.arrays import Floats


@dataclass(frozen=True, eq=False)
class Repertoire:
    groups: tuple[Sectors, ...] = ()
    """Sectors that have been open together, as far as that is known. The latest are last."""
    learnt: Mapping[str, float] = field(default_factory=dict)
    """By a shape's id, the moment from which it is known. Other shapes of `groups` always were."""

    def __bool__(self) -> bool:
        return bool(self.groups or self.learnt)

    @cached_property
    def ids(self) -> frozenset[str]:
        return frozenset(self._shapes)

    def marked(self, configuration: Configuration) -> Configuration:
        """The configuration, with `new` set to the sectors whose shapes are unknown as its window begins."""
        new = (
            name
            for name, volumes in configuration.sectors.items()
            if self.learnt.get(shape_id(volumes), math.inf) > configuration.window.start
            and not self._has(volumes)
        )
        return replace(configuration, new=frozenset(new))

    def _has(self, volumes: tuple[Volume, ...]) -> bool:
        """A shape that was drawn again from blocks, or written by another program, may differ by slivers."""
        if shape_id(volumes) in self.ids:
            return True
        is_close = np.abs(self._bounds - _bounds_of(volumes)).max(axis=1) <= CLOSE_DEGREES
        return any(is_same_shape(volumes, each) for each in compress(self._shapes.values(), is_close))

    @cached_property
    def _shapes(self) -> dict[str, tuple[Volume, ...]]:
        return {shape_id(volumes): volumes for group in self.groups for volumes in group.values()}

    @cached_property
    def _bounds(self) -> Floats:
        return np.reshape([_bounds_of(volumes) for volumes in self._shapes.values()], (-1, 6))


def _bounds_of(volumes: tuple[Volume, ...]) -> Floats:
    levels = levels_of(volumes)
    return np.append(shapely.total_bounds([volume.polygon for volume in volumes]), [levels[0], levels[-1]])
