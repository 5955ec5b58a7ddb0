"""The canvas of a centre's own blocks. A draft is a partition of them."""

from functools import cached_property

import numpy as np
import shapely
from numpy.random import Generator

from sectord.airspace.faults import GAP_DEGREES
from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Ints
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.centre import BlockedAirspace
from sectord.graph.itineraries import Itineraries, itineraries_under
from sectord.graph.mosaic_graph import graph_of
from sectord.graph.ranks import price_of_misses
from sectord.graph.ties import Surroundings
from sectord.planning.canvas import Blocks, Canvas, Estimate, seed_from
from sectord.planning.whole import Whole, numbered
from sectord.settings import Settings
from sectord.solver.cost import cost_of, workloads_of
from sectord.solver.problem import Problem
from sectord.solver.rkl import rkl
from sectord.solver.starts import grow, regroup
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.prisms import assign, prisms_of


class BlockCanvas(Canvas[Partition]):
    _starts = 8
    """How many are tried for each draft."""

    def __init__(self, airspace: BlockedAirspace, demand: Demand, window: Window, settings: Settings) -> None:
        self._mosaic = airspace.blocks
        self._groupings = None if airspace.catalogue is None else list(airspace.catalogue.values())
        self._demand = demand
        self._window = window
        self._settings = settings
        self._plain: dict[int, Problem] = {}

    def adopt(self, sectors: Sectors) -> Partition | None:
        # Windows share what is adopted, so the traffic of the one that happens to ask must have no say.
        even = np.ones(len(self._mosaic))
        return regroup(self._mosaic.edges, even, self._read(sectors), len(sectors), np.random.default_rng(0))

    def first_cuts(
        self, count: int, start: Partition | None, surroundings: Surroundings, random: Generator
    ) -> Partition | None:
        if count > len(self._mosaic):
            return None
        if start is None:
            labels = [self._grow(count, random) for _ in range(self._starts)]
        else:
            labels = [start] * (1 if count == start.max() + 1 else self._starts)
        return self._best_from(labels, count, surroundings, random)

    def vary(self, draft: Partition, surroundings: Surroundings, random: Generator) -> Partition:
        """Merge the sectors at a wall or two, and split them anew."""
        walls = draft[self._mosaic.edges]
        walls = walls[walls[:, 0] != walls[:, 1]]
        labels = [draft.copy() for _ in range(self._starts)]
        for merged in labels:
            for kept, closed in random.choice(walls, 2):
                merged[merged == closed] = kept
        varied = self._best_from(labels, int(draft.max()) + 1, surroundings, random)
        return draft if varied is None else varied

    def blocks(self, draft: Partition, random: Generator) -> Blocks[Partition]:
        return Blocks(self._graph, draft, lambda partition: partition, groupings=self._groupings)

    def polish(
        self, draft: Partition, surroundings: Surroundings, random: Generator, sectors: Ints | None = None
    ) -> Partition:
        return draft

    def estimate(self, draft: Partition) -> Estimate:
        problem = self._plain_problem(int(draft.max()) + 1)
        cost = cost_of(problem, draft)
        price = price_of_misses(cost.overload, cost.imbalance) + cost.price
        return Estimate(price, float(workloads_of(problem, draft).sum()))

    def itineraries(self, draft: Partition) -> Itineraries:
        return itineraries_under(self._graph.paths, draft)

    def draw(self, draft: Partition) -> Sectors:
        return numbered(self._mosaic.draw(draft))

    def whole(
        self, sectors: Sectors, draft: Partition | None, settings: Settings, random: Generator
    ) -> Whole | None:
        partition = self.adopt(sectors)
        if partition is None:
            return None
        mosaic = self._mosaic
        return Whole(
            "blocks",
            graph_of(mosaic, self._demand, self._window, settings),
            settings,
            partition,
            drawings=lambda partition: [self.draw(partition)],
            read=self._read,
            names=mosaic.names,
            places=mosaic.spots[:, :2],
            shapes=lambda: list(mosaic.named().values()),
            groupings=self._groupings,
        )

    def allows(self, sectors: Sectors) -> bool:
        pairs = zip(sectors.values(), self._groups(sectors), strict=True)
        return all(_are_alike(volumes, self._mosaic.volumes_of(group)) for volumes, group in pairs)

    @cached_property
    def _graph(self) -> BlockGraph:
        return graph_of(self._mosaic, self._demand, self._window, self._settings)

    def _read(self, sectors: Sectors) -> Ints:
        return assign(prisms_of(sectors.values()), *self._mosaic.spots.T.copy())

    def _groups(self, sectors: Sectors) -> list[frozenset[int]]:
        labels = self._read(sectors)
        return [frozenset(np.flatnonzero(labels == sector).tolist()) for sector in range(len(sectors))]

    def _grow(self, count: int, random: Generator) -> Ints:
        everything = np.arange(len(self._mosaic))
        return grow(self._mosaic.edges, self._graph.workload, everything, count, random)

    def _plain_problem(self, count: int) -> Problem:
        if count not in self._plain:
            self._plain[count] = Problem(self._graph, count, self._settings)
        return self._plain[count]

    def _descend(
        self, labels: Ints, count: int, surroundings: Surroundings, random: Generator
    ) -> Partition | None:
        start = regroup(self._mosaic.edges, self._graph.workload, labels, count, random)
        return None if start is None else rkl(self._problem(start, surroundings), start, seed_from(random))

    def _problem(self, start: Partition, surroundings: Surroundings) -> Problem:
        own = self.itineraries(start)
        change = surroundings.change_cost(self._graph, own)
        return Problem(self._graph, own.sectors, self._settings, change, self._groupings)

    def _best_from(
        self, labels: list[Ints], count: int, surroundings: Surroundings, random: Generator
    ) -> Partition | None:
        drafts = (self._descend(each, count, surroundings, random) for each in labels)
        return min(
            (draft for draft in drafts if draft is not None),
            key=lambda draft: self.estimate(draft).price + surroundings.price(self.itineraries(draft)),
            default=None,
        )


def _are_alike(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> bool:
    """Whether two sets of volumes hold the same space, but for slivers."""
    for level in {level for volume in one + other for level in (volume.lower, volume.upper)}:
        a, b = (shapely.union_all([v.polygon for v in side if v.spans(level)]) for side in (one, other))
        if not a.symmetric_difference(b).buffer(-GAP_DEGREES / 2).is_empty:
            return False
    return True
