"""A window's whole block graph under some sectors: what proofs, strictness and the export work on."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Floats
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.itineraries import itineraries_under
from sectord.graph.ties import Surroundings
from sectord.settings import Settings
from sectord.solver.problem import Problem


@dataclass(frozen=True, eq=False)
class Whole:
    kind: Literal["cells", "routes", "blocks"]
    graph: BlockGraph
    settings: Settings
    """Those that the graph was built with, and is to be solved with."""
    partition: Partition
    """A connected one, as close to the sectors as the graph allows."""
    drawings: Callable[[Partition], Iterable[Sectors]]
    """The ways to draw a partition, simplest first."""
    read: Callable[[Sectors], Partition]
    """The sector in which each block lies, or its vertex."""
    names: Sequence[str]
    places: Floats
    """The longitude and latitude of each block, or of its vertex."""
    shapes: Callable[[], Sequence[tuple[Volume, ...]]]
    shape_cost: Floats | float = 0.0
    """The price of giving each block to each sector, for what that does to the sector's shape."""
    groupings: Collection[frozenset[int]] | None = None

    def problem(self, surroundings: Surroundings) -> Problem:
        own = itineraries_under(self.graph.paths, self.partition)
        change = surroundings.change_cost(self.graph, own) + self.shape_cost
        return Problem(self.graph, own.sectors, self.settings, change, self.groupings)

    def is_drawn_by(self, sectors: Sectors, partition: Partition) -> bool:
        """Whether some sectors are that partition, however they are numbered."""
        read = self.read(sectors).tolist()
        return len(set(zip(read, partition.tolist(), strict=True))) == len(set(read)) == len(sectors)


def numbered(volumes: Iterable[tuple[Volume, ...]]) -> Sectors:
    return {str(number): each for number, each in enumerate(volumes)}
