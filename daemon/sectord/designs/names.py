"""Names that say where a shape is, as a centre's do: `NORTH`, `NW`, `SE-H`."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import count, product
from string import ascii_uppercase

import numpy as np
import shapely

from sectord.airspace.volumes import Airspace, Volume

_COMPASS = "E", "NE", "N", "NW", "W", "SW", "S", "SE"
_IN_FULL = {"N": "NORTH", "E": "EAST", "S": "SOUTH", "W": "WEST", "C": "CENTRE"}
_LEVELS = {(False, False): "", (True, False): "H", (False, True): "L", (True, True): "M"}
"""By whether there is airspace below, and above."""
_EVERYWHERE = {"": "ALL", "H": "HIGH", "L": "LOW", "M": "MID"}
_NEARLY_ALL, _LARGE = 0.95, 0.33
"""Shares of the airspace, as seen from above."""
_CENTRAL = 0.5
"""In standard deviations of the airspace, from its middle."""
_SAME_AREA = 1e-4


def name_shapes(shapes: Sequence[Sequence[Volume]], airspace: Airspace, taken: Collection[str]) -> list[str]:
    """Shapes in one direction are numbered in their order. Those on top of each other share a number."""
    names, footprints = list[str](), defaultdict[str, list[shapely.Geometry]](list)
    others = {name.casefold() for name in taken}
    for volumes in shapes:
        footprint = shapely.union_all([volume.polygon for volume in volumes])
        place, level = _place_of(footprint, airspace), _level_of(volumes, airspace)
        alike = footprints[place]
        same = (n for n, each in enumerate(alike) if (each ^ footprint).area < _SAME_AREA * footprint.area)
        if (first := next(same, len(alike))) == len(alike):
            alike.append(footprint)
        cut = min(v.lower for v in volumes) if level == "H" else max(v.upper for v in volumes)
        names.append(next(n for n in _choices(place, first, level, cut) if n.casefold() not in others))
        others.add(names[-1].casefold())
    return names


def name_configurations(sizes: Sequence[int]) -> list[str]:
    """The number of sectors and a letter, as in `4A`."""
    letters = defaultdict[int, Iterator[tuple[str, ...]]](
        lambda: (each for length in count(1) for each in product(ascii_uppercase, repeat=length))
    )
    return [f"{size}{''.join(next(letters[size]))}" for size in sizes]


def _choices(place: str, first: int, level: str, cut: float) -> Iterator[str]:
    """Names to try in turn: for each number, the plain name, and then the name with the level of the cut."""
    for number in count(first):
        numeral = f"{number + 1}" if number else ""
        name = f"{place}{numeral}{'-' * bool(level)}{level}" if place else f"{_EVERYWHERE[level]}{numeral}"
        yield from (name, f"{name}{cut:.0f}") if level else (name,)


def _place_of(footprint: shapely.Geometry, airspace: Airspace) -> str:
    whole = airspace.footprint
    if (share := footprint.area / whole.area) > _NEARLY_ALL:
        return ""
    west, south, east, north = whole.bounds
    spread = np.array([east - west, north - south]) / math.sqrt(12)
    x, y = np.subtract(footprint.centroid.coords[0], whole.centroid.coords[0]) / spread
    is_central = math.hypot(x, y) < _CENTRAL * (1 - share)
    place = (
        "C" if is_central else _COMPASS[round(math.atan2(y, x) / math.tau * len(_COMPASS)) % len(_COMPASS)]
    )
    return _IN_FULL.get(place, place) if share > _LARGE else place


def _level_of(volumes: Sequence[Volume], airspace: Airspace) -> str:
    lower, upper = min(volume.lower for volume in volumes), max(volume.upper for volume in volumes)
    spots = shapely.point_on_surface([volume.polygon for volume in volumes])
    column = [layer for layer in airspace.layers if shapely.intersects(spots, layer.polygon).any()]
    return _LEVELS[any(each.lower < lower for each in column), any(each.upper > upper for each in column)]
