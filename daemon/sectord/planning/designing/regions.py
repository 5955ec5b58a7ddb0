"""Regions of the airspace, and the cuts that halve them."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from weakref import WeakValueDictionary

import numpy as np

from sectord.arrays import Floats
from sectord.bits import WORD, Bits, unpack
from sectord.objective.sample import PER_LEVEL, PROBE_WORDS
from sectord.planning.designing.cases import Cases
from sectord.planning.shapes import Shape
from sectord.planning.spaces.base import PROBES, SearchSpace
from sectord.walls.space import FEET_PER_LEVEL

Cut = int
"""A wall or a level, as cells have them; or else a bit for each block on its high side."""

_REMEMBERED = 2048
_LEVEL_SHARE = 0.3
_PROBE_BYTES = PROBE_WORDS * WORD // 8


@dataclass(eq=False)
class Region:
    """A shape that may be a sector, or be halved into some. There is one for each space that is in use."""

    shape: Shape
    probes: int
    """A bit for each that it holds."""
    prices: Floats | None = None
    is_sliver: bool | None = None

    @property
    def is_undrawn(self) -> bool:
        """One in pieces need not be drawn."""
        return not (self.shape.volumes or self.shape.form.faults)


Halves = tuple[Region | None, Region | None]
"""The low and the high side of a cut. One is missing where the cut passes a region by."""


class Cutter(ABC):
    """Each step has its own, since it remembers what it has worked out."""

    knows_forms: bool
    """Whether a region's form is trusted before its polygons are drawn."""

    def __init__(self, space: SearchSpace, cases: Cases) -> None:
        self.space, self.cases = space, cases
        self.halves = lru_cache(_REMEMBERED)(self._halves)
        self.probes_beyond = lru_cache(_REMEMBERED)(self._probes_beyond)
        self._regions = WeakValueDictionary[int, Region]()
        self.whole = self._region(space.drawn(space.undivided()), (1 << PROBE_WORDS * WORD) - 1)
        probes = space.samples[PROBES]
        units = probes.per_nm, probes.per_nm, PER_LEVEL / FEET_PER_LEVEL
        self._places = probes.points.transpose(0, 2, 1).reshape(-1, 3) / units
        """Of the probes, in miles and feet."""

    def prices(self, region: Region) -> Floats:
        """By case, for being open."""
        if region.prices is None:
            region.prices = self.cases.prices(self.points(region), region.shape.form)
        return region.prices

    def draw(self, region: Region) -> None:
        """Its polygons then have the last word on its form."""
        if region.is_undrawn:
            before, region.shape = region.shape, self.space.drawn(region.shape)
            region.prices = region.prices if region.shape.form == before.form else None

    def new_cut(self, region: Region, share: float, random: Random) -> Cut | None:
        """One that leaves about this share of a region's traffic on its low side."""
        angle, is_flat = random.uniform(0, 2 * math.pi), random.random() < _LEVEL_SHARE
        axis = np.array((0, 0, 1) if is_flat else (math.cos(angle), math.sin(angle), 0))
        held = unpack(np.frombuffer(region.probes.to_bytes(_PROBE_BYTES, "little"), np.int64))
        along = np.sort(self._places[held] @ axis)
        return self._cut_at(axis, float(along[int(share * len(along))])) if len(along) else None

    def _halves(self, region: Region, cut: Cut) -> Halves:
        low, high = self._divide(region.shape, cut)
        if low is None or high is None:
            return (region if low else None), (region if high else None)
        beyond = region.probes & self.probes_beyond(cut)
        return self._region(low, region.probes ^ beyond), self._region(high, beyond)

    def _region(self, shape: Shape, probes: int) -> Region:
        if (region := self._regions.get(shape.key)) is None:
            region = self._regions[shape.key] = Region(shape, probes)
        return region

    def _probes_beyond(self, cut: Cut) -> int:
        return int.from_bytes(self._beyond(cut).tobytes(), "little")

    @abstractmethod
    def points(self, region: Region) -> Bits:
        """Of the cases' sample. The next call may overwrite them."""

    @abstractmethod
    def moved(self, cut: Cut, region: Region, random: Random) -> Cut:
        """A cut near one that halves a region."""

    @abstractmethod
    def count_misfits(self, pieces: list[Region], sectors: int) -> int:
        """How far what lies between all the walls of so many sectors is from being a centre's blocks."""

    @abstractmethod
    def _divide(self, shape: Shape, cut: Cut) -> tuple[Shape | None, Shape | None]: ...

    @abstractmethod
    def _beyond(self, cut: Cut) -> Bits:
        """The probes on its high side."""

    @abstractmethod
    def _cut_at(self, axis: Floats, offset: float) -> Cut | None:
        """The one nearest to a plane that lies so far along an axis."""
