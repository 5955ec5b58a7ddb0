"""A shape as the search knows it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sectord.airspace.volumes import Volume
from sectord.arrays import Records
from sectord.bits import Bits

Volumes = tuple[Volume, ...]
Figures = tuple[float, float, float, float, float]
"""A sector's workload, strain, overload, price and leeway."""


class Form(NamedTuple):
    faults: int = 0
    narrow: float = 0.0
    """1 or more if the model calls it narrow, and a fraction for a strip or a needle."""
    volumes: int = 1
    corners: int = 0


@dataclass(frozen=True, order=True)
class Shape:
    key: int
    """The same for all that take up the same space."""
    form: Form = field(default_factory=Form, compare=False)
    cells: Records | None = field(default=None, compare=False)
    """Where it lies between a few straight walls."""
    blocks: frozenset[int] | None = field(default=None, compare=False)
    """Where it is made of the centre's blocks."""
    volumes: Volumes = field(default=(), compare=False)
    """None until it is drawn. Its form is an estimate until then."""
    figures: dict[int, Figures] = field(default_factory=dict, compare=False)
    """By window, as far as they have been counted."""
    probes: list[Bits] = field(default_factory=list, compare=False)
    """The probes that it holds, once they have been looked up."""

    def __hash__(self) -> int:
        return self.key


Division = tuple[Shape, ...]
"""The shapes of a configuration, or of a part of one, in order."""
Day = tuple[Division, ...]
Piece = Mapping[int, Division]
"""A part of a day: some sectors in each of a few windows."""


def division_of(shapes: Iterable[Shape]) -> Division:
    return tuple(sorted(shapes))
