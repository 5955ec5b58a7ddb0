"""The visits of a window's passages, in the form that compiled code reads."""

from typing import NamedTuple

import numpy as np

from sectord.arrays import Ints, Records, offsets_of, record_type
from sectord.graph.block_graph import Partition, Paths
from sectord.workload.stays import run_starts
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


def itineraries_under(paths: Paths, partition: Partition) -> Itineraries:
    """The visits that a partition makes of some paths through its blocks."""
    passage, sector = (
        np.repeat(np.arange(len(paths.offsets) - 1), np.diff(paths.offsets)),
        partition[paths.block],
    )
    first = run_starts(passage, sector)
    visits = Visits((), passage[first], sector[first], paths.enter[first], paths.leave[np.roll(first, -1)])
    return itineraries_of(visits, len(paths.offsets) - 1, int(partition.max()) + 1)
