"""Times of day that pass midnight while their date stays behind."""

import numpy as np
import pandas as pd

from sectord.arrays import Floats, Ints
from sectord.traffic.flights import MAX_GAP_SECONDS, TURNAROUND_SECONDS
from sectord.traffic.reading import PointTally
from sectord.traffic.values.dates import Dates
from sectord.windows import DAY


def days_in_turn(clock: Floats, file: str, tally: PointTally) -> Ints:
    """1 for the rows after midnight, if a file with no dates runs from one day into the next, and else 0."""
    clock = pd.Series(clock).ffill().bfill().to_numpy()
    days: Ints = np.cumsum(np.diff(clock, prepend=clock[0]) < -DAY / 2)
    if days[-1] == 0 or (days[-1] == 1 and clock[days == 1].max() < clock[days == 0].min()):
        return days
    tally.assumed.append(f"{file}: its rows are not in order of time, so all are taken to be on input.date")
    return np.zeros_like(days)


def carry_over_midnight(
    flight: Ints, dates: Dates, starts: Floats, ends: Floats, tally: PointTally, *, in_any_order: bool = False
) -> None:
    """Put a flight's early rows forward by a day, where they follow on from its late rows of the same date.

    Today's callsign may also have flown yesterday. So the order of the rows has to agree, unless it is an id.
    """
    if dates.undated is None:
        return
    shown = np.where(dates.undated, dates.shown, np.nan)
    early, late = (flight[side % DAY < MAX_GAP_SECONDS] for side in (shown, -shown))
    rows = np.flatnonzero(np.isin(flight, np.intersect1d(early, late)) & ~np.isnan(shown + starts))
    if not len(rows):
        return
    keys, start, end = [flight[rows], shown[rows] // DAY], pd.Series(starts[rows]), pd.Series(ends[rows])
    gap = start.groupby(keys).transform("min") + DAY - end.groupby(keys).transform("max")
    steps = start.groupby(keys).diff()
    falls, wraps = ((steps < -least).groupby(keys).transform("sum") for least in (0, DAY / 2))
    has_one_date = pd.Series(keys[1]).groupby(keys[0]).transform("nunique") == 1
    follows = ((falls == 1) & (wraps == 1)) | (has_one_date & in_any_order)
    moved = rows[(gap <= TURNAROUND_SECONDS) & follows & (shown[rows] % DAY < DAY / 2)]
    starts[moved], ends[moved] = starts[moved] + DAY, ends[moved] + DAY
    tally.repaired["over_midnight"] += len(moved)
