"""The canvas of a centre that opens only approved groupings of its blocks."""

from functools import cached_property

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.arrays import Floats, Ints
from sectord.graph.block_graph import Partition
from sectord.graph.centre import BlockedAirspace
from sectord.graph.ties import Surroundings
from sectord.planning.block_canvas import BlockCanvas
from sectord.planning.canvas import seed_from
from sectord.settings import Settings
from sectord.solver.cost import cost_of, workloads_of
from sectord.solver.cp_loop import cp_loop
from sectord.solver.groupings import cover
from sectord.windows import Window
from sectord.workload.demand import Demand

# A cover's prices: for a block in another sector than asked, and for a second of work beyond a limit.
_BLOCK, _UNBALANCED, _OVERLOADED = 10, 10, 100


class CatalogueCanvas(BlockCanvas):
    """Single moves do not lead from one grouping to another, so its first cuts come from CP."""

    _starts = 1

    def __init__(self, airspace: BlockedAirspace, demand: Demand, window: Window, settings: Settings) -> None:
        super().__init__(airspace, demand, window, settings)
        self._names = {blocks: name for name, blocks in (airspace.catalogue or {}).items()}

    def adopt(self, sectors: Sectors) -> Partition | None:
        return self._cover(self._read(sectors), len(sectors), np.random.default_rng(0))

    def allows(self, sectors: Sectors) -> bool:
        return all(group in self._names for group in self._groups(sectors)) and super().allows(sectors)

    def rename(self, sectors: Sectors) -> Sectors:
        if not self.allows(sectors):  # the supervisor has locked them
            return sectors
        names = [self._names[group] for group in self._groups(sectors)]
        return dict(sorted(zip(names, sectors.values(), strict=True)))

    @cached_property
    def _loads(self) -> Floats:
        """The seconds of work in each grouping."""
        blocks, problem = np.arange(len(self._mosaic)), self._plain_problem(2)
        return np.array(
            [workloads_of(problem, np.isin(blocks, list(each)).astype(int))[1] for each in self._names]
        )

    def _cover(
        self, labels: Ints, count: int, random: Generator, strain: Floats | float = 0
    ) -> Partition | None:
        """So many groupings that hold every block, close to the labels."""
        sizes = np.bincount(labels)
        shared = np.array([np.bincount(labels[list(each)], minlength=len(sizes)) for each in self._names])
        apart = (sizes + shared.sum(axis=1, keepdims=True) - 2 * shared).min(axis=1)
        prices = _BLOCK * apart + random.integers(_BLOCK, size=len(apart)) * (apart > 0) + strain
        return cover(list(self._names), prices.astype(int).tolist(), count)

    def _descend(
        self, labels: Ints, count: int, surroundings: Surroundings, random: Generator
    ) -> Partition | None:
        """A first cover within capacity tells the mean load, and a second keeps close to that."""
        limits = self._settings.limits
        strain = _OVERLOADED * np.maximum(self._loads - limits.load * self._window.seconds, 0)
        start = self._cover(labels, count, random, strain)
        if start is not None and cost_of(self._plain_problem(count), start).imbalance:
            mean = self.estimate(start).workload / count
            strain += _UNBALANCED * np.maximum(np.abs(self._loads - mean) - limits.imbalance * mean, 0)
            start = self._cover(labels, count, random, strain)
        if start is None:
            return None
        return cp_loop(self._problem(start, surroundings), start, seed_from(random), rounds=count)
