"""Small airspaces and straight flights whose figures can be worked out on paper.

They lie on the equator, where a degree is 60 NM both ways. Times are seconds after `NOON`.
"""

import json

import numpy as np
import shapely

from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Airspace, Volume
from sectord.traffic.flights import Flight, Traffic
from sectord.windows import HOUR, Window, format_time, parse_time

NOON = parse_time("2024-06-01T12:00:00Z")


def hour(number=0):
    """The window that begins so many hours after noon."""
    return Window(NOON + number * HOUR, NOON + (number + 1) * HOUR)


def box(west=0, south=-1, east=4, north=1, lower=200, upper=400):
    return Volume(shapely.box(west, south, east, north), lower, upper)


def airspace_of(*volumes):
    """With no volumes, the default `box()`: 240 NM by 120 NM, from FL200 to FL400."""
    return Airspace("test", volumes or (box(),))


def configuration_of(window=None, **sectors):
    """`configuration_of(W=box(east=2), E=box(west=2))`; a sector may also be a list of volumes."""
    volumes = {name: (v,) if isinstance(v, Volume) else tuple(v) for name, v in sectors.items()}
    return Configuration(window or hour(), volumes)


def flight(name, *points):
    """A flight through points of (seconds after noon, longitude, latitude, flight level)."""
    time, longitude, latitude, level = np.array(points, float).T.copy()
    return Flight(name, NOON + time, latitude, longitude, level * 100)


def eastbound(name, enters=0, latitude=0, level=300):
    """Crosses the default box from west to east in 1800 s: a degree in 450 s, or 480 knots."""
    return flight(name, (enters - 450, -1, latitude, level), (enters + 2250, 5, latitude, level))


def northbound(name, enters=0, longitude=2, level=300):
    """Crosses the default box from south to north in 900 s."""
    return flight(name, (enters - 450, longitude, -2, level), (enters + 1350, longitude, 2, level))


def traffic_of(*flights):
    return Traffic.of(flights)


def busy_traffic(flights_per_hour=(90,), seed=0):
    """Random crossings of the default box. About 40 flights an hour fill one sector."""
    random = np.random.default_rng(seed)
    flights = []
    for number, count in enumerate(flights_per_hour):
        for enters in np.round(random.uniform(number * HOUR, (number + 1) * HOUR, count)):
            name, level = f"F{len(flights)}", 10 * random.integers(24, 40)
            if random.random() < 0.5:
                flights.append(eastbound(name, enters, random.uniform(-0.9, 0.9), level))
            else:
                flights.append(northbound(name, enters, random.uniform(0.1, 3.9), level))
    return Traffic.of(flights)


def write_traffic(path, traffic):
    rows = [
        f"{track.id},{format_time(time)},{latitude},{longitude},{altitude}\n"
        for track in traffic
        for time, latitude, longitude, altitude in zip(
            track.time, track.latitude, track.longitude, track.altitude, strict=True
        )
    ]
    path.write_text("flight_id,timestamp,latitude,longitude,altitude\n" + "".join(rows))
    return path


def write_airspace(path, airspace):
    features = [
        {
            "type": "Feature",
            "properties": {"name": airspace.name, "lower": volume.lower, "upper": volume.upper},
            "geometry": shapely.geometry.mapping(volume.polygon),
        }
        for volume in airspace.volumes
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path
