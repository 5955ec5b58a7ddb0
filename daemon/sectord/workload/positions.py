"""Where flights are at given moments."""

import numpy as np

from sectord.arrays import Floats, Ints
from sectord.compiling import compiled
from sectord.workload.demand import Passages


def positions_at(passages: Passages, passage: Ints, time: Floats) -> tuple[Floats, Floats, Floats]:
    """Longitude, latitude and level of each given passage at its given time, or else at its nearer end."""
    row = legs_at(passages, passage, time)
    start = passages.time[row]
    along = np.clip((time - start) / (passages.time[row + 1] - start), 0, 1)
    if passages.listed is not None:
        along *= passages.tracked[passage]

    def between(column: Floats) -> Floats:
        first = column[row]
        return first + along * (column[row + 1] - first)

    return between(passages.longitude), between(passages.latitude), between(passages.level)


def legs_at(passages: Passages, passage: Ints, time: Floats) -> Ints:
    """The row that begins the leg flown at each time."""
    rows = np.empty(len(passage), np.int64)
    _bisect(passages.offsets, passages.time, passage, time, rows)
    return rows


@compiled
def _bisect(offsets: Ints, times: Floats, passage: Ints, time: Floats, rows: Ints) -> None:
    for i in range(len(passage)):
        low, high = offsets[passage[i]], offsets[passage[i] + 1] - 1
        while high - low > 1:
            middle = (low + high) // 2
            if times[middle] <= time[i]:
                low = middle
            else:
                high = middle
        rows[i] = low
