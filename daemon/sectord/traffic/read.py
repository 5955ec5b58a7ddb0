"""The one way in for traffic."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sectord.errors import InputError
from sectord.formats.unpack import Unpacker
from sectord.settings.input import InputSettings
from sectord.traffic.flights import MAX_GAP_SECONDS, Flight, Traffic

_DEFAULTS = InputSettings()
_COLUMNS = ("flight_id", "timestamp", "latitude", "longitude", "altitude")
Source = str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | pd.DataFrame


@dataclass(frozen=True)
class Reading:
    traffic: Traffic
    dropped: dict[str, int]
    warning: str | None = None


def read_traffic(source: Source, settings: InputSettings = _DEFAULTS) -> Traffic:
    return load_traffic(source, settings).traffic


def load_traffic(
    source: Source | bytes, settings: InputSettings = _DEFAULTS, *, name: str = "traffic"
) -> Reading:
    unpacker = Unpacker(settings.max_megabytes)
    try:
        if isinstance(source, pd.DataFrame):
            frame = source
        else:
            if isinstance(source, bytes):
                contents = list(unpacker.unpack(name, source))
            else:
                paths = [source] if isinstance(source, str | os.PathLike) else source
                contents = [content for path in paths for content in unpacker.open(Path(path))]
            text = {"flight_id": str, "waypoint": str}
            frame = pd.concat(
                pd.read_csv(io.BytesIO(c.data), dtype=text, float_precision="round_trip") for c in contents
            )
        if missing := [column for column in _COLUMNS if column not in frame]:
            raise InputError(f"{name}: no column {missing[0]}")
        moments = pd.to_datetime(frame.timestamp, utc=True, format="ISO8601")
        frame = frame.assign(time=(moments - pd.Timestamp(0, tz="UTC")).dt.total_seconds())
        kept = (
            frame.dropna(subset=list(_COLUMNS))
            .drop_duplicates(["flight_id", "time"])
            .sort_values(["flight_id", "time"])
        )
        ids = kept.flight_id.astype(str).to_numpy(object)
        columns = [kept[c].to_numpy(float) for c in ("time", *_COLUMNS[2:])]
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if "waypoint" in kept:
        columns.append(kept.waypoint.fillna("").to_numpy(object))
    breaks = np.flatnonzero((ids[1:] != ids[:-1]) | (np.diff(columns[0]) > MAX_GAP_SECONDS)) + 1
    runs = zip([0, *breaks], [*breaks, len(ids)], strict=True)
    traffic = Traffic.of(Flight(ids[a], *(c[a:b] for c in columns)) for a, b in runs if b - a > 1)
    return Reading(traffic, {"unusable": len(frame) - len(traffic.time)})
