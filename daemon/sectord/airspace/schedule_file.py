"""The schedule file: GeoJSON, in which each volume of each configuration is a feature."""

import json
import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from sectord.airspace.features import (
    Feature,
    list_features,
    parse_document,
    read_texts,
    read_volumes,
    write_feature,
)
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.steadiness import shape_ids
from sectord.airspace.volumes import Airspace, Volume
from sectord.errors import InputError
from sectord.files import write_atomically
from sectord.formats.text import plain_text
from sectord.windows import Window, format_time, parse_time

Loads = Mapping[Window, Mapping[str, Mapping[str, float]]]
"""By window and sector: figures to write among its properties. They are not read back."""


def read_schedule(path: str | os.PathLike[str], airspace: Airspace | None = None) -> Schedule:
    """Read a schedule, ours or not. Its longitudes are counted as the airspace counts them."""
    return schedule_from_geojson(
        parse_document(read_texts(path), str(path), "GeoJSON"), name=str(path), airspace=airspace
    )


def write_schedule(path: str | os.PathLike[str], schedule: Schedule, loads: Loads | None = None) -> None:
    write_atomically(Path(path), collection_as_text(_features(schedule, loads, cache(_bare_feature))))


def collection_as_text(features: Iterable[Mapping[str, Any]]) -> str:
    """GeoJSON with a feature to a line, so that two files can be compared by `diff`."""
    lines = ",\n".join(map(json.dumps, features))
    return f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n'


def schedule_to_geojson(schedule: Schedule, loads: Loads | None = None) -> dict[str, Any]:
    return {"type": "FeatureCollection", "features": list(_features(schedule, loads, _bare_feature))}


def _bare_feature(volume: Volume) -> dict[str, Any]:
    return write_feature(volume, {})


def _features(
    schedule: Schedule, loads: Loads | None, written: Callable[[Volume], dict[str, Any]]
) -> Iterator[dict[str, Any]]:
    for configuration, ids in zip(schedule, shape_ids(schedule), strict=True):
        for sector in sorted(configuration.sectors, key=natural_order):
            properties = {"sector": sector, "shape": ids[sector], **_properties(configuration, sector)}
            properties |= loads[configuration.window][sector] if loads else {}
            for bare in map(written, configuration.sectors[sector]):
                yield bare | {"properties": properties | bare["properties"]}


def schedule_from_geojson(
    document: Any, name: str = "schedule", airspace: Airspace | None = None
) -> Schedule:
    """The schedule in parsed GeoJSON. `name` is what messages call the document."""
    features = list_features(document, name)
    sectors: dict[Window, dict[str, tuple[Volume, ...]]] = defaultdict(dict)
    first: dict[Window, Feature] = {}
    for feature, volumes in zip(features, read_volumes(features, airspace=airspace), strict=True):
        with feature.blamed():
            window, sector = _window(feature), _required(feature, "sector")
        first.setdefault(window, feature)
        sectors[window][sector] = sectors[window].get(sector, ()) + volumes
    return Schedule(
        tuple(
            Configuration(
                window,
                sectors[window],
                reason="\n".join(_lines(first[window], "reason")),
                misses=_lines(first[window], "misses"),
                optimal=first[window].properties.get("optimal") is True,
                basis=first[window].text("basis"),
                name=first[window].text("configuration"),
            )
            for window in sorted(sectors)
        )
    )


def _properties(configuration: Configuration, sector: str) -> dict[str, Any]:
    labels = {"configuration": configuration.name, "blocks": list(configuration.blocks.get(sector, ()))}
    return {
        "start": format_time(configuration.window.start),
        "end": format_time(configuration.window.end),
        "reason": configuration.reason,
        "misses": "\n".join(configuration.misses),
        "optimal": bool(configuration.optimal),
        "basis": configuration.basis,
        **{key: label for key, label in labels.items() if label},
        **({} if configuration.new is None else {"new": sector in configuration.new}),
    }


def _window(feature: Feature) -> Window:
    window = Window(parse_time(_required(feature, "start")), parse_time(_required(feature, "end")))
    if window.seconds <= 0:
        raise InputError(f"its window must end after it starts: {window}")
    return window


def _required(feature: Feature, key: str) -> str:
    if not feature.text(key):
        raise InputError(f'it has no property "{key}"')
    return feature.text(key)


def _lines(feature: Feature, key: str) -> tuple[str, ...]:
    text = feature.properties.get(key)
    return tuple(map(plain_text, text.split("\n"))) if text and isinstance(text, str) else ()


def natural_order(name: str) -> tuple[str, str]:
    """S2 comes before S10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name), name
