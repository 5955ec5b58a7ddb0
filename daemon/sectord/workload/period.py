"""Which windows a piece of traffic can be planned or scored for."""

import math

from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.traffic.flights import Traffic
from sectord.windows import DAY, Window
from sectord.workload.coverage import explain_no_traffic
from sectord.workload.crossings import check_blocks
from sectord.workload.demand import Passages


def busy_period(passages: Passages, traffic: Traffic, airspace: Airspace, wanted: Window | None) -> Window:
    """From the first entry to the last exit.

    Traffic that never enters is refused, and so is traffic of other days than the wanted period's.
    A period that is merely quiet, on a day of the traffic, is not.
    """
    check_blocks(traffic, airspace)
    if len(passages):
        busy = Window(float(passages.enters.min()), float(passages.leaves.max()))
        days = Window(math.floor(busy.start / DAY) * DAY, math.ceil(busy.end / DAY) * DAY)
        if wanted is None or wanted.overlaps(days):
            return busy
    cause = explain_no_traffic(traffic, airspace.footprint.bounds, (airspace.lower, airspace.upper), wanted)
    raise InputError(f"no flight enters the airspace {airspace.name}: {cause}")
