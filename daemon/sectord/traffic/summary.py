"""The account of a reading, as `sectord inspect --json` prints it."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from sectord.traffic.coverage import bounds_of
from sectord.traffic.reading import Reading, counts
from sectord.windows import format_time


def summarize_reading(reading: Reading) -> dict[str, Any]:
    """For traffic that has flights."""
    traffic, tally = reading.traffic, reading.tally
    blocks = Counter(crossing.block for crossings in traffic.crossings for crossing in crossings)
    return {
        "flights": len(traffic),
        "points": len(traffic.time),
        "start": format_time(traffic.time.min()),
        "end": format_time(traffic.time.max()),
        "bounds": None if blocks else list(bounds_of(traffic)),
        "altitude": None if blocks else [float(traffic.altitude.min()), float(traffic.altitude.max())],
        "dropped": reading.dropped,
        "repaired": counts(tally.repaired),
        "doubtful": counts(tally.doubtful),
        "unreadable": tally.unreadable,
        "warning": reading.warning,
        "files": [asdict(file) for file in reading.files],
    } | ({"blocks": dict(sorted(blocks.items()))} if blocks else {})
