"""Files that are cut off or much damaged: what such a forecast lacks must take no flight away."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from sectord.formats.unpack import Unpacker
from sectord.settings.input import InputSettings
from sectord.store.forecasts import Forecast, Stays, reach_of
from sectord.store.traffic import StoredFlight, find_flights
from sectord.traffic.flights import MAX_GAP_SECONDS, Flight
from sectord.traffic.reading import WARNING_SHARE, Reading
from sectord.windows import MINUTE, Window

# Dropping these loses nothing that the file had to say.
_REPEATS = ("duplicate", "frozen_position", "on_ground")
_TAIL_BYTES = 8192
_ROWS_COMPARED = 5
_SEPARATOR = re.compile(rb"[,;|\t ]")
# Ctrl-Z ends a file of old Windows programs. JSON and Parquet cannot be read at all unless they are whole.
_PROPER_ENDS = (b"\n", b"\r", b"\x1a", b"}", b"]", b"PAR1")


def find_damage(content: bytes, name: str, reading: Reading, settings: InputSettings) -> str | None:
    """The sign, in words, if there is one."""
    tally = reading.tally
    lost = sum(count for reason, count in tally.dropped.items() if reason not in _REPEATS)
    if tally.unreadable:
        return f"{name} has a row that cannot be read"
    if lost > WARNING_SHARE * (tally.dropped.total() + len(reading.traffic.time)):
        return f"much of {name} is unusable"
    for file in Unpacker(settings.max_megabytes).unpack(name, content):
        if not file.is_workbook and _is_cut_off(file.data[-_TAIL_BYTES:]):
            return f"{file.name} seems cut off: its last row is short, and no line break follows it"
    return None


def made_harmless(connection: Connection, forecast: Forecast) -> Forecast:
    """Without its period, and without the stubs of tracks, which would take the place of whole ones."""
    in_force: defaultdict[str, list[StoredFlight]] = defaultdict(list)
    for flight in find_flights(connection, reach_of(forecast)):
        in_force[flight.name].append(flight)
    traffic, stays = forecast.traffic, forecast.stays
    seconds_inside = np.nan_to_num(stays.leaves - stays.enters)

    def is_stub(flight: Flight, seconds: float) -> bool:
        near = Window(flight.time[0] - MAX_GAP_SECONDS, flight.time[-1] + MAX_GAP_SECONDS)
        same = (old for old in in_force[flight.id] if near.overlaps(Window(old.enters, old.leaves)))
        return any(old.leaves - old.enters > seconds + MINUTE for old in same)

    whole = np.flatnonzero([not is_stub(*each) for each in zip(traffic, seconds_inside, strict=True)])
    kept = Stays(stays.airspace, stays.enters[whole], stays.leaves[whole])
    return replace(forecast, traffic=traffic.select(whole), stays=kept, period=None)


def _is_cut_off(tail: bytes) -> bool:
    """A cut in the last cell leaves a row that reads well: 35000 ft become 35."""
    if tail.endswith(bytes(8)):  # room that was set aside and never written
        return True
    text = tail.replace(b"\0", b"").rstrip(b" \t")  # UTF-16 then reads as ASCII does.
    if text.endswith(_PROPER_ENDS):
        return False
    # The first line is the header, or only part of a row.
    rows = [_SEPARATOR.split(line) for line in text.splitlines()[1:][-1 - _ROWS_COMPARED :]]
    sizes = [(len(cells), len(cells[-1])) for cells in rows]
    return bool(sizes) and sizes[-1] < max(sizes)
