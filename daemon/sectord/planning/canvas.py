"""What the planner needs of a kind of graph. The search over the day is the same for all of them."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Generic, NamedTuple, Protocol, TypeVar

from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.arrays import Ints
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.itineraries import Itineraries
from sectord.graph.ties import Surroundings
from sectord.planning.whole import Whole
from sectord.settings import Settings

Draft = TypeVar("Draft")
"""A canvas's own form of a configuration, with sectors numbered from 0. It is never changed once made, and
the canvas of any other window of the same airspace can work on it."""


class Estimate(NamedTuple):
    price: float
    """By the model's ranks, as `graph.ranks` prices them; without open sectors and change."""
    workload: float
    """The seconds of work in all sectors together."""


@dataclass(frozen=True, eq=False)
class Blocks(Generic[Draft]):
    """A draft as a partition of a block graph, and the way back."""

    graph: BlockGraph
    partition: Partition
    boundaries: Callable[[Partition], Draft | None]
    sectors: Ints | None = None
    """The sectors whose blocks are worth moving, if not all."""
    groupings: Collection[frozenset[int]] | None = None
    """The sets of blocks that may be a sector, if not all."""


def seed_from(random: Generator) -> int:
    """A seed for compiled code or for CP-SAT."""
    return int(random.integers(2**31))


class Canvas(Protocol[Draft]):
    """Draws the sectors of one window. Its methods are called from several threads at once."""

    def adopt(self, sectors: Sectors) -> Draft | None:
        """A draft that is these sectors, or close to them."""

    def first_cuts(
        self, count: int, start: Draft | None, surroundings: Surroundings, random: Generator
    ) -> Draft | None:
        """A good draft of `count` sectors, from another draft or from nothing; none if that cannot be had."""

    def vary(self, draft: Draft, surroundings: Surroundings, random: Generator) -> Draft:
        """A draft with as many sectors, some of them drawn anew. It may be worse."""

    def blocks(self, draft: Draft, random: Generator) -> Blocks[Draft]:
        """A block graph under the draft. It may be another each time."""

    def polish(
        self, draft: Draft, surroundings: Surroundings, random: Generator, sectors: Ints | None = None
    ) -> Draft:
        """The draft with its walls shifted against the true tracks; mostly those of `sectors`, if given."""

    def estimate(self, draft: Draft) -> Estimate: ...

    def itineraries(self, draft: Draft) -> Itineraries:
        """The visits of the window's passages, in the order of its demand."""

    def draw(self, draft: Draft) -> Sectors:
        """The polygons, in the order of the draft's numbers."""

    def whole(
        self, sectors: Sectors, draft: Draft | None, settings: Settings, random: Generator
    ) -> Whole | None:
        """The whole window's graph under some sectors and their draft; none if it is too small for them."""

    def allows(self, sectors: Sectors) -> bool:
        """Whether sectors from outside may be published as they are."""
        return True

    def rename(self, sectors: Sectors) -> Sectors:
        """The sectors under the names that the centre has for them, if it has any."""
        return sectors

    def near_vertices(self, sectors: Sectors, distance_nm: float) -> int | None:
        """On a route network, how many vertices where flows meet lie too close to a wall."""
        return None
