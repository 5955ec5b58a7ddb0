"""One window's traffic on the peers' blocks, and what a partition of them is worth."""

from dataclasses import dataclass

import numpy as np

from benchmarks.planner.tiles import Blocks
from sectord.arrays import Floats, Ints
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.loads import imbalance_of, workload_parts
from sectord.workload.prisms import assign
from sectord.workload.visits import visits_among


@dataclass(frozen=True)
class Drawing:
    blocks: Blocks
    partition: Ints
    rank: tuple[float, float, int]
    """Load above the limit, imbalance above the tolerance, and handoffs. Less is better."""

    @property
    def overloaded(self) -> bool:
        return self.rank[0] > 0


class BlockTraffic:
    def __init__(self, blocks: Blocks, demand: Demand, window: Window, settings: Settings) -> None:
        self.blocks, self.window, self.settings = blocks, window, settings
        conflicts = demand.conflicts
        self._stays = visits_among(demand.passages, ("",) * len(blocks), blocks.prisms)
        self._conflicts = assign(blocks.prisms, conflicts.longitude, conflicts.latitude, conflicts.level)
        steps = np.flatnonzero(self._stays.handed_over & self._stays.begin_in(window))
        self.steps: Ints = np.column_stack([self._stays.sector[steps - 1], self._stays.sector[steps]])
        """Two columns: each step of a flight from block to block within the window."""

        monitoring, coordination, conflict = workload_parts(
            self._stays, self._conflicts, window, settings.workload
        )
        self.workload: Floats = monitoring + conflict + coordination - self._coordination(self.steps)
        """The work in each block that no partition can avoid."""

    def workload_with_handoffs(self, partition: Ints) -> Floats:
        return self.workload + self._coordination(self._handoffs(partition))

    def judge(self, partition: Ints) -> Drawing:
        partition = self.blocks.join_strays(partition, self.workload)
        workloads = np.bincount(partition, self.workload_with_handoffs(partition)).astype(float)
        limits = self.settings.limits
        overload = max(workloads.max() / self.window.seconds - limits.load, 0)
        imbalance = max(imbalance_of(workloads) - limits.imbalance, 0)
        return Drawing(self.blocks, partition, (overload, imbalance, len(self._handoffs(partition))))

    def _handoffs(self, partition: Ints) -> Ints:
        return np.asarray(self.steps[partition[self.steps[:, 0]] != partition[self.steps[:, 1]]])

    def _coordination(self, steps: Ints) -> Floats:
        ends = np.bincount(steps.ravel(), minlength=len(self.blocks)).astype(float)
        return ends * self.settings.workload.coordination_seconds
