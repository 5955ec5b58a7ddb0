"""Times that have lost their seconds, as when a spreadsheet saves a file again."""

import numpy as np

from sectord.arrays import Ints
from sectord.traffic.cleaning.positions import reach_nm
from sectord.traffic.points import Points
from sectord.windows import MINUTE

_TRIAL_ROWS = 1000
_SAME_PLACE_NM = 0.1


def find_later_in_minute(points: Points) -> Ints:
    """In a file of whole minutes, the rows that follow a flight's first of each. Rows are as in the file.

    Only the order of the rows tells which was first, and that one is closest to the time that they all show.
    """
    none = np.empty(0, np.int64)
    if any((time % MINUTE > 0).any() for time in (points.time[:_TRIAL_ROWS], points.time)):
        return none
    rows = np.flatnonzero(np.isfinite(points.time + points.latitude + points.longitude + points.altitude))
    rows = rows[np.argsort(points.flight[rows], kind="stable")]
    steps = np.diff(points.time[rows])[np.diff(points.flight[rows]) == 0]
    if np.count_nonzero(steps < 0) > 2 * np.count_nonzero(steps > 0):  # The newest row is on top.
        rows = rows[::-1]
    elif (steps > 0).all():
        return none
    rows = rows[np.lexsort((points.time[rows], points.flight[rows]))]
    later = np.append(False, (np.diff(points.flight[rows]) == 0) & (np.diff(points.time[rows]) == 0))
    first = rows[np.maximum.accumulate(np.where(later, 0, np.arange(len(rows))))]
    apart = points.distance_nm(first[later], rows[later])
    near = apart <= reach_nm(np.array(MINUTE))  # What is further away is another aircraft, or wild.
    # Rows that stay where they are, are copies in a file that never had seconds.
    return rows[later][near] if (apart[near] > _SAME_PLACE_NM).sum() > near.sum() / 4 else none
