"""Volumes, and the airspace that is made of them.

Coordinates are longitude and latitude in degrees. Across the 180th meridian longitudes run on past 180,
so that every polygon is one piece; only files fold them back.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import shapely

from sectord.airspace.rules import Rules
from sectord.arrays import Floats
from sectord.errors import InputError

if TYPE_CHECKING:
    from sectord.airspace.repertoire import Repertoire

NM_PER_DEGREE = 60.0


@dataclass(frozen=True)
class Volume:
    """One polygon between two flight levels: `lower` is included and `upper` is not.

    Volumes are equal if their corners are, wherever their rings begin and whichever way they wind.
    """

    polygon: shapely.Polygon
    lower: float
    upper: float

    def spans(self, level: float) -> bool:
        return self.lower <= level < self.upper

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Volume):
            return NotImplemented
        return (self.lower, self.upper) == (other.lower, other.upper) and (
            self.polygon is other.polygon or self.polygon.equals_exact(other.polygon, 0, normalize=True)
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.lower, self.upper, self.polygon.bounds))


@dataclass(frozen=True)
class Airspace:
    """The centre's volume. It is one connected piece."""

    name: str
    volumes: tuple[Volume, ...]
    rules: Rules = field(default_factory=Rules, kw_only=True, compare=False)
    repertoire: "Repertoire | None" = field(default=None, kw_only=True, compare=False)
    """The shapes that its controllers are said to know."""

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Caches ask for it with every volume. The name is left out: its hash differs between processes."""
        return hash(self.volumes)

    @property
    def lower(self) -> float:
        return min(volume.lower for volume in self.volumes)

    @property
    def upper(self) -> float:
        return max(volume.upper for volume in self.volumes)

    @cached_property
    def footprint(self) -> shapely.Geometry:
        """The airspace as seen from above."""
        return shapely.union_all([volume.polygon for volume in self.volumes])

    @cached_property
    def layers(self) -> tuple[Volume, ...]:
        """The same space as volumes that meet only floor to ceiling."""
        return dissolve(self.volumes)

    @property
    def block_places(self) -> Mapping[str, Floats]:
        """A longitude, latitude and level inside each of its blocks, where it has any."""
        return {}

    def volumes_named(self, sector: str | None, blocks: Sequence[str]) -> tuple[Volume, ...]:
        """Those of a sector of its catalogue, or else of some of its blocks."""
        raise InputError("without blocks, no place has a name: name no sector or block, and give an `area`")

    @property
    def licence(self) -> list[object]:
        """What restricts the sectors that may open, such as blocks and a catalogue, ready to be hashed."""
        return []

    def unwrap(self, longitude: Floats) -> Floats:
        """Longitudes as this airspace counts them: within half a turn of its middle."""
        west, _, east, _ = self.footprint.bounds
        turns = ((longitude - float(west + east) / 2) / 360).round()
        return longitude - 360 * turns


def levels_of(volumes: Iterable[Volume]) -> list[float]:
    """Their floors and ceilings, from the lowest up."""
    return sorted({level for volume in volumes for level in (volume.lower, volume.upper)})


def dissolve(volumes: Iterable[Volume]) -> tuple[Volume, ...]:
    """The union of some volumes, with no wall inside it and a floor only where its outline changes."""
    parts = list(volumes)
    dissolved: list[Volume] = []
    for lower, upper in pairwise(levels_of(parts)):
        outline = shapely.union_all([part.polygon for part in parts if part.spans(lower)])
        for polygon in shapely.get_parts(outline):
            below = next((v for v in dissolved if v.upper == lower and v.polygon.equals(polygon)), None)
            if below is None:
                dissolved.append(Volume(polygon, lower, upper))
            else:
                dissolved[dissolved.index(below)] = Volume(below.polygon, below.lower, upper)
    return tuple(dissolved)
