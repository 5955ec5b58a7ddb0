"""The files of airspaces and of a centre's elementary blocks."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import shapely

from sectord.airspace.faults import count_pieces
from sectord.airspace.features import Feature, list_features, read_document, read_volumes, write_feature
from sectord.airspace.places import format_place
from sectord.airspace.volumes import Airspace, Volume
from sectord.errors import InputError
from sectord.formats.text import listing, plain_text, quote
from sectord.settings.input import InputSettings

_DEFAULTS = InputSettings()
_SPANS_LISTED = 6


def read_airspace(path: str | os.PathLike[str], settings: InputSettings = _DEFAULTS) -> Airspace:
    """Read an airspace from a GeoJSON file."""
    return airspace_from_geojson(read_document(path, settings.encoding), settings, name=str(path))


def airspace_from_geojson(
    document: Any, settings: InputSettings = _DEFAULTS, *, name: str = "airspace"
) -> Airspace:
    """The airspace in parsed GeoJSON. `name` is what messages call the document."""
    features = _some_features(document, name)
    if settings.airspace_name is not None:
        features = _choose(features, settings.airspace_name, name)
    volumes = tuple(volume for parts in read_volumes(features, settings.level_unit) for volume in parts)
    names = _names(features)
    _check_connected(volumes, names, name)
    return Airspace(names[0] if len(names) == 1 else plain_text(Path(name).name.partition(".")[0]), volumes)


def airspace_to_geojson(airspace: Airspace) -> dict[str, Any]:
    features = [write_feature(volume, {"name": airspace.name}) for volume in airspace.volumes]
    return {"type": "FeatureCollection", "features": features}


def read_blocks(
    path: str | os.PathLike[str], settings: InputSettings = _DEFAULTS, airspace: Airspace | None = None
) -> dict[str, tuple[Volume, ...]]:
    """The volumes of each elementary block, by its name. Features with one name are one block."""
    features = _some_features(read_document(path, settings.encoding), str(path))
    blocks: dict[str, tuple[Volume, ...]] = {}
    for feature, volumes in zip(features, read_volumes(features, settings.level_unit, airspace), strict=True):
        name = feature.names[0] if feature.names else f"block {feature.number}"
        blocks[name] = blocks.get(name, ()) + volumes
    return blocks


def _some_features(document: Any, file: str) -> list[Feature]:
    features = list_features(document, file)
    if not features:
        raise InputError(f"{file}: it has no features")
    return features


def _choose(features: list[Feature], wanted: str, file: str) -> list[Feature]:
    chosen = [f for f in features if wanted.strip().casefold() in map(str.casefold, f.names)]
    if not chosen:
        raise InputError(f"{file}: no airspace is called {quote(wanted)}; it has {listing(_names(features))}")
    return chosen


def _check_connected(volumes: tuple[Volume, ...], names: list[str], file: str) -> None:
    """At night one sector is the whole airspace, and a sector is one piece."""
    pieces = count_pieces(volumes)
    if pieces == 1:
        return
    outlines = shapely.get_parts(shapely.union_all([volume.polygon for volume in volumes]))
    if len(outlines) > 1:
        largest, *_, smallest = sorted(outlines, key=lambda outline: -outline.area)
        where = f"the one at {_place(smallest)} does not join the one at {_place(largest)}"
    else:
        levels = sorted({(volume.lower, volume.upper) for volume in volumes})
        spans = ", ".join(f"FL{lower:g} to FL{upper:g}" for lower, upper in levels[:_SPANS_LISTED])
        where = f"around {_place(outlines[0])}, its volumes ({spans}) do not all meet by a wall or a floor"
    if len(names) > 1:
        advice = f"choose one of {listing(names)} with --airspace-name or input.airspace_name"
    else:
        advice = "remove a piece, or name each and choose one with --airspace-name or input.airspace_name"
    raise InputError(f"{file}: the airspace is in {pieces} separate pieces: {where}; {advice}")


def _place(outline: shapely.Polygon) -> str:
    inside = outline.point_on_surface()
    return format_place(inside.x, inside.y)


def _names(features: Iterable[Feature]) -> list[str]:
    return list(dict.fromkeys(feature.names[0] for feature in features if feature.names))
