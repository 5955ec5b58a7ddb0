"""Traffic as the clean CSV, which reads back exactly."""

import csv
import io
from collections.abc import Iterable

import numpy as np

from sectord.formats.cells import escape_cell
from sectord.traffic.flights import Traffic
from sectord.windows import format_time


def traffic_to_csv(traffic: Traffic, *, fractions: bool = False) -> str:
    """The flights in the columns `flight_id,timestamp,latitude,longitude,altitude[,waypoint]`.

    Times have fractions of a second if any needs them, or if `fractions` asks for them.
    """
    microseconds = np.round(traffic.time * 1e6).astype("datetime64[us]")
    whole_seconds = not (fractions or (traffic.time % 1).any())
    columns = {
        "flight_id": np.repeat(np.array([*map(escape_cell, traffic.ids)], object), np.diff(traffic.offsets)),
        "timestamp": np.datetime_as_string(microseconds, "s" if whole_seconds else "us", "UTC"),
        "latitude": traffic.latitude,
        "longitude": traffic.longitude,
        "altitude": traffic.altitude,
    }
    if traffic.waypoint is not None:
        columns["waypoint"] = np.array([*map(escape_cell, traffic.waypoint)], object)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(column.tolist() for column in columns.values()), strict=True))
    return text.getvalue()


def entry_list_to_csv(rows: Iterable[tuple[str, str, float, float]]) -> str:
    """Rows in the columns `flight_id,block,entry,exit`, with times to the second."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("flight_id", "block", "entry", "exit"))
    for flight_id, block, *times in rows:
        writer.writerow((escape_cell(flight_id), escape_cell(block), *map(format_time, times)))
    return text.getvalue()
