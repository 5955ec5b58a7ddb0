"""The files of airspaces and of a centre's elementary blocks."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from sectord.airspace.ceilings import find_inclusive_ceilings
from sectord.airspace.faults import count_pieces
from sectord.airspace.features import (
    Feature,
    list_features,
    parse_document,
    read_texts,
    read_volumes,
    write_feature,
)
from sectord.airspace.nest import NO_BLOCKS, OwnBlocks, is_nest, read_nest
from sectord.airspace.pieces import MAX_DETACHED_SHARE, Solid, describe_pieces, rank_pieces, share_of
from sectord.airspace.volumes import Airspace, Volume
from sectord.errors import InputError, InputWarning
from sectord.formats.text import listing, plain_text, quote
from sectord.settings.input import InputSettings

MAX_CORNERS = 100_000
"""Of an airspace, or of all its blocks."""
_DEFAULTS = InputSettings()
_FORMATS = "GeoJSON, or NEST's .are, .sls, .gar or .gsl,"

_Parts = list[tuple[Feature, Volume]]
"""Volumes, each with the feature that it comes from."""


def read_airspace(
    path: str | os.PathLike[str], settings: InputSettings = _DEFAULTS, own: OwnBlocks = NO_BLOCKS
) -> Airspace:
    """Read an airspace from GeoJSON, or from NEST's files. Of those, the settings choose, or else `own`."""
    texts = read_texts(path, settings.encoding)
    if not is_nest(texts):
        return airspace_from_geojson(parse_document(texts, str(path), _FORMATS), settings, name=str(path))
    features = read_nest(Path(path), texts, settings.airspace_name or own, settings.encoding)
    airspace = _airspace_of(features, settings, str(path))
    return replace(airspace, name=plain_text(settings.airspace_name or airspace.name))


def airspace_from_geojson(
    document: Any, settings: InputSettings = _DEFAULTS, *, name: str = "airspace"
) -> Airspace:
    """The airspace in parsed GeoJSON. `name` is what messages call the document."""
    features = _some_features(document, name)
    if settings.airspace_name is not None:
        features = _choose(features, settings.airspace_name, name)
    return _airspace_of(features, settings, name)


def _airspace_of(features: list[Feature], settings: InputSettings, name: str) -> Airspace:
    parts = _read_parts(features, settings, name)
    main, *detached = pieces = rank_pieces([volume for _, volume in parts])
    if detached and share_of(detached, pieces) > MAX_DETACHED_SHARE:
        raise InputError(f"{name}: {_explain_pieces(main, detached, _names(features))}")
    parts = _leave_out(parts, detached, pieces, name)
    names, volumes = _names(feature for feature, _ in parts), tuple(volume for _, volume in parts)
    return Airspace(names[0] if len(names) == 1 else plain_text(Path(name).name.partition(".")[0]), volumes)


def airspace_to_geojson(airspace: Airspace) -> dict[str, Any]:
    features = [write_feature(volume, {"name": airspace.name}) for volume in airspace.volumes]
    return {"type": "FeatureCollection", "features": features}


def read_blocks(
    path: str | os.PathLike[str],
    settings: InputSettings = _DEFAULTS,
    airspace: Airspace | None = None,
    own: OwnBlocks = NO_BLOCKS,
) -> dict[str, tuple[Volume, ...]]:
    """The volumes of each elementary block, by its name. Features with one name are one block."""
    texts = read_texts(path, settings.encoding)
    if is_nest(texts):
        wanted = settings.block_names or settings.airspace_name or own
        features = read_nest(Path(path), texts, wanted, settings.encoding)
    else:
        features = _some_features(parse_document(texts, str(path), _FORMATS), str(path))
    parts = _read_parts(features, settings, str(path), airspace)
    if airspace is not None:
        parts = _without_exclaves(parts, airspace, str(path))
    blocks: dict[str, tuple[Volume, ...]] = {}
    for feature, volume in parts:
        name = feature.names[0] if feature.names else f"block {feature.number}"
        blocks[name] = (*blocks.get(name, ()), volume)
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


def _read_parts(
    features: list[Feature], settings: InputSettings, file: str, airspace: Airspace | None = None
) -> _Parts:
    volumes = read_volumes(features, settings.level_unit, airspace, MAX_CORNERS)
    parts = [(feature, volume) for feature, own in zip(features, volumes, strict=True) for volume in own]
    raised = find_inclusive_ceilings([volume for _, volume in parts], airspace.volumes if airspace else ())
    if raised:
        changes = ", ".join(f"FL{ceiling:g} as FL{level:g}" for ceiling, level in sorted(raised.items()))
        _warn(f"{file}: ceilings that stop just short of the next layer are taken to reach it: {changes}")
    return [(feature, replace(v, upper=raised.get(v.upper, v.upper))) for feature, v in parts]


def _without_exclaves(blocks: _Parts, airspace: Airspace, file: str) -> _Parts:
    """What was left out of an airspace is left out of its blocks too."""
    pieces = rank_pieces([volume for _, volume in blocks])
    exclaves = [piece for piece in pieces[1:] if count_pieces(piece + airspace.volumes) > 1]
    if exclaves and share_of(exclaves, pieces) <= MAX_DETACHED_SHARE:
        return _leave_out(blocks, exclaves, pieces, file)
    return blocks


def _leave_out(parts: _Parts, detached: Sequence[Solid], pieces: Sequence[Solid], file: str) -> _Parts:
    if detached:
        _warn(
            f"{file}: {100 * share_of(detached, pieces):.2g} % of the volume is detached from the rest, "
            f"and is left out: {describe_pieces(detached)}"
        )
    return [(feature, volume) for feature, volume in parts if not any(volume in piece for piece in detached)]


def _explain_pieces(main: Solid, detached: list[Solid], names: list[str]) -> str:
    if len(names) > 1:
        advice = f"choose one of {listing(names)} with --airspace-name or input.airspace_name"
    else:
        advice = "remove a piece, or name each and choose one with --airspace-name or input.airspace_name"
    return (
        f"the airspace is in {1 + len(detached)} separate pieces: no wall or floor joins "
        f"{describe_pieces(detached)} ({100 * share_of(detached, [main, *detached]):.3g} % of the volume) "
        f"to {describe_pieces([main])}; {advice}"
    )


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def _names(features: Iterable[Feature]) -> list[str]:
    return list(dict.fromkeys(feature.names[0] for feature in features if feature.names))
