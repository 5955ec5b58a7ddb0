"""Files of blocks, and flights on named beacons, in the default box."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from tests.builders import box, flight, traffic_of


def grid_blocks(columns=4, levels=(200, 300, 400)):
    """Block A1 is the lowest in the west, and B1 its neighbour to the east."""
    return {
        f"{'ABCDEFGH'[column]}{storey + 1}": box(
            4 * column / columns, -1, 4 * (column + 1) / columns, 1, *span
        )
        for column in range(columns)
        for storey, span in enumerate(pairwise(levels))
    }


def write_blocks(path, blocks):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "lower": volume.lower, "upper": volume.upper},
            "geometry": shapely.geometry.mapping(volume.polygon),
        }
        for name, volume in blocks.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def routed(name, start, level, *beacons):
    """A flight at 480 knots over beacons of (name, longitude, latitude)."""
    places = np.array([beacon[1:] for beacon in beacons], float)
    times = start + 450 * np.append(0, np.linalg.norm(np.diff(places, axis=0), axis=1).cumsum())
    track = flight(name, *((time, *place, level) for time, place in zip(times.round(), places, strict=True)))
    return replace(track, waypoint=np.array([beacon[0] for beacon in beacons], object))


def two_hubs():
    """Two hubs of 20 flights each, all at one level. Three flights link them by way of a beacon."""
    west, east = ("HW", 1, 0), ("HE", 3, 0)
    flights = [
        routed(
            f"{hub[0]}{n}", 130 * n - 400, 300, ("S", hub[1], -2), ("P", hub[1], -0.6), hub, ("N", hub[1], 2)
        )
        for hub in (west, east)
        for n in range(20)
    ]
    link = (("W", -1, 0), west, ("M", 2.2, 0), east, ("E", 5, 0))
    return traffic_of(*flights, *(routed(f"L{n}", 300 * n - 400, 330, *link) for n in range(3)))
