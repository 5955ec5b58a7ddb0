"""Files of blocks, and flights on named beacons, in the default box."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from tests.builders import box, flight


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
