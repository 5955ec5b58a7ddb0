"""A piece of airspace as it is read out: its blocks by name, or its levels and corners."""

import math
from itertools import groupby

import numpy as np
import shapely

from sectord.airspace.places import format_corner
from sectord.airspace.shapes import CORNER_DEGREES, GAP_DEGREES, outline_at
from sectord.airspace.volumes import Airspace, Volume
from sectord.arrays import Floats
from sectord.explain.briefing import Space

_SIDES = ("east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east")


def space_words(space: Space, airspace: Airspace) -> list[str]:
    """One line for its blocks, or else one for each volume, from the highest down."""
    if space.blocks:
        return [f"Block{'s' * (len(space.blocks) > 1)} {', '.join(space.blocks)}"]
    volumes = sorted(space.volumes, key=lambda volume: -volume.lower)
    return [f"FL{v.lower:03g}\N{EN DASH}{v.upper:03g}: {_outline_words(v, airspace)}" for v in volumes]


def _outline_words(volume: Volume, airspace: Airspace) -> str:
    whole = outline_at(airspace, volume.lower)
    if whole.is_empty:  # A schedule under evaluation may reach beyond the airspace's levels.
        whole = airspace.footprint
    if whole.difference(volume.polygon).buffer(-GAP_DEGREES / 2).is_empty:
        return "the whole airspace"
    boundary = whole.boundary.buffer(CORNER_DEGREES)
    rings = shapely.get_rings(
        shapely.orient_polygons(volume.polygon.simplify(GAP_DEGREES / 2), exterior_cw=True)
    )
    return "; without ".join(_ring_words(ring, boundary) for ring in rings)


def _ring_words(ring: shapely.LinearRing, boundary: shapely.Geometry) -> str:
    """Spell out only the walls. The centre's own boundary has hundreds of corners, and is well known."""
    corners = shapely.get_coordinates(ring)
    is_along = shapely.covers(boundary, shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
    is_passed = is_along & np.roll(is_along, 1) & ~is_along.all()
    first = int((~is_along & np.roll(is_along, 1)).argmax())
    words: list[str] = []
    for passed, places in groupby(np.roll(np.arange(len(is_along)), -first), lambda place: is_passed[place]):
        run = corners[list(places)]
        words += [_along(run, boundary)] if passed else [format_corner(*corner) for corner in run]
    return " \N{EN DASH} ".join(words)


def _along(corners: Floats, boundary: shapely.Geometry) -> str:
    """Name a stretch of the boundary by its side, or the two parts that a wall makes would read the same."""
    low, high = np.reshape(boundary.bounds, (2, 2))
    length = np.cumsum([0, *np.hypot(*np.diff(corners, axis=0).T)])
    halfway = [np.interp(length[-1] / 2, length, axis) for axis in corners.T]
    east, north = (halfway - low) / (high - low) - 0.5
    return f"along the boundary in the {_SIDES[round(math.atan2(north, east) * 4 / math.pi) % 8]}"
