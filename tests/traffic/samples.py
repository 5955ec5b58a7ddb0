"""Traffic files for the tests of reading."""

import numpy as np

from sectord.settings.input import InputSettings
from sectord.traffic.read import load_traffic
from sectord.windows import format_time
from tests.builders import NOON

HEADER = "flight_id,timestamp,latitude,longitude,altitude"
CLEAN = f"""{HEADER}
A1,2024-06-01T12:00:00Z,46.5,-0.25,35000
A1,2024-06-01T12:10:00Z,47.5,0.75,36000
B2,2024-06-01T12:05:00Z,45.125,1.5,31000
B2,2024-06-01T12:15:00Z,46.125,0.5,31000
"""
CLEAN_ROWS = [
    ("A1", 0, 46.5, -0.25, 35000),
    ("A1", 600, 47.5, 0.75, 36000),
    ("B2", 300, 45.125, 1.5, 31000),
    ("B2", 900, 46.125, 0.5, 31000),
]


def load(content, **settings):
    data = content.encode() if isinstance(content, str) else content
    return load_traffic(data, InputSettings(**settings), name="day.csv")


def rows_of(reading):
    """Each point as (id, seconds after noon, latitude, longitude, feet)."""
    traffic = getattr(reading, "traffic", reading)
    ids = np.repeat(np.array(traffic.ids, object), np.diff(traffic.offsets))
    columns = (ids, traffic.time - NOON, traffic.latitude, traffic.longitude, traffic.altitude)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def csv_of(rows, header=HEADER):
    lines = (f"{name},{format_time(NOON + time)},{lat},{lon},{feet}\n" for name, time, lat, lon, feet in rows)
    return f"{header}\n{''.join(lines)}"


def cruise(name="A1", points=20, start=0, latitude=46.0, feet=35000, step=10):
    """Rows of a flight to the east at about 400 knots."""
    return [(name, start + step * n, latitude, round(7 + step * n / 375, 5), feet) for n in range(points)]
