"""Slabs: runs of neighbouring sectors between the same level cuts.

Within a slab, walls may go anywhere and every sector is still a prism. With no level cut there is one slab.
"""

from collections.abc import Sequence

import networkx as nx
import numpy as np
import shapely

from sectord.airspace.volumes import Volume
from sectord.arrays import Ints

SectorVolumes = Sequence[tuple[Volume, ...]]
"""The volumes of each sector."""

_TOUCH_DEGREES = 1e-5


def find_slabs(sectors: SectorVolumes) -> Ints:
    """The slab of each sector."""
    floors, ceilings = [set[float]() for _ in sectors], [set[float]() for _ in sectors]
    beside = nx.empty_graph(len(sectors))
    numbered = [(sector, volume) for sector, volumes in enumerate(sectors) for volume in volumes]
    for one, a in numbered:
        for other, b in numbered:
            if one == other or not a.polygon.dwithin(b.polygon, _TOUCH_DEGREES):
                continue
            if a.upper == b.lower and a.polygon.intersection(b.polygon).area > _TOUCH_DEGREES:
                ceilings[one].add(a.upper)
                floors[other].add(b.lower)
            elif max(a.lower, b.lower) < min(a.upper, b.upper):
                beside.add_edge(one, other)
    beside.remove_edges_from(
        [(a, b) for a, b in beside.edges if (floors[a], ceilings[a]) != (floors[b], ceilings[b])]
    )
    slab = np.zeros(len(sectors), np.int64)
    for number, members in enumerate(nx.connected_components(beside)):
        slab[list(members)] = number
    return slab


def walls_between_slabs(sectors: SectorVolumes, home: Ints) -> list[shapely.Geometry]:
    """The walls between sectors of different slabs. Each is taken from one side only, to leave no sliver."""
    numbered = [(slab, volume) for slab, volumes in zip(home, sectors, strict=True) for volume in volumes]
    return [
        a.polygon.boundary.intersection(b.polygon.buffer(_TOUCH_DEGREES, join_style="mitre"))
        for one, a in numbered
        for other, b in numbered
        if one < other and max(a.lower, b.lower) < min(a.upper, b.upper)
    ]
