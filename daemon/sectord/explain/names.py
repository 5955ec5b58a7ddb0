"""Names: a sector takes that of the one whose traffic it takes over, and keeps it while it lasts."""

from collections.abc import Sequence
from itertools import count

import numpy as np
from scipy.optimize import linear_sum_assignment

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.arrays import Floats
from sectord.graph.block_map import spots_in
from sectord.windows import Window
from sectord.workload.demand import Passages
from sectord.workload.positions import positions_at
from sectord.workload.prisms import assign, prisms_of

_STAYING_BONUS, _SAME_SHAPE_BONUS = 1e-3, 1e6
_LOOKS = 20


def name_sectors(
    sectors: Sequence[tuple[Volume, ...]], givers: Sequence[Sectors], passages: Passages, window: Window
) -> Sectors:
    """Name a window's sectors after those of other configurations. The first of these takes priority."""
    offered = list(dict.fromkeys(name for giver in givers for name in giver))
    kept, places = np.zeros((len(sectors), len(offered))), _places(sectors, passages, window)
    own = assign(prisms_of(sectors), *places)
    for number, giver in enumerate(givers):
        columns = np.array([offered.index(name) for name in giver])
        np.add.at(kept, (own, columns[assign(prisms_of(giver.values()), *places)]), 1)
        same = np.array([[volumes == other for other in giver.values()] for volumes in sectors])
        kept[:, columns] += (_SAME_SHAPE_BONUS * same + _STAYING_BONUS) / (1 + number)
    inherited = dict(zip(*linear_sum_assignment(kept, maximize=True), strict=True))
    unused = (name for number in count(1) if (name := f"S{number}") not in offered)
    names = [
        offered[inherited[sector]] if sector in inherited else next(unused) for sector in range(len(sectors))
    ]
    return dict(sorted(zip(names, sectors, strict=True), key=lambda pair: (len(pair[0]), pair[0])))


def _places(sectors: Sequence[tuple[Volume, ...]], passages: Passages, window: Window) -> Floats:
    """Where aircraft are at some moments of the window; and each sector's middle, in case it is empty."""
    moments = window.start + (np.arange(_LOOKS) + 0.5) * window.seconds / _LOOKS
    passage, moment = np.nonzero((passages.enters[:, None] <= moments) & (moments < passages.leaves[:, None]))
    return np.hstack([positions_at(passages, passage, moments[moment]), spots_in(sectors).T])
