"""GeoJSON features that stand for volumes: what the files of airspaces, blocks and schedules share."""

import contextlib
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyproj
import shapely

from sectord.airspace import meridian
from sectord.airspace.levels import read_levels, write_level
from sectord.airspace.polygons import canonical, count_positions, kind_of, read_polygons, write_polygon
from sectord.airspace.volumes import Airspace, Volume
from sectord.errors import InputError, TooLargeError
from sectord.formats.json_text import check_nesting, is_json, parse_values
from sectord.formats.text import plain_text, quote, simplify, to_utf8
from sectord.formats.unpack import Content, Unpacker
from sectord.settings.input import HeightUnit

MAX_MEGABYTES = 200

_NAME_KEYS = ("name", "designator", "ident", "code", "icao", "avairspac", "avname", "sector", "id")


@dataclass(frozen=True)
class Feature:
    """A feature whose geometry has not been looked at yet. Its properties' names are simplified."""

    file: str
    number: int
    properties: Mapping[str, Any]
    geometry: Any
    counted_in: str = "feature"
    """The word for what its number counts, such as the file's features or its lines."""

    @property
    def names(self) -> list[str]:
        """All that the feature is called, its proper name first."""
        return [name for name in map(self.text, _NAME_KEYS) if name]

    def text(self, key: str) -> str:
        value = self.properties.get(key)
        return plain_text(str(value)) if isinstance(value, str | int | float) else ""

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Add the file and the feature to an error that only gives its cause."""
        try:
            yield
        except InputError as error:
            called = f" ({quote(self.names[0])})" if self.names else ""
            raise type(error)(f"{self.file}, {self.counted_in} {self.number}{called}: {error}") from None


def read_texts(path: str | os.PathLike[str], encoding: str | None = None) -> list[Content]:
    """A file, or those that are packed in it, as UTF-8."""
    return [to_utf8(content, encoding)[0] for content in Unpacker(MAX_MEGABYTES).open(Path(path))]


def parse_document(texts: Sequence[Content], file: str, expected: str = "JSON") -> Any:
    """The JSON in a file. A feature to a line gives a list of them. `expected` names the formats for it."""
    content, *others = texts
    if others:
        raise InputError(f"{file}: the archive holds {len(others) + 1} files, where one GeoJSON is needed")
    try:
        check_nesting(content)
        values = list(parse_values(content))
    except InputError:
        if is_json(content):
            raise
        first = quote(content.data.lstrip()[:200].decode(errors="ignore").partition("\n")[0])
        raise InputError(f"{file}: {expected} is needed here, and this file begins with {first}") from None
    return values[0] if len(values) == 1 else values


def list_features(document: Any, file: str) -> list[Feature]:
    """The features of a collection, of a plain list, or a bare one."""
    kind = kind_of(document)
    if kind in ("polygon", "multipolygon"):
        raise InputError(f'{file}: a bare geometry has no levels; make it a Feature with "lower" and "upper"')
    members = [document] if kind == "feature" else document
    if isinstance(members, dict):
        members = members.get("features")
    if not isinstance(members, list):
        raise InputError(f"{file}: not a GeoJSON FeatureCollection or Feature")
    if isinstance(document, dict):
        _check_reference_system(document.get("crs"), file)
    return [_feature(member, file, number) for number, member in enumerate(members, 1)]


def read_volumes(
    features: Sequence[Feature],
    unit: HeightUnit = "FL",
    airspace: Airspace | None = None,
    most_corners: float = math.inf,
) -> list[tuple[Volume, ...]]:
    """The volumes of each feature, all on one side of the 180th meridian: the airspace's, if it is given."""
    # A schedule repeats each shape in many windows, and reading a polygon is slow.
    shapes: dict[str, list[shapely.Polygon]] = {}
    keys, corners = [], 0
    for feature in features:
        with feature.blamed():
            if (text := repr(feature.geometry)) not in shapes:
                if (corners := corners + count_positions(feature.geometry)) > most_corners:
                    raise TooLargeError(
                        f"with it there are {corners:,} corners, and the limit is {most_corners:,}: "
                        "simplify the outline"
                    )
                shapes[text] = read_polygons(feature.geometry)
            keys.append((text, *read_levels(feature.properties, unit)))
    if not shapes:
        return []
    if airspace is None:
        west = meridian.find_west([polygon for parts in shapes.values() for polygon in parts])
    else:
        west = sum(airspace.footprint.bounds[::2]) / 2 - 180
    whole = {
        text: [*map(canonical, meridian.join([meridian.move_east_of(part, west) for part in parts]))]
        for text, parts in shapes.items()
    }
    volumes = {key: tuple(Volume(polygon, *key[1:]) for polygon in whole[key[0]]) for key in set(keys)}
    return [volumes[key] for key in keys]


def write_feature(volume: Volume, properties: Mapping[str, Any]) -> dict[str, Any]:
    levels = {"lower": write_level(volume.lower), "upper": write_level(volume.upper)}
    geometry = write_polygon(volume.polygon)
    return {"type": "Feature", "properties": {**properties, **levels}, "geometry": geometry}


def write_area(volumes: Sequence[Volume]) -> dict[str, Any]:
    features = [write_feature(volume, {}) for volume in volumes]
    return features[0] if len(features) == 1 else {"type": "FeatureCollection", "features": features}


def _feature(member: Any, file: str, number: int) -> Feature:
    if not isinstance(member, dict) or not isinstance(member.get("properties") or {}, dict):
        raise InputError(f"{file}, feature {number}: {quote(member)} is not a GeoJSON Feature")
    properties = {simplify(key): value for key, value in (member.get("properties") or {}).items()}
    return Feature(file, number, {"id": member.get("id"), **properties}, member.get("geometry"))


def _check_reference_system(crs: Any, file: str) -> None:
    """GeoJSON from before RFC 7946 may declare its coordinates, and GIS programs still write it."""
    match crs:
        case {"properties": {"name": str(declared)} | {"code": int(declared)}}:
            try:
                system = pyproj.CRS.from_user_input(declared)
            except (pyproj.exceptions.CRSError, ValueError):
                return  # Its coordinates are still checked for their range.
            if system.is_projected:
                raise InputError(
                    f"{file}: its coordinates are projected, in {system.name} ({quote(declared)}); "
                    "save it in WGS 84 (EPSG:4326)"
                )
