"""The JSON in which receivers and their networks publish what they hear: readsb, dump1090 and OpenSky."""

from collections.abc import Iterator
from typing import Any

from sectord.errors import InputError
from sectord.formats.text import quote

Rows = tuple[list[str], list[Any]]
"""The names of the columns, and the rows."""

_OPENSKY_STATE = [
    "icao24", "callsign", "origin_country", "time_position", "last_contact", "longitude", "latitude",
    "baro_altitude", "on_ground",
]  # fmt: skip
_READSB = ["hex", "flight", "now", "seen_pos", "lat", "lon", "alt_baro"]
_TRACE = ["icao", "flight", "timestamp", "lat", "lon", "alt_baro"]
_TRACE_DETAILS = 8


def receiver_rows(file: str, documents: list[Any]) -> Rows | None:
    """The reports in a series of such documents, or None if they are something else."""
    if not documents or not all(isinstance(document, dict) for document in documents):
        return None
    if all(map(_holds_states, documents)):
        states = [state for document in documents for state in document["states"] or ()]
        flagged = all(isinstance(state, list) and len(state) >= len(_OPENSKY_STATE) for state in states)
        return _OPENSKY_STATE[: None if flagged else -1], states
    if all("now" in document and isinstance(_aircraft(document), list) for document in documents):
        return _READSB, [row for document in documents for row in _snapshot_rows(file, document)]
    if all(document.keys() >= {"icao", "timestamp", "trace"} for document in documents):
        return _TRACE, [row for document in documents for row in _trace_rows(file, document)]
    return None


def _holds_states(document: Any) -> bool:
    match document:
        case {"states": None | [] | [list(), *_]}:
            return True
    return False


def _aircraft(snapshot: dict[str, Any]) -> Any:
    return snapshot.get("aircraft", snapshot.get("ac"))


def _snapshot_rows(file: str, snapshot: dict[str, Any]) -> Iterator[list[Any]]:
    """A snapshot also lists aircraft whose position is not known. They are no points."""
    for aircraft in _aircraft(snapshot):
        if not isinstance(aircraft, dict):
            raise InputError(
                f"{file}: {quote(aircraft)} among its aircraft is not an object with named values"
            )
        if "lat" in aircraft:
            altitude = next(
                (aircraft[k] for k in ("alt_baro", "altitude", "alt_geom") if k in aircraft), None
            )
            report = {"now": snapshot["now"], **aircraft, "alt_baro": altitude}
            yield [report.get(key) for key in _READSB]


def _trace_rows(file: str, trace: dict[str, Any]) -> Iterator[list[Any]]:
    """Times count from the trace's own, and only some entries repeat the callsign."""
    start, entries, callsign = trace["timestamp"], trace["trace"], None
    if not isinstance(start, int | float) or not isinstance(entries, list):
        raise InputError(f'{file}: a trace needs a number for "timestamp" and a list for "trace"')
    for number, entry in enumerate(entries, 1):
        match entry:
            case [int() | float() as seconds, latitude, longitude, altitude, *_] if abs(seconds) < 1e9:
                details = entry[_TRACE_DETAILS] if len(entry) > _TRACE_DETAILS else None
                callsign = details.get("flight", callsign) if isinstance(details, dict) else callsign
                yield [trace["icao"], callsign, start + seconds, latitude, longitude, altitude]
            case _:
                raise InputError(
                    f"{file}, entry {number}: {quote(entry)} is not seconds, latitude, longitude and altitude"
                )
