"""Faults: gaps, overlaps, sectors in pieces, and windows that do not fill their period."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

import shapely

from sectord.airspace.places import format_place
from sectord.airspace.schedule import Sectors
from sectord.airspace.shapes import GAP_DEGREES, outline_at
from sectord.airspace.volumes import Airspace, Volume, levels_of
from sectord.windows import Window

SLIVER_DEGREES = 1e-5
"""Volumes that lie no further apart than this touch: about 1 m."""

_SMALLEST_GAP_AREA = 0.99 * math.pi * (GAP_DEGREES / 2) ** 2
_MOST_LISTED = 3


def find_faults(sectors: Sectors, airspace: Airspace) -> tuple[str, ...]:
    """What keeps these sectors from being a configuration of the airspace, in words for the user."""
    return _faults_of(tuple((name, tuple(volumes)) for name, volumes in sectors.items()), airspace)


@lru_cache(maxsize=256)
def _faults_of(items: tuple[tuple[str, tuple[Volume, ...]], ...], airspace: Airspace) -> tuple[str, ...]:
    sectors = dict(items)
    broken = tuple(_broken_volumes(sectors))
    if broken:
        return broken
    named = [(name, volume) for name, volumes in sectors.items() for volume in volumes]
    volumes = [*airspace.volumes, *(volume for _, volume in named)]
    faults: list[str] = []
    for lower, upper in pairwise(levels_of(volumes)):
        layer = tuple((name, volume.polygon) for name, volume in named if volume.spans(lower))
        found = _layer_faults(layer, outline_at(airspace, lower))
        faults += [f"{fault}, from FL{lower:g} to FL{upper:g}" for fault in found]
    for name, group in sectors.items():
        pieces = count_pieces(tuple(group))
        if pieces > 1:
            faults.append(f"sector {name} is in {pieces} pieces")
    return tuple(faults)


def find_window_faults(windows: Sequence[Window], period: Window | None = None) -> tuple[str, ...]:
    """A single fault if windows, in order of time, leave out or repeat any part of their period."""
    period = period or Window(windows[0].start, windows[-1].end)
    ends, starts = [period.start, *(w.end for w in windows)], [*(w.start for w in windows), period.end]
    breaks = []
    for place, (end, start) in enumerate(zip(ends, starts, strict=True)):
        if end < start:
            breaks.append(f"none covers {Window(end, start)}")
        elif end > start:
            cause = "two cover" if 0 < place < len(windows) else "they run beyond it from"
            breaks.append(f"{cause} {Window(start, end)}")
    if len(breaks) > _MOST_LISTED:
        breaks[_MOST_LISTED:] = [f"and {len(breaks) - _MOST_LISTED} more"]
    return (f"the windows do not fill the period: {'; '.join(breaks)}",) if breaks else ()


def rest_of(volumes: Sequence[Volume], airspace: Airspace) -> list[Volume]:
    """What some volumes leave of the airspace, but for slivers."""
    return [
        Volume(polygon, lower, upper)
        for lower, upper in pairwise(levels_of([*volumes, *airspace.volumes]))
        for taken in [shapely.union_all([volume.polygon for volume in volumes if volume.spans(lower)])]
        for polygon in shapely.get_parts(outline_at(airspace, lower).difference(taken))
        if polygon.area > SLIVER_DEGREES * polygon.length
    ]


@lru_cache(maxsize=4096)
def count_pieces(volumes: tuple[Volume, ...]) -> int:
    return len(find_pieces(volumes))


def find_pieces(volumes: Sequence[Volume]) -> list[tuple[Volume, ...]]:
    """The pieces that some volumes make. Only a shared wall, or a floor on a ceiling, joins two."""
    parts = [Volume(part, v.lower, v.upper) for v in volumes for part in shapely.get_parts(v.polygon)]
    apart, tree, pieces = dict(enumerate(parts)), shapely.STRtree([part.polygon for part in parts]), []
    while apart:
        piece = [apart.popitem()[1]]
        for volume in piece:  # The list grows during the loop.
            near = sorted(tree.query(volume.polygon, "dwithin", SLIVER_DEGREES).tolist()) if apart else ()
            piece += [apart.pop(at) for at in near if at in apart and _joined(volume, parts[at])]
        pieces.append(tuple(piece))
    return pieces


def _joined(a: Volume, b: Volume) -> bool:
    """Whether two volumes that touch on the map share a wall, or a floor and a ceiling."""
    shared_levels = min(a.upper, b.upper) - max(a.lower, b.lower)
    if shared_levels < 0:
        return False
    if shared_levels == 0:
        return not a.polygon.intersection(b.polygon).buffer(-SLIVER_DEGREES).is_empty
    # Grown by a sliver, one covers a strip along the shared wall, or only a speck at a shared corner.
    return bool(a.polygon.buffer(SLIVER_DEGREES).intersection(b.polygon).length > GAP_DEGREES)


def _broken_volumes(sectors: Sectors) -> Iterator[str]:
    for name, volumes in sectors.items():
        if not volumes or any(v.polygon.is_empty or v.lower >= v.upper for v in volumes):
            yield f"sector {name} has an empty volume"
        for volume in volumes:
            if not volume.polygon.is_valid:
                yield f"sector {name} has an invalid polygon: {shapely.is_valid_reason(volume.polygon)}"


@lru_cache(maxsize=1024)
def _layer_faults(
    layer: tuple[tuple[str, shapely.Polygon], ...], outline: shapely.Geometry
) -> tuple[str, ...]:
    """At most one fault for the outline, and one for overlaps."""
    polygons = [polygon for _, polygon in layer]
    covered = shapely.union_all(polygons)
    faults = []
    if spot := _wide_spot(covered.symmetric_difference(outline)):
        what = "a sector reaches out of the airspace" if covered.intersects(spot) else "there is a gap"
        faults.append(f"{what} near {format_place(spot.x, spot.y)}")
    if shapely.area(polygons).sum() - covered.area >= _SMALLEST_GAP_AREA:
        for (one, a), (other, b) in combinations(layer, 2):
            if spot := _wide_spot(a.intersection(b)):
                faults.append(f"{one} and {other} overlap near {format_place(spot.x, spot.y)}")
                break
    return tuple(faults)


def _wide_spot(shape: shapely.Geometry) -> shapely.Point | None:
    """A point at which a shape is wide enough to be a fault."""
    if shape.area < _SMALLEST_GAP_AREA:
        return None
    core = shape.buffer(-GAP_DEGREES / 2)
    return None if core.is_empty else core.point_on_surface()
