"""Files that are cut off or much damaged. Flights that are missing from them must not be cancelled."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from sectord.formats.unpack import Unpacker
from sectord.settings.input import InputSettings
from sectord.store.forecasts import CLOCK_SKEW, Forecast, Stays, reach_of
from sectord.store.traffic import StoredFlight, find_flights
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.reading import WARNING_SHARE, Reading
from sectord.windows import MINUTE, Window, format_clock

# Points that are dropped for these reasons are no sign of damage.
_REPEATS = ("duplicate", "frozen_position", "on_ground")
_FEWEST_STUBS = 2
"""It takes so many shortened tracks to suspect a cut, since a single one may be a flight that diverts."""
_TAIL_BYTES = 8192
_ROWS_COMPARED = 5
_SEPARATOR = re.compile(rb"[,;|\t ]")
# Ctrl-Z ends a file of old Windows programs. JSON, XML and Parquet cannot be read unless they are whole.
_PROPER_ENDS = (b"\n", b"\r", b"\x1a", b"}", b"]", b">", b"PAR1")


def find_damage(content: bytes, name: str, reading: Reading, settings: InputSettings) -> str | None:
    """What shows that the file is damaged, in words, if anything does."""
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


def find_cut_in_time(connection: Connection, forecast: Forecast, busy: Sequence[Window]) -> str | None:
    """What shows, in words, that a file sorted by time was cut between rows: tracks break off at its edge.

    If it empties a busy window of its own period, the alarm about lost flights deals with it instead.
    """
    traffic, period = forecast.traffic, forecast.period
    # The list of one block has only a part of each flight.
    if len(traffic) < _FEWEST_STUBS or forecast.blocks:
        return None
    span = Window(float(traffic.starts.min()), float(traffic.ends.max()))
    if period and any(window.overlaps(period) and not window.overlaps(span) for window in busy):
        return None
    versions = zip(_longer_in_force(connection, forecast), traffic.ends - traffic.starts, strict=True)
    shortened = [old for longer, seconds in versions for old in longer if old.seconds > seconds + MINUTE]
    fly_on = {old.name for old in shortened if old.leaves > span.end + MINUTE}
    began_before = {old.name for old in shortened if old.enters < span.start - MINUTE}
    words = "the forecast seems cut off: it {} at {}, in the middle of {} flights"
    if len(fly_on) >= _FEWEST_STUBS:
        return words.format("ends", format_clock(span.end), len(fly_on))
    # What has been flown need not be sent again.
    if len(began_before) >= _FEWEST_STUBS and span.start > forecast.received + CLOCK_SKEW:
        return words.format("begins", format_clock(span.start), len(began_before))
    return None


def made_harmless(connection: Connection, forecast: Forecast) -> Forecast:
    """The forecast without its period, and without shortened tracks, which would replace whole ones."""
    whole = np.flatnonzero([not longer for longer in _longer_in_force(connection, forecast)])
    stays = Stays(forecast.stays.airspace, forecast.stays.enters[whole], forecast.stays.leaves[whole])
    return replace(forecast, traffic=forecast.traffic.select(whole), stays=stays, period=None)


def _longer_in_force(connection: Connection, forecast: Forecast) -> Iterator[list[StoredFlight]]:
    """For each of its flights, the versions in force that stay over a minute longer in the airspace.

    At the edge of the file's time, where a cut would be, a second is enough.
    """
    in_force: defaultdict[str, list[StoredFlight]] = defaultdict(list)
    for flight in find_flights(connection, reach_of(forecast)):
        in_force[flight.name].append(flight)
    traffic, inside = forecast.traffic, np.nan_to_num(forecast.stays.leaves - forecast.stays.enters)
    to_edge = np.minimum(
        traffic.starts - traffic.starts.min(initial=np.inf), traffic.ends.max(initial=0) - traffic.ends
    )
    too_long = inside + np.where(to_edge < MINUTE, 1.0, MINUTE)
    for name, start, end, seconds in zip(traffic.ids, traffic.starts, traffic.ends, too_long, strict=True):
        near = Window(start - MAX_GAP_SECONDS, end + MAX_GAP_SECONDS)
        same = (old for old in in_force[name] if near.overlaps(Window(old.enters, old.leaves)))
        yield [old for old in same if old.leaves - old.enters > seconds]


def _is_cut_off(tail: bytes) -> bool:
    """A file that is cut in its last cell still reads without an error: 35000 ft become 35."""
    if tail.endswith(bytes(8)):  # Space that was reserved for the file, and never written.
        return True
    text = tail.replace(b"\0", b"").rstrip(b" \t")  # UTF-16 then reads as ASCII does.
    if text.endswith(_PROPER_ENDS):
        return False
    # The first line is the header, or only part of a row.
    rows = [_SEPARATOR.split(line) for line in text.splitlines()[1:][-1 - _ROWS_COMPARED :]]
    sizes = [(len(cells), len(cells[-1])) for cells in rows]
    return bool(sizes) and sizes[-1] < max(sizes)
