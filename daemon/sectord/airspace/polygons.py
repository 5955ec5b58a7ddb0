"""Polygons to and from GeoJSON geometries."""

from typing import Any

import numpy as np
import shapely

from sectord.airspace import meridian
from sectord.airspace.shapes import GAP_DEGREES
from sectord.arrays import Floats
from sectord.errors import InputError
from sectord.formats.text import quote


def read_polygons(geometry: Any) -> list[shapely.Polygon]:
    """The valid polygons of a geometry. An error gives the cause, and leaves the place to the caller."""
    kind = kind_of(geometry)
    if kind == "geometrycollection":
        parts = _listed(geometry.get("geometries"))
        return [polygon for part in parts for polygon in read_polygons(part)]
    if kind == "multipolygon":
        return [_polygon(rings) for rings in _listed(geometry.get("coordinates"))]
    if kind == "polygon":
        return [_polygon(geometry.get("coordinates"))]
    found = f"is a {quote(geometry['type'])}" if kind else "is missing"
    raise InputError(f"its geometry {found}, where a Polygon or MultiPolygon is needed")


def count_positions(member: Any) -> int:
    """How many points a geometry has, valid or not. Counting is much quicker than reading them."""
    if isinstance(member, dict):
        return sum(count_positions(member.get(key)) for key in ("coordinates", "geometries"))
    if not isinstance(member, list | tuple) or not member:
        return 0
    is_ring = isinstance(member[0], list | tuple) and not any(
        isinstance(each, list | tuple) for each in member[0]
    )
    return len(member) if is_ring else sum(map(count_positions, member))


def write_polygon(polygon: shapely.Polygon) -> dict[str, Any]:
    """A polygon as RFC 7946 wants it: wound anticlockwise, and cut at the 180th meridian."""
    parts = [
        [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(canonical(part))]
        for part in meridian.cut(canonical(polygon))
    ]
    if len(parts) == 1:
        return {"type": "Polygon", "coordinates": parts[0]}
    return {"type": "MultiPolygon", "coordinates": parts}


def canonical(polygon: shapely.Polygon) -> shapely.Polygon:
    """The one spelling of a polygon, so that no result depends on where or which way it was drawn."""
    return shapely.orient_polygons(shapely.normalize(polygon))


def kind_of(member: Any) -> str:
    """The type of a GeoJSON object in lower case, or "" if it is none."""
    kind = member.get("type") if isinstance(member, dict) else None
    return kind.strip().lower() if isinstance(kind, str) else ""


def _polygon(rings: Any) -> shapely.Polygon:
    shell, *holes = map(_ring, _listed(rings))
    middle = (shell[:, 0].min() + shell[:, 0].max()) / 2
    holes = [hole + np.array([360 * round((middle - hole[0, 0]) / 360), 0]) for hole in holes]
    polygon = shapely.Polygon(shell, holes)
    return polygon if polygon.is_valid else _without_hairlines(polygon)


def _without_hairlines(polygon: shapely.Polygon) -> shapely.Polygon:
    """A polygon that crosses itself, without its loops and spikes, if those are too thin to count."""
    filled = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    body = max(shapely.get_parts(filled), key=lambda part: part.area, default=shapely.Polygon())
    # The two ways to repair differ where a ring goes round twice, which may or may not mean a hole.
    alternating = shapely.make_valid(polygon, method="linework").buffer(0)
    in_doubt = shapely.union(filled.difference(body), alternating.symmetric_difference(body))
    if body.is_empty or not in_doubt.buffer(-GAP_DEGREES / 2).is_empty:
        raise InputError(f"its polygon is not valid: {shapely.is_valid_reason(polygon)}")
    return body


def _ring(positions: Any) -> Floats:
    corners = np.array([_position(position) for position in _listed(positions)])
    _check_degrees(corners)
    if len(np.unique(corners, axis=0)) < 3:
        raise InputError("its polygon is not valid: a ring has fewer than three corners")
    closed = corners if (corners[0] == corners[-1]).all() else np.vstack([corners, corners[:1]])
    ring = meridian.unwrap_ring(closed)
    if ring[0, 0] != ring[-1, 0] or np.ptp(corners[:, 0]) - np.ptp(ring[:, 0]) == 360:
        raise InputError("its polygon goes all the way round a pole; one may reach a pole, but not circle it")
    return ring


def _position(position: Any) -> tuple[float, float]:
    match position:
        case [bool(), *_] | [_, bool(), *_]:
            pass
        case [longitude, latitude, *_]:
            try:
                return float(longitude), float(latitude)
            except (TypeError, ValueError, OverflowError):
                pass
    raise InputError(f"{quote(position)} is not a position such as [8.5, 47.4]")


def _check_degrees(corners: Floats) -> None:
    wrong = corners[~(np.abs(corners) <= (360, 90)).all(axis=1)]
    if len(wrong) == 0:
        return
    if not np.isfinite(wrong).all():
        advice = "coordinates must be finite numbers"
    elif (np.abs(corners) <= (90, 360)).all():
        advice = "they look swapped, and GeoJSON puts the longitude first"
    else:
        advice = "the coordinates look projected; save the file in WGS 84 (EPSG:4326)"
    raise InputError(f"{wrong[0].tolist()} is not a longitude and a latitude in degrees: {advice}")


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError(f"its geometry has {quote(value)} where a list of coordinates is needed")
    return list(value)
