"""How values are written into columns. Every coordinate comes back to the last bit."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
import shapely
from pydantic import TypeAdapter

from sectord.airspace.schedule import Sectors
from sectord.airspace.volumes import Volume
from sectord.traffic.flights import Crossing, Details, Flight
from sectord.workload.figures import WindowScore

_POINT_COLUMN = np.dtype("<f8")
_SCORE = TypeAdapter(WindowScore)


def to_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=lambda number: number.item())


def digest_of(value: object, content: bytes = b"") -> str:
    return hashlib.blake2b(to_json(value).encode() + content, digest_size=16).hexdigest()


def encode_volumes(volumes: Iterable[Volume]) -> list[dict[str, Any]]:
    return [
        {
            "lower": float(volume.lower),
            "upper": float(volume.upper),
            "rings": [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(volume.polygon)],
        }
        for volume in volumes
    ]


def decode_volumes(volumes: Iterable[dict[str, Any]]) -> tuple[Volume, ...]:
    return tuple(
        Volume(shapely.Polygon(v["rings"][0], v["rings"][1:]), v["lower"], v["upper"]) for v in volumes
    )


def encode_sectors(sectors: Sectors) -> dict[str, Any]:
    return {name: encode_volumes(volumes) for name, volumes in sectors.items()}


def decode_sectors(sectors: dict[str, Any]) -> Sectors:
    return {name: decode_volumes(volumes) for name, volumes in sectors.items()}


def encode_score(score: WindowScore) -> dict[str, Any]:
    return asdict(score)


def decode_score(score: dict[str, Any]) -> WindowScore:
    return _SCORE.validate_python(score)


def encode_track(flight: Flight) -> dict[str, Any]:
    columns = (flight.time, flight.latitude, flight.longitude, flight.altitude)
    points = np.concatenate(columns, dtype=_POINT_COLUMN).tobytes()
    waypoints = flight.waypoint.tolist() if flight.waypoint is not None and flight.waypoint.any() else None
    crossings = flight.crossings or None
    details = flight.details if any(flight.details) else None
    return {
        "digest": digest_of([crossings or waypoints, details] if details else crossings or waypoints, points),
        "ends": float(flight.time[-1]),
        "points": points,
        "waypoints": waypoints,
        "crossings": crossings,
        "details": details,
    }


def decode_track(
    name: str,
    points: bytes,
    waypoints: list[str] | None,
    crossings: list[Any] | None,
    details: list[Any] | None,
) -> Flight:
    time, latitude, longitude, altitude = np.frombuffer(points, _POINT_COLUMN).reshape(4, -1)
    beacons = np.array(waypoints, object) if waypoints else None
    rows, told = tuple(map(Crossing._make, crossings or ())), Details(*details or ())
    return Flight(
        name, time, latitude, longitude, altitude, beacons, rows, told._replace(levels=tuple(told.levels))
    )
