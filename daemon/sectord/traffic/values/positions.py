"""Latitudes and longitudes, in two columns or together in one."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from sectord.errors import InputError
from sectord.formats.text import simplify
from sectord.traffic.points import Points
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.table import TrafficTable
from sectord.traffic.values import numbers

_NUMBER = r"[-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?"
_PAIR = (
    rf"^(?P<wkt>point *z?)? *[(\[]? *(?P<first>{_NUMBER})°? *[,; ] *(?P<second>{_NUMBER})°?"
    rf"(?: +{_NUMBER})? *[)\]]?$"
)


def split_position(table: TrafficTable, tally: PointTally) -> TrafficTable:
    """The table with a column for each coordinate, from `47.0,7.0` or `POINT (7.0 47.0)`."""
    if "position" not in table.columns:
        return table
    cells = numbers.tidy(numbers.as_text(table, "position"))
    wkt, first, second = pc.extract_regex(cells, _PAIR).flatten()
    unreadable = numbers.to_bools(pc.is_null(first)) & ~numbers.is_blank(cells)
    table.note_unreadable("position", unreadable, "a latitude and a longitude such as 47.45,8.55", tally)
    name = table.names["position"]
    swapped = pc.or_(pc.not_equal(wkt, ""), simplify(name).startswith(("lon", "lng")))
    latitude, longitude = pc.if_else(swapped, second, first), pc.if_else(swapped, first, second)
    return replace(
        table,
        names=table.names | {"latitude": name, "longitude": name},
        columns=table.columns | {"latitude": latitude, "longitude": longitude},
    )


def check_degrees(table: TrafficTable, points: Points) -> None:
    """A few positions off the Earth are dirt. Many are columns that were swapped, or are not in degrees."""
    north, east = points.latitude, points.longitude
    off = (north > 90) | (north < -90) | (east > 360) | (east < -360)
    if np.count_nonzero(off) <= max(1, 0.2 * np.count_nonzero(np.isfinite(north))):
        return
    row = int(off.argmax())
    if abs(north[row]) <= 360 and abs(east[row]) <= 90:
        cause = "latitude and longitude look swapped"
    else:
        cause = "the positions look projected or scaled, and must be decimal degrees in WGS 84"
    raise InputError(f"{table.cite('latitude' if abs(north[row]) > 90 else 'longitude', row)}: {cause}")
