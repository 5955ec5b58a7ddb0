"""The canvas of a centre's own blocks. A draft is a partition of them."""

from functools import cached_property
from typing import Any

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
from sectord.solver.cost import cost_of, workload_of
from sectord.solver.cp_loop import cp_loop
from sectord.solver.groupings import cover
from sectord.solver.problem import Problem
from sectord.solver.rkl import rkl
from sectord.solver.starts import grow, regroup
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.prisms import assign, prisms_of

_STARTS = 8
_ROUNDS_PER_GROUPING = 2


class BlockCanvas(Canvas[Partition]):
    def __init__(self, airspace: BlockedAirspace, demand: Demand, window: Window, settings: Settings) -> None:
        self._mosaic = airspace.blocks
        self._names = {blocks: name for name, blocks in (airspace.catalogue or {}).items()}
        self._groupings = list(self._names) or None
        self._demand = demand
        self._window = window
        self._settings = settings
        self._plain: dict[int, Problem] = {}

    def adopt(self, sectors: Sectors) -> Partition | None:
        return self._regroup(self._read(sectors), len(sectors), np.random.default_rng(0))

    def first_cuts(
        self, count: int, start: Partition | None, surroundings: Surroundings, random: Generator
    ) -> Partition | None:
        tries = 1 if self._groupings else _STARTS
        if start is not None:
            starts = [
                self._regroup(start, count, random) for _ in range(1 if count == start.max() + 1 else tries)
            ]
        elif count <= len(self._mosaic):
            starts = [self._regroup(self._grow(count, random), count, random) for _ in range(tries)]
        else:
            return None
        found = [each for each in starts if each is not None]
        return self._best_from(found, surroundings, random) if found else None

    def vary(self, draft: Partition, surroundings: Surroundings, random: Generator) -> Partition:
        """Merge the sectors at a wall or two, and split them anew."""
        walls = draft[self._mosaic.edges]
        walls = walls[walls[:, 0] != walls[:, 1]]
        starts = []
        for _ in range(1 if self._groupings else _STARTS):
            merged = draft.copy()
            for kept, closed in random.choice(walls, 2):
                merged[merged == closed] = kept
            starts.append(self._regroup(merged, draft.max() + 1, random))
        return self._best_from([each for each in starts if each is not None] or [draft], surroundings, random)

    def blocks(self, draft: Partition, random: Generator) -> Blocks[Partition]:
        return Blocks(self._graph, draft, lambda partition: partition, groupings=self._groupings)

    def polish(
        self, draft: Partition, surroundings: Surroundings, random: Generator, sectors: Ints | None = None
    ) -> Partition:
        return draft

    def estimate(self, draft: Partition) -> Estimate:
        count = int(draft.max()) + 1
        if count not in self._plain:
            self._plain[count] = Problem(self._graph, count, self._settings)
        cost = cost_of(self._plain[count], draft)
        return Estimate(
            price_of_misses(cost.overload, cost.imbalance) + cost.price,
            workload_of(self._plain[count], draft),
        )

    def itineraries(self, draft: Partition) -> Itineraries:
        return itineraries_under(self._graph.paths, draft)

    def draw(self, draft: Partition) -> Sectors:
        return numbered(self._mosaic.draw(draft))

    def whole(self, sectors: Sectors, draft: Any, settings: Settings, random: Generator) -> Whole | None:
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
        groups = self._groups(sectors)
        if self._groupings and not all(group in self._names for group in groups):
            return False
        pairs = zip(sectors.values(), groups, strict=True)
        return all(_are_alike(volumes, self._mosaic.volumes_of(group)) for volumes, group in pairs)

    def rename(self, sectors: Sectors) -> Sectors:
        if not self._groupings or not self.allows(sectors):
            return sectors
        names = [self._names[group] for group in self._groups(sectors)]
        return dict(sorted(zip(names, sectors.values(), strict=True)))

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

    def _regroup(self, labels: Ints, count: int, random: Generator) -> Partition | None:
        """So many sectors that may be opened, close to the labels."""
        if not self._groupings:
            return regroup(self._mosaic.edges, self._graph.workload, labels, count, random)
        sizes = np.bincount(labels)
        shared = [np.bincount(labels[list(group)], minlength=len(sizes)) for group in self._groupings]
        apart = [int((sizes + each.sum() - 2 * each).min()) for each in shared]
        return cover(
            self._groupings, [10 * each + int(random.integers(10)) * bool(each) for each in apart], count
        )

    def _best_from(self, starts: list[Partition], surroundings: Surroundings, random: Generator) -> Partition:
        found = []
        for start in starts:
            own = self.itineraries(start)
            change = surroundings.change_cost(self._graph, own)
            problem = Problem(self._graph, own.sectors, self._settings, change, self._groupings)
            seed = seed_from(random)
            rounds = _ROUNDS_PER_GROUPING * (own.sectors - 1)
            found.append(
                cp_loop(problem, start, seed, rounds) if self._groupings else rkl(problem, start, seed)
            )
        return min(
            found, key=lambda draft: self.estimate(draft).price + surroundings.price(self.itineraries(draft))
        )


def _are_alike(one: tuple[Volume, ...], other: tuple[Volume, ...]) -> bool:
    """Whether two sets of volumes hold the same space, but for slivers."""
    for level in {level for volume in one + other for level in (volume.lower, volume.upper)}:
        a, b = (shapely.union_all([v.polygon for v in side if v.spans(level)]) for side in (one, other))
        if not a.symmetric_difference(b).buffer(-GAP_DEGREES / 2).is_empty:
            return False
    return True
