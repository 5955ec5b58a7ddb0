"""Names: a sector takes that of the one whose traffic it takes over, and keeps it while it lasts."""

from collections.abc import Sequence
from itertools import count

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Floats, Ints
from sectord.graph.ties import overlaps
from sectord.planning.candidate import Candidate
from sectord.planning.slot import Slot
from sectord.workload.prisms import assign, prisms_of

_STAYING_BONUS = 1e-3


def name_sectors(slots: Sequence[Slot], path: Sequence[Candidate], before: Candidate | None) -> list[Sectors]:
    """The sectors of each candidate on a path, under their lasting names."""
    named: list[Sectors] = []
    last = (before, list(before.polygons)) if before else None
    for slot, chosen, following in zip(slots, path, [*path[1:], None], strict=True):
        if chosen.given:
            names = list(chosen.polygons)
            named.append(chosen.polygons)
        else:
            givers = [
                (other, list(other.polygons))
                for other in (slot.published, following)
                if other and other.given
            ]
            names = _inherit(slot, chosen, [last, *givers] if last else givers)
            pairs = zip(names, chosen.polygons.values(), strict=True)
            named.append(dict(sorted(pairs, key=lambda pair: (len(pair[0]), pair[0]))))
        last = chosen, names
    return named


def holders_of(sectors: Sectors, others: Sectors) -> Ints:
    """For each sector, the place among `others` of the one that holds its middle."""
    middles = np.array([_middle(volumes) for volumes in sectors.values()])
    return assign(prisms_of(others.values()), *(column.copy() for column in middles.T))


def _inherit(slot: Slot, heir: Candidate, givers: Sequence[tuple[Candidate, list[str]]]) -> list[str]:
    offered = list(dict.fromkeys(name for _, names in givers for name in names))
    kept = np.zeros((heir.count, len(offered)))
    for giver, names in givers:
        kept[:, [offered.index(name) for name in names]] += _shared_seconds(slot, heir, giver)
    # Where nothing else decides, a name of the window before goes on rather than another.
    kept[:, : len(givers[0][1]) if givers else 0] += _STAYING_BONUS
    inherited = dict(zip(*linear_sum_assignment(kept, maximize=True), strict=True))
    unused = (name for number in count(1) if (name := f"S{number}") not in offered)
    return [
        offered[inherited[sector]] if sector in inherited else next(unused) for sector in range(heir.count)
    ]


def _shared_seconds(slot: Slot, heir: Candidate, giver: Candidate) -> Floats:
    """The aircraft time that each two sectors share; and a second for their place, should there be none."""
    start, end = float(slot.window.start), float(slot.window.end)
    shared = overlaps(slot.itineraries(heir), slot.itineraries(giver), start, end)
    shared[np.arange(heir.count), holders_of(heir.polygons, giver.polygons)] += 1
    return shared


def _middle(volumes: Sequence[Volume]) -> tuple[float, float, float]:
    largest = max(volumes, key=lambda volume: volume.polygon.area * (volume.upper - volume.lower))
    longitude, latitude = shapely.get_coordinates(largest.polygon.representative_point())[0]
    return longitude, latitude, (largest.lower + largest.upper) / 2
