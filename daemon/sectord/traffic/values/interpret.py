"""From the cells of a table to points in degrees, feet and UTC."""

import numpy as np
import pyarrow.compute as pc

from sectord.errors import InputError
from sectord.settings.input import InputSettings
from sectord.traffic.points import Points
from sectord.traffic.reading import Tally, Understood
from sectord.traffic.tables.columns import POSITION_ROLES
from sectord.traffic.tables.table import Table
from sectord.traffic.values import numbers
from sectord.traffic.values.altitudes import read_altitudes, settle_unit, to_feet
from sectord.traffic.values.names import read_ids, read_waypoints
from sectord.traffic.values.times import read_times


def interpret(
    table: Table, encoding: str | None, settings: InputSettings, tally: Tally
) -> tuple[Points, Understood]:
    time, spelling = read_times(table, settings, tally)
    latitude, longitude = (numbers.read_numbers(table, role, tally) for role in ("latitude", "longitude"))
    altitudes = read_altitudes(table, tally)
    ids, flight = read_ids(table, time, tally)
    points = Points(ids, flight, time, latitude, longitude, altitudes.numbers, read_waypoints(table))
    _check_degrees(table, points)
    unit = settle_unit(table, points, altitudes.stated, settings)
    points.altitude = to_feet(points.altitude, unit)
    _drop_empty_rows(table, points)
    return points, Understood(table.file, table.format, encoding, table.names, unit, spelling)


def _check_degrees(table: Table, points: Points) -> None:
    """A few positions off the Earth are dirt. Many are columns that were swapped, or are not in degrees."""
    north, east = np.abs(points.latitude), np.abs(points.longitude)
    off = (north > 90) | (east > 360)
    if np.count_nonzero(off) <= max(1, 0.2 * np.count_nonzero(np.isfinite(north))):
        return
    row = int(off.argmax())
    if north[row] <= 360 and east[row] <= 90:
        cause = "latitude and longitude look swapped"
    else:
        cause = "the positions look projected or scaled, and must be decimal degrees in WGS 84"
    raise InputError(f"{table.cite('latitude' if north[row] > 90 else 'longitude', row)}: {cause}")


def _drop_empty_rows(table: Table, points: Points) -> None:
    """Rows of bare separators were never points, so they are not counted."""
    rows = np.flatnonzero(np.isnan(points.time) & np.isnan(points.latitude))
    for role in POSITION_ROLES:
        if len(rows):
            cells = pc.utf8_trim_whitespace(numbers.as_text(table, role).take(rows))
            rows = rows[numbers.to_bools(pc.equal(cells, ""))]
    points.drop(rows)
