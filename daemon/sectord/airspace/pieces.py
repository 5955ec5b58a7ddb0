"""Detached pieces of an airspace. At night one sector is the whole airspace, and a sector is one piece."""

import math
from collections.abc import Sequence

import shapely

from sectord.airspace.faults import find_pieces
from sectord.airspace.places import format_place
from sectord.airspace.volumes import Volume, dissolve

MAX_DETACHED_SHARE = 0.05

_PIECES_LISTED = 4

Solid = tuple[Volume, ...]


def rank_pieces(volumes: Sequence[Volume]) -> list[Solid]:
    """The pieces that some volumes make, the largest first."""
    pieces = find_pieces(volumes)
    return pieces if len(pieces) == 1 else sorted(pieces, key=_size, reverse=True)


def share_of(some: Sequence[Solid], pieces: Sequence[Solid]) -> float:
    """How much of all the pieces' volume lies in some of them."""
    return sum(map(_size, some)) / sum(map(_size, pieces))


def describe_pieces(pieces: Sequence[Solid]) -> str:
    """Such as `FL385 to FL405 near 47.10N 10.30E`, for each of the first few."""
    more = f" and {len(pieces) - _PIECES_LISTED} more" if len(pieces) > _PIECES_LISTED else ""
    return ", ".join(map(_describe, pieces[:_PIECES_LISTED])) + more


def _describe(piece: Solid) -> str:
    inside = shapely.union_all([volume.polygon for volume in piece]).point_on_surface()
    lower, upper = min(volume.lower for volume in piece), max(volume.upper for volume in piece)
    return f"FL{lower:g} to FL{upper:g} near {format_place(inside.x, inside.y)}"


def _size(piece: Solid) -> float:
    """In square degrees at the equator times levels. Where volumes overlap, the space counts once."""
    return sum(
        float(v.polygon.area) * math.cos(math.radians(v.polygon.centroid.y)) * (v.upper - v.lower)
        for v in dissolve(piece)
    )
