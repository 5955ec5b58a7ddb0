"""The visits of a window's passages, in the form that compiled code reads."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints, Records, offsets_of, record_type
from sectord.workload.visits import Visits

VISIT = record_type("sector", "enter leave")


class Itineraries(NamedTuple):
    """The visits of passage `i` are `visits[offsets[i] : offsets[i + 1]]`, in order of time."""

    offsets: Ints
    visits: Records
    sectors: int


def itineraries_of(visits: Visits, passages: int, sectors: int) -> Itineraries:
    records = np.zeros(len(visits.sector), VISIT)
    records["sector"], records["enter"], records["leave"] = visits.sector, visits.enter, visits.leave
    return Itineraries(offsets_of(np.bincount(visits.passage, minlength=passages)), records, sectors)
