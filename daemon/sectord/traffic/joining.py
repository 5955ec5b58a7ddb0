"""Which rows of entry lists are one flight, within a file or among the lists that came one by one.

Rows are a data frame of `COLUMNS`, in which what is not known is NaN.
"""

from collections.abc import Mapping
from itertools import pairwise, zip_longest

import numpy as np
import pandas as pd

from sectord.arrays import Floats, offsets_of
from sectord.formats.text import simplify
from sectord.traffic.flights import MAX_GAP_SECONDS, TURNAROUND_SECONDS, Crossing, Details, Traffic

DETAILS = ["callsign", "departure", "destination"]
COLUMNS = ["id", "block", "enter", "leave", "level", *DETAILS]


def flights_of(rows: pd.DataFrame) -> Traffic:
    return _traffic_of(_numbered(rows))


def join_lists(traffic: Traffic, issued: Floats) -> tuple[Traffic, Floats]:
    """The flights that stored ones make, with their times of issue. Of each block, the latest list counts."""
    is_part = pd.Index(traffic.ids).duplicated(keep=False) & np.isnan(traffic.latitude[traffic.offsets[:-1]])
    if not is_part.any():
        return traffic, issued
    rows = _rows_of(traffic.select(np.flatnonzero(is_part)))
    rows = _numbered(rows.assign(issued=issued[is_part][rows.flight]))
    joined = _traffic_of(rows[rows.issued == rows.groupby(["flight", "block"]).issued.transform("max")])
    whole = Traffic.of([*traffic.select(np.flatnonzero(~is_part)), *joined])
    return whole, np.append(issued[~is_part], rows.groupby("flight").issued.max())


def with_blocks_named(traffic: Traffic, names: Mapping[str, str]) -> Traffic:
    """Without the crossings of other blocks, and the flights that have no more."""
    if all(names.get(block) == block for block in traffic.blocks):
        return traffic
    rows = _rows_of(traffic)
    return _traffic_of(rows.assign(block=rows.block.map(names)).dropna(subset="block"))


def _numbered(rows: pd.DataFrame) -> pd.DataFrame:
    """An id holds through a diversion and a long gap. A callsign is used again after the landing."""
    rows = rows.sort_values(["enter", "id"], ignore_index=True)
    names = zip(rows.id.tolist(), rows.callsign.fillna("").tolist(), strict=True)
    by_callsign = np.array([name == own or name.startswith(f"{own}-") for name, own in names], bool)
    # To leave from the same airport again, an aircraft has to land twice.
    longest = np.where(by_callsign, TURNAROUND_SECONDS * (1 + rows.departure.notna()), MAX_GAP_SECONDS)
    flight = _runs(rows, rows.id, longest)
    for airport in (rows.departure, rows.destination.where(by_callsign)):
        if airport.notna().any():
            airport = airport.map({name: simplify(name) for name in airport.dropna().unique()})
            filled, _ = pd.factorize(airport.groupby(flight).ffill().groupby(flight).bfill())
            flight = _runs(rows, flight * (len(rows) + 1) + filled, longest)
    return rows.assign(flight=flight)


def _runs(rows: pd.DataFrame, key: pd.Series, longest: Floats) -> pd.Series:
    """For each row, the first of those with its key that lead up to it with no longer gap."""
    group, _ = pd.factorize(key)
    follows = rows.enter - rows.leave.groupby(group).cummax().groupby(group).shift() <= longest
    return rows.index.to_series().mask(follows).groupby(group).ffill()


def _rows_of(traffic: Traffic) -> pd.DataFrame:
    rows = [
        (number, each.id, *row, level, *(told or None for told in each.details[:3]))
        for number, each in enumerate(traffic)
        for row, level in zip_longest(each.rows, each.details.levels)
    ]
    return pd.DataFrame(rows, columns=["flight", *COLUMNS])


def _traffic_of(rows: pd.DataFrame) -> Traffic:
    order = ["flight", "enter", "leave", "block"]
    rows = rows.drop_duplicates(order).sort_values(order)
    own = rows.groupby("flight")
    first, start = own.first(), own.enter.transform("first")
    spans = [slice(*ends) for ends in pairwise(offsets_of(own.size().to_numpy()).tolist())]
    every = tuple(map(Crossing, rows.block.tolist(), rows.enter - start, rows.leave - start))
    crossings, details = tuple(every[span] for span in spans), tuple[Details, ...]()
    if first[["level", *DETAILS]].notna().any(axis=None):
        levels = tuple(rows.level.astype(object).where(rows.level.notna(), None))
        known = (levels[span] if some else () for span, some in zip(spans, first.level.notna(), strict=True))
        details = tuple(map(Details, *(first[each].fillna("").tolist() for each in DETAILS), known))
    time = np.column_stack([first.enter, np.maximum(own.leave.max(), first.enter + 1)]).ravel()
    offsets, nowhere = np.arange(0, len(time) + 1, 2), np.full(len(time), np.nan)
    return Traffic(tuple(first.id), offsets, time, nowhere, nowhere, nowhere, None, crossings, details)
