"""The block graph of one window: all that RKL and CP know of the airspace and its traffic."""

from dataclasses import dataclass

from sectord.arrays import Floats, Ints
from sectord.windows import Window

NO_SEAM = -1

Partition = Ints
"""The sector of each block, numbered from 0."""


@dataclass(frozen=True, eq=False)
class BlockPaths:
    """Each passage as the blocks that it crosses: path `i` is the rows `offsets[i]` to `offsets[i + 1]`.

    A path is whole, also where it runs outside the window. Each stay begins when the one before it ends.
    """

    offsets: Ints
    block: Ints
    enter: Floats
    leave: Floats
    flight_ids: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class KeptTogether:
    """Sets of blocks that the minimum distance wants in one sector, such as those around a conflict."""

    offsets: Ints
    block: Ints
    cost: Floats
    """The price of parting each set."""
    labels: tuple[str, ...]
    """What each set protects, in words for the user."""
    advisory: int = 0
    """So many of the sets, from the first on, have only their price: parting them is no violation."""


@dataclass(frozen=True, eq=False)
class BlockGraph:
    window: Window
    workload: Floats
    """Monitoring and conflict seconds of each block. Coordination follows from the paths."""
    edges: Ints
    """Two columns: the pairs of blocks that touch. A sector is connected through these."""
    paths: BlockPaths
    groups: KeptTogether
    seam: Ints
    """The seam that each edge lies on, or `NO_SEAM`. A seam is a wall or a floor that could be drawn."""
    seam_cost: Floats
    """The price of drawing each seam, paid once however many of its edges are cut."""

    def __len__(self) -> int:
        return len(self.workload)
