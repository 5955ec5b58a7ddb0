"""From the cells of a table to points in degrees, feet and UTC."""

import numpy as np
import pyarrow.compute as pc

from sectord.arrays import Ints
from sectord.settings.input import InputSettings
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally, Understood
from sectord.traffic.tables.columns import POSITION_ROLES
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.values import numbers
from sectord.traffic.values.altitudes import read_altitudes, read_on_ground
from sectord.traffic.values.midnight import carry_over_midnight
from sectord.traffic.values.minutes import find_later_in_minute
from sectord.traffic.values.names import read_ids, read_waypoints
from sectord.traffic.values.positions import check_degrees, split_position
from sectord.traffic.values.times import read_times
from sectord.traffic.values.units import settle_unit, to_feet


def interpret(table: TrafficTable, settings: InputSettings, tally: PointTally) -> tuple[Points, Understood]:
    names, table = table.names, split_position(table, tally)
    time, dates = read_times(table, "timestamp", settings, tally)
    latitude, longitude = (numbers.read_numbers(table, role, tally) for role in ("latitude", "longitude"))
    altitudes = read_altitudes(table, tally)
    (ids, flight), addresses, (details, described) = read_ids(table, time, tally)
    carry_over_midnight(flight, dates, time, time, tally)
    spelling = dates.spelling
    del dates
    points = Points(
        ids,
        flight,
        time,
        latitude,
        longitude,
        altitudes.numbers,
        read_waypoints(table),
        read_on_ground(table, altitudes),
        addresses=addresses,
        details=details,
        described=described,
    )
    check_degrees(table, points)
    points.drop(_no_points(table, points))
    if cut := points.drop(find_later_in_minute(points)):
        tally.dropped["seconds_lost"] += cut
        spelling += "; they have lost their seconds, so each flight's first row of a minute is kept"
    unit = settle_unit(table, points, altitudes.stated, settings, tally)
    points.altitude = to_feet(points.altitude, unit)
    return points, Understood(table.file, table.format, table.encoding, names, unit, spelling)


def _no_points(table: TrafficTable, points: Points) -> Ints:
    """Rows of bare separators, and messages about other things, were never points and are not counted."""
    if table.has_other_messages:
        return np.flatnonzero(np.isnan(points.latitude))
    rows = np.flatnonzero(np.isnan(points.time) & np.isnan(points.latitude))
    for role in POSITION_ROLES:
        if len(rows):
            cells = pc.utf8_trim_whitespace(numbers.as_text(table, role).take(rows))
            rows = rows[numbers.to_bools(pc.equal(cells, ""))]
    return rows
