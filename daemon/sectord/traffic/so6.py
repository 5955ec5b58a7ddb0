"""EUROCONTROL's SO6: a line for each segment of a flight, with both of its ends."""

import re
from typing import Any

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from sectord.arrays import Bools, Floats, Ints
from sectord.formats.unpack import Content
from sectord.traffic.cleaning.positions import reach_nm
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally, Understood
from sectord.traffic.tables.rows import Rows
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.values.dates import days_since_1970, full_year
from sectord.traffic.values.names import pair_names, read_details, read_names
from sectord.traffic.values.numbers import read_numbers, to_bools
from sectord.traffic.values.units import to_feet
from sectord.windows import DAY, HOUR, MINUTE

_FIELDS = (
    "segment", "departure", "destination", "aircraft type", "start time", "end time", "start level",
    "end level", "status", "callsign", "start date", "end date", "start latitude", "start longitude",
    "end latitude", "end longitude", "flight number", "sequence", "length", "parity",
)  # fmt: skip
# The parity is read, because a line that lacks a field has all later ones out of place.
_UNUSED = ("aircraft type", "status", "sequence", "length")
_STARTS, _ENDS = slice(0, None, 2), slice(1, None, 2)
_LINE = re.compile(rb"^[ \t]*+(?:\S++[ \t]++){4}(?:-?\d++[ \t]++){5}\S++(?:[ \t]++[-+.,\deE]++){10}\s", re.M)
_HEAD_BYTES = 4096
_MINUTES_PER_DEGREE = 60
_COLUMNS = {
    "flight_id": "callsign and flight number",
    "timestamp": "date and time",
    "latitude": "latitude in minutes",
    "longitude": "longitude in minutes",
    "altitude": "flight level",
    "waypoint": "segment name",
}


def is_so6(content: Content) -> bool:
    return _LINE.search(content.data, 0, _HEAD_BYTES) is not None


def read_so6(content: Content, tally: PointTally) -> TrafficTable:
    fields = {field: (place, field) for place, field in enumerate(_FIELDS) if field not in _UNUSED}
    return Rows.spaced(content, len(_FIELDS)).read("SO6", fields, (), tally)


def join_segments(table: TrafficTable, tally: PointTally) -> tuple[Points, Understood]:
    points = _both_ends(table, tally)
    follows = _follows_on(points)
    tally.repaired["over_midnight"] += _carry_over_midnight(points, follows)
    backward = points.time[_ENDS] < points.time[_STARTS]
    tally.dropped["backward_segment"] += int(backward.sum())
    # Where one segment ends and the next starts is one point.
    repeated = follows & ~np.roll(backward, 1)
    points.keep(_in_turn(~backward & ~repeated, ~backward))
    return points, Understood(table.file, "SO6", table.encoding, _COLUMNS, "FL", "YYMMDD and HHMMSS in UTC")


def _both_ends(table: TrafficTable, tally: PointTally) -> Points:
    """Two points for each segment: its start, and then its end."""
    dates, times, latitude, longitude, level = (
        _in_turn(*(read_numbers(table, f"{end} {field}", tally) for end in ("start", "end")))
        for field in ("date", "time", "latitude", "longitude", "level")
    )
    callsigns = read_names(table, "callsign")
    ids, flight = pair_names(callsigns, read_names(table, "flight number"))
    details, described = read_details(table, callsigns)
    waypoints = _waypoints(table).ravel()
    return Points(
        ids,
        np.repeat(flight, 2),
        _moments(dates, times),
        latitude / _MINUTES_PER_DEGREE,
        longitude / _MINUTES_PER_DEGREE,
        to_feet(level, "FL"),
        waypoints if waypoints.any() else None,
        details=details,
        described=np.repeat(described, 2),
    )


def _in_turn(starts: NDArray[Any], ends: NDArray[Any]) -> NDArray[Any]:
    return np.column_stack([starts, ends]).ravel()


def _moments(dates: Floats, times: Floats) -> Floats:
    (year, month, day), (hour, minute, second) = _digit_pairs(dates), _digit_pairs(times)
    elapsed = np.where(
        (hour <= 24) & (minute < 60) & (second <= 60), hour * HOUR + minute * MINUTE + second, np.nan
    )
    return days_since_1970(full_year(year), month, day) * DAY + elapsed


def _digit_pairs(numbers: Floats) -> tuple[Floats, Floats, Floats]:
    numbers = np.where((numbers >= 0) & (numbers < 1e6), numbers, np.nan)
    high, middle = np.floor(numbers / 10_000), np.floor(numbers / 100)
    return high, middle - 100 * high, numbers - 100 * middle


def _follows_on(points: Points) -> Bools:
    """Which segments start where and when the one on the line before ends."""
    columns = (points.flight, points.time, points.latitude, points.longitude)
    follows = np.zeros(len(points) // 2, bool)
    follows[1:] = np.all([column[_STARTS][1:] == column[_ENDS][:-1] for column in columns], axis=0)
    return follows


def _carry_over_midnight(points: Points, follows: Bools) -> int:
    """Where the clock passes midnight and the date stays behind, put it forward, also on what follows on.

    A segment that could not be flown in that time joins the flights of two nights, and is left backward.
    """
    overnight = points.time[_ENDS] - points.time[_STARTS] + DAY
    crosses = (overnight >= 0) & (overnight <= MAX_GAP_SECONDS)
    starts = 2 * np.flatnonzero(crosses)
    crosses[starts // 2] = points.distance_nm(starts, starts + 1) <= reach_nm(overnight[crosses])
    before: Ints = np.cumsum(crosses) - crosses
    days = before - np.maximum.accumulate(np.where(follows, 0, before))
    points.time += DAY * _in_turn(days, days + crosses)
    return int(crosses.sum())


def _waypoints(table: TrafficTable) -> NDArray[np.object_]:
    """The two beacons in each segment's name. Some files put the flight's airports there instead."""
    names, rows = read_names(table, "segment")
    pairs = np.array([_beacons(name) for name in names], object).reshape(-1, 2)[rows]
    airports = pc.binary_join_element_wise(table.columns["departure"], table.columns["destination"], "_")
    pairs[to_bools(pc.equal(table.columns["segment"], airports))] = ""
    return pairs


def _beacons(segment: str) -> list[str]:
    """Points that only mark a bend in the profile have names such as $aBcd, and are no beacons."""
    names = segment.split("_")
    return (
        [name if name.isalnum() and name != "NoPoint" else "" for name in names]
        if len(names) == 2
        else ["", ""]
    )
