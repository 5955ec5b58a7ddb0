"""Files that are cut off or much damaged: what such a forecast lacks must take no flight away."""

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

# Dropping these loses nothing that the file had to say.
_REPEATS = ("duplicate", "frozen_position", "on_ground")
_FEWEST_STUBS = 2
"""One track that ends early may be that of a flight which diverts."""
_TAIL_BYTES = 8192
_ROWS_COMPARED = 5
_SEPARATOR = re.compile(rb"[,;|\t ]")
# Ctrl-Z ends a file of old Windows programs. JSON, XML and Parquet cannot be read unless they are whole.
_PROPER_ENDS = (b"\n", b"\r", b"\x1a", b"}", b"]", b">", b"PAR1")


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


def find_cut_in_time(connection: Connection, forecast: Forecast, busy: Sequence[Window]) -> str | None:
    """The sign of a file in order of time that is cut between rows: flights break off at its edge.

    One that empties a busy window of its own period is left to the alarm about lost flights.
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
    """Without its period, and without the stubs of tracks, which would take the place of whole ones."""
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
