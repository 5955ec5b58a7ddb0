"""A piece of airspace as it is read out: its blocks by name, or its levels and corners."""

import numpy as np
import shapely

from sectord.airspace.places import format_corner
from sectord.airspace.shapes import CORNER_DEGREES, GAP_DEGREES, outline_at
from sectord.airspace.volumes import Airspace, Volume
from sectord.explain.briefing import Space

_ALONG = "along the boundary"


def space_words(space: Space, airspace: Airspace) -> list[str]:
    """One line for its blocks, or else one for each volume, from the highest down."""
    if space.blocks:
        return [f"Block{'s' * (len(space.blocks) > 1)} {', '.join(space.blocks)}"]
    volumes = sorted(space.volumes, key=lambda volume: -volume.lower)
    return [f"FL{v.lower:03g}\N{EN DASH}{v.upper:03g}: {_outline_words(v, airspace)}" for v in volumes]


def _outline_words(volume: Volume, airspace: Airspace) -> str:
    whole = outline_at(airspace, volume.lower)
    if whole.difference(volume.polygon).buffer(-GAP_DEGREES / 2).is_empty:
        return "the whole airspace"
    boundary = whole.boundary.buffer(CORNER_DEGREES)
    rings = shapely.get_rings(
        shapely.orient_polygons(volume.polygon.simplify(GAP_DEGREES / 2), exterior_cw=True)
    )
    return "; without ".join(_ring_words(ring, boundary) for ring in rings)


def _ring_words(ring: shapely.LinearRing, boundary: shapely.Geometry) -> str:
    """A real boundary has hundreds of corners, which everybody knows. So only the walls are spelt out."""
    corners = shapely.get_coordinates(ring)
    is_along = shapely.covers(boundary, shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
    is_passed = is_along & np.roll(is_along, 1) & ~is_along.all()
    first = int((~is_along & np.roll(is_along, 1)).argmax())
    words: list[str] = []
    for corner in np.roll(np.arange(len(is_along)), -first):
        if (word := _ALONG if is_passed[corner] else format_corner(*corners[corner])) not in words[-1:]:
            words.append(word)
    return " \N{EN DASH} ".join(words)
