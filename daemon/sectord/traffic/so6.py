"""EUROCONTROL's SO6: a line for each segment of a flight, with both of its ends."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from sectord.arrays import Bools, Floats, Ints
from sectord.formats.unpack import Content
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.points import Points
from sectord.traffic.reading import Tally, Understood
from sectord.traffic.tables.rows import Rows
from sectord.traffic.tables.table import Table
from sectord.traffic.values.altitudes import to_feet
from sectord.traffic.values.dates import DAY, days_since_1970, full_year
from sectord.traffic.values.names import read_ids, read_names
from sectord.traffic.values.numbers import read_numbers, to_bools
from sectord.windows import HOUR, MINUTE

_FIELDS = (
    "segment", "origin", "destination", "aircraft type", "start time", "end time", "start level",
    "end level", "status", "callsign", "start date", "end date", "start latitude", "start longitude",
    "end latitude", "end longitude", "flight number", "sequence", "length", "parity",
)  # fmt: skip
_UNUSED = ("aircraft type", "status", "sequence", "length", "parity")
_LINE = re.compile(rb"^[ \t]*+(?:\S++[ \t]++){4}(?:-?\d++[ \t]++){5}\S++(?:[ \t]++[-+.,\deE]++){10}\s", re.M)
_PADDING = re.compile(rb"^[ \t]++|[ \t]++$|(?<=[ \t])[ \t]++", re.M)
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


@dataclass(frozen=True)
class _Ends:
    """Each array has a row for each segment, and a column for its start and one for its end."""

    time: Floats
    latitude: Floats
    longitude: Floats
    level: Floats


def is_so6(content: Content) -> bool:
    return _LINE.search(content.data, 0, _HEAD_BYTES) is not None


def read_so6(content: Content, encoding: str, tally: Tally) -> tuple[Points, Understood]:
    table = _read_table(content, tally)
    dates, times, latitude, longitude, level = (
        np.column_stack([read_numbers(table, f"{end} {field}", tally) for end in ("start", "end")])
        for field in ("date", "time", "latitude", "longitude", "level")
    )
    ends = _Ends(_moments(dates, times), latitude, longitude, level)
    ids, flight = read_ids(table, ends.time[:, 0], tally)
    follows = _follows_on(flight, ends)
    tally.repaired["over_midnight"] += _carry_over_midnight(ends.time, follows)
    backward = ends.time[:, 1] < ends.time[:, 0]
    tally.dropped["backward_segment"] += int(backward.sum())

    # Where one segment ends and the next starts is one point.
    repeated = follows & ~np.roll(backward, 1)
    taken = np.column_stack([~backward & ~repeated, ~backward])
    waypoints = _waypoints(table)
    points = Points(
        ids,
        np.column_stack([flight, flight])[taken],
        ends.time[taken],
        ends.latitude[taken] / _MINUTES_PER_DEGREE,
        ends.longitude[taken] / _MINUTES_PER_DEGREE,
        to_feet(ends.level[taken], "FL"),
        waypoints[taken] if waypoints.any() else None,
    )
    return points, Understood(content.name, "SO6", encoding, _COLUMNS, "FL", "YYMMDD and HHMMSS in UTC")


def _read_table(content: Content, tally: Tally) -> Table:
    data = content.data
    if data.startswith(b" ") or any(padding in data for padding in (b"\t", b"  ", b" \n", b"\n ")):
        data = _PADDING.sub(b"", data).replace(b"\t", b" ")
    rows = Rows(Content(content.name, data), 0, " ", len(_FIELDS))
    places = {field: place for place, field in enumerate(_FIELDS) if field not in _UNUSED}
    places["parity"] = len(_FIELDS) - 1  # A line that lacks a field has all later ones out of place.
    columns = rows.read(places, optional=(), tally=tally)
    columns["flight_id"] = pc.binary_join_element_wise(columns.pop("callsign"), columns["flight number"], "-")
    return Table(
        content.name,
        "SO6",
        {role: role for role in columns},
        columns,
        lambda role, row: (
            rows.place_of(columns["flight number"][row].as_py(), places["flight number"])
            if role == "flight_id"
            else rows.place_of(columns[role][row].as_py(), places[role])
        ),
    )


def _moments(dates: Floats, times: Floats) -> Floats:
    (year, month, day), (hour, minute, second) = _digit_pairs(dates), _digit_pairs(times)
    elapsed = np.where(
        (hour <= 24) & (minute < 60) & (second <= 60), hour * HOUR + minute * MINUTE + second, np.nan
    )
    return days_since_1970(full_year(year), month, day) * DAY + elapsed


def _digit_pairs(numbers: Floats) -> tuple[Floats, Floats, Floats]:
    numbers = np.where((numbers >= 0) & (numbers < 1e6), numbers, np.nan)
    return numbers // 10_000, numbers // 100 % 100, numbers % 100


def _follows_on(flight: Ints, ends: _Ends) -> Bools:
    """Which segments start where and when the one on the line before ends."""
    follows = np.zeros(len(flight), bool)
    follows[1:] = flight[1:] == flight[:-1]
    for values in (ends.time, ends.latitude, ends.longitude):
        follows[1:] &= values[1:, 0] == values[:-1, 1]
    return follows


def _carry_over_midnight(time: Floats, follows: Bools) -> int:
    """Where the clock passes midnight and the date stays behind, put it forward, also on what follows on."""
    overnight = time[:, 1] - time[:, 0] + DAY
    crosses = (overnight >= 0) & (overnight <= MAX_GAP_SECONDS)
    before = np.cumsum(crosses) - crosses
    days = before - np.maximum.accumulate(np.where(follows, 0, before))
    time += DAY * np.column_stack([days, days + crosses])
    return int(crosses.sum())


def _waypoints(table: Table) -> NDArray[np.object_]:
    """The two beacons in each segment's name. Some files put the flight's airports there instead."""
    names, rows = read_names(table, "segment")
    pairs = np.array([_beacons(name) for name in names], object).reshape(-1, 2)[rows]
    airports = pc.binary_join_element_wise(table.columns["origin"], table.columns["destination"], "_")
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
