"""The files of airspaces and of a centre's elementary blocks."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sectord.airspace.features import Feature, list_features, read_document, read_volumes, write_feature
from sectord.airspace.volumes import Airspace, Volume
from sectord.errors import InputError
from sectord.formats.text import listing, quote
from sectord.settings.input import InputSettings

_DEFAULTS = InputSettings()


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
    return Airspace(names[0] if len(names) == 1 else Path(name).name.partition(".")[0], volumes)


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


def _names(features: Iterable[Feature]) -> list[str]:
    return list(dict.fromkeys(feature.names[0] for feature in features if feature.names))
