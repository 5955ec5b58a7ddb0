"""What the search needs to know of the shapes that it may open. All else is the same on every graph."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from sectord.airspace.faults import count_pieces, rest_of
from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import count_corners, is_narrow, shape_id
from sectord.airspace.volumes import Airspace
from sectord.arrays import Bools, Floats, Ints
from sectord.bits import WORD, Bits, pack, unpack
from sectord.forecast.outlook import Outlook
from sectord.graph.block_graph import Partition
from sectord.graph.block_map import BlockMap
from sectord.objective.sample import PER_LEVEL, Marks, Sample, places_of
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.shapes import Division, Form, Shape, Volumes, division_of
from sectord.settings import Settings
from sectord.workload.prisms import OUTSIDE, Prisms, assign, prisms_of

PROBES = -1
"""Stands for a window, where the sample is that of the probes."""
_NM_PER_LEVEL = 0.5
"""So little that sectors above each other count as nearer than those beside."""


@dataclass(frozen=True, eq=False)
class Blocks:
    """The blocks under some sectors, and the way back to shapes."""

    partition: Partition
    edges: Ints
    points: Callable[[int], Bits]
    """Of each block, in a window's sample."""
    shapes: Callable[[Partition], Iterable[Sequence[Shape]]]
    """The ways to draw a partition, if there are any."""


class SearchSpace(ABC):
    """Any thread may make shapes. Only the main loop keeps them, so no plan depends on timing."""

    regrouped: tuple[int, ...] = (2, 3, 4, 6)
    """How many sectors RKL takes at once: any one of these."""
    rkl_starts = 6
    """In one step."""

    def __init__(self, airspace: Airspace, outlooks: Sequence[Outlook], settings: Settings) -> None:
        self.airspace, self.outlooks, self.settings = airspace, outlooks, settings
        self.samples: Sequence[Sample] = ()
        """Of each window, and last of the probes."""
        self._kept: dict[Shape, Shape] = {}
        self._by_id: dict[str, Shape] = {}
        self._middles: dict[Shape, Floats] = {}

    def keep(self, shapes: Iterable[Shape]) -> Division:
        """Draw those that are new. Their polygons have the last word on their form."""
        kept = []
        for shape in shapes:
            if shape not in self._kept:
                self._kept[shape] = drawn = self.drawn(shape)
                self._by_id.setdefault(shape_id(drawn.volumes), drawn)
            kept.append(self._kept[shape])
        return division_of(kept)

    def drawn(self, shape: Shape) -> Shape:
        volumes = shape.volumes or self._draw(shape)
        form = Form(
            faults=abs(count_pieces(volumes) - 1),
            narrow=max(shape.form.narrow, float(any(is_narrow(volume, self.airspace) for volume in volumes))),
            volumes=len(volumes),
            corners=count_corners(volumes, self.airspace),
        )
        return replace(shape, form=form, volumes=volumes)

    def read(self, sectors: Collection[Volumes]) -> list[Shape]:
        """The shapes of anyone's sectors. One that is new keeps these very volumes."""
        named = [(shape_id(volumes), volumes) for volumes in sectors]
        new = [place for place, (name, _) in enumerate(named) if name not in self._by_id]
        found = dict(zip(new, self._recognize([*sectors], new) if new else (), strict=True))
        return [
            self._by_id.get(name) or replace(found[place] or Shape(-int(name, 16)), volumes=volumes)
            for place, (name, volumes) in enumerate(named)
        ]

    def points_in(self, shape: Shape, window: int) -> Bits:
        """Which points of a window's sample a shape holds."""
        prisms = prisms_of([shape.volumes, rest_of(shape.volumes, self.airspace)])
        return pack(owners_of(prisms, self.samples[window], self.airspace) == 0)

    def probes_in(self, shape: Shape) -> Bits:
        if not shape.probes:
            shape.probes.append(self.points_in(shape, PROBES))
        return shape.probes[0]

    def middle_of(self, shape: Shape) -> Floats:
        """That of its traffic, in miles."""
        if shape not in self._middles:
            probes, held = self.samples[PROBES], unpack(self.probes_in(shape))
            points = probes.points.transpose(0, 2, 1).reshape(-1, 3)[held if held.any() else ~held]
            units = probes.per_nm, probes.per_nm, PER_LEVEL / _NM_PER_LEVEL
            self._middles[shape] = points.mean(axis=0) / units
        return self._middles[shape]

    def junctions(self, window: int) -> Sequence[Marks]:
        """Places other than conflicts that walls should keep clear of."""
        return ()

    def near_vertices(self, window: int, sectors: Sequence[Volumes]) -> int | None:
        """On a route network, how many vertices where flows meet lie too close to a wall."""
        return None

    def allows(self, division: Division) -> bool:
        """Whether these may be opened."""
        return True

    def can_open(self, count: int) -> bool:
        """False only if it is plain that there cannot be so many sectors."""
        return True

    def approved(self) -> Sequence[Shape] | None:
        """The only shapes that may be opened, if there is a list."""
        return None

    def rename(self, sectors: Sectors) -> Sectors:
        """The sectors under the names that the centre has for them, if it has any."""
        return sectors

    @abstractmethod
    def undivided(self) -> Shape: ...

    @abstractmethod
    def blocks_in(self, shapes: Sequence[Shape], sound: Sequence[Division]) -> Bools:
        """By shape, which of some blocks it holds. A configuration, as the `sound` ones, holds each once."""

    def blocks_under(self, sectors: Division, windows: Sequence[int], random: Generator) -> Blocks | None:
        """The graph under some neighbouring sectors that are open in these windows, if there is one."""
        return None

    @abstractmethod
    def whole(self, window: int, sectors: Sequence[Volumes], random: Generator) -> WholeGraph | None:
        """The window's whole graph, on the true tracks; none if it is too small for these sectors."""

    @abstractmethod
    def _draw(self, shape: Shape) -> Volumes: ...

    @abstractmethod
    def _recognize(self, sectors: Sequence[Volumes], places: Sequence[int]) -> list[Shape | None]:
        """What the sectors at these places of a configuration are made of, where that can be told."""


def points_by_block(block_map: BlockMap, sample: Sample, airspace: Airspace) -> Bits:
    return pack(owners_of(block_map.prisms, sample, airspace) == np.arange(len(block_map))[:, None])


def owners_of(prisms: Prisms, sample: Sample, airspace: Airspace) -> Ints:
    """For prisms that fill the airspace. A point that rounding has put just outside goes to the nearest."""
    real, owners = unpack(sample.facts["real"]), np.full(WORD * len(sample.facts), OUTSIDE)
    owners[real] = assign(prisms, *(column[real] for column in places_of(sample, airspace)))
    return owners
