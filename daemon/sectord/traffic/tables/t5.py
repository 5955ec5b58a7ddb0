"""NEST's crossings, or `.t5` files: an entry list with spaces between its cells, and no header."""

import re

from sectord.formats.unpack import Content
from sectord.traffic.reading import PointTally
from sectord.traffic.tables.rows import Rows
from sectord.traffic.tables.table import TrafficTable

_FIELDS = {"flight_id": "flight", "block": "airspace", "entry": "entry", "exit": "exit", "level": "entry FL"}
_WIDTH = 12
_BEGINNING = re.compile(rb"(?:\s*+#.*+)*+\s*+(?:\S++[ \t]++){2}(?:\d{9,10}[.\d]*+[ \t]++){2}[-\d]")


def is_t5(content: Content) -> bool:
    return _BEGINNING.match(content.data) is not None


def read_t5(content: Content, tally: PointTally) -> TrafficTable:
    fields = {role: (place, name) for place, (role, name) in enumerate(_FIELDS.items())}
    return Rows.spaced(content, _WIDTH).read("T5", fields, (), tally)
