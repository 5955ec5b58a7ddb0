"""SBS, or BaseStation: a line for each message that a receiver hears, with what that one message says."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from sectord.formats.unpack import Content
from sectord.formats.zones import zone_in_notes
from sectord.settings.input import InputSettings
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.rows import Rows
from sectord.traffic.tables.table import TrafficTable

_FIELDS = {
    "icao24": (4, "hex ident"),
    "date": (6, "date generated"),
    "timestamp": (7, "time generated"),
    "callsign": (10, "callsign"),
    "altitude": (11, "altitude"),
    "latitude": (14, "latitude"),
    "longitude": (15, "longitude"),
    "on_ground": (21, "is on ground"),
}
_WIDTH = 22
# Any kind of line, up to its date and time.
_LINE = re.compile(
    rb'^[^,;\t\n]*+([,;\t])(?:[^,;\t\n]*+\1){5}[ "]*\d[\d/.-]{5,9}[ "]*\1[ "]*\d+:[^\n]*+', re.M
)
_OTHER_KINDS = re.compile(rb'^"?(?:SEL|ID|AIR|STA|CLK)\b[^\n]*+', re.M)
_MESSAGE = re.compile(rb"\W*(?:MSG|MLAT)\b", re.I)
_HEAD_BYTES = 4096


def is_sbs(content: Content) -> bool:
    lines = _LINE.finditer(content.data, 0, _HEAD_BYTES)
    return any(
        _MESSAGE.match(line[0]) and line[0].count(line[1]) >= _FIELDS["longitude"][0] for line in lines
    )


def read_sbs(content: Content, settings: InputSettings, tally: PointTally) -> TrafficTable:
    # The other kinds of line are shorter, and say nothing of positions. Their line ends stay, for messages.
    data = _OTHER_KINDS.sub(b"", content.data)
    first = next(_LINE.finditer(data))
    width = max(_WIDTH, first[0].count(first[1]) + 1)
    rows = Rows(Content(content.name, data), first.start(), first[1].decode(), width)
    zone = zone_in_notes(data[: first.start()].decode().splitlines())
    table = rows.read("SBS", _FIELDS, ("altitude", "latitude", "longitude", "on_ground"), tally)
    told = (
        pc.not_equal(pc.ascii_trim_whitespace(table.columns[role]), "") for role in ("latitude", "callsign")
    )
    if zone is None and "time_zone" not in settings.model_fields_set:
        tally.assumed.append(
            f"{content.name}: SBS gives the time by the receiver's clock, which is taken as UTC; "
            "set input.time_zone to its zone"
        )
    return replace(table.where(pc.or_(*told)), altitude_unit="ft", zone=zone, has_other_messages=True)
