"""Each breach of convexity, minimum crossing time and minimum distance, with its flight, place and time."""

import numpy as np

from sectord.arrays import Ints
from sectord.settings.model import LimitSettings
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.figures import Violation, ViolationKind
from sectord.workload.positions import positions_at
from sectord.workload.prisms import Prisms, distance_to_others_nm
from sectord.workload.visits import Visits


def visit_violations(
    demand: Demand, visits: Visits, window: Window, limits: LimitSettings
) -> list[Violation]:
    """The re-entries and short visits that overlap a window, each placed where the visit begins."""
    overlap = visits.overlap(window) & demand.passages.tracked[visits.passage]
    return [
        *_describe("reentry", demand, visits.select(visits.reentries & overlap)),
        *_describe(
            "short_visit", demand, visits.select(visits.shorter_than(limits.min_visit_seconds) & overlap)
        ),
    ]


def conflict_violations(
    demand: Demand, sector: Ints, names: tuple[str, ...], prisms: Prisms, limits: LimitSettings
) -> list[Violation]:
    """The conflicts that lie too close to another sector than their own."""
    conflicts = demand.conflicts
    place = conflicts.longitude, conflicts.latitude, conflicts.level
    return [
        Violation(
            "near_boundary",
            tuple(demand.flight_ids[flight] for flight in conflicts.flights[row]),
            names[sector[row]],
            *(float(column[row]) for column in (conflicts.time, *place)),
        )
        for row in np.flatnonzero(distance_to_others_nm(prisms, *place, sector) < limits.min_distance_nm)
    ]


def _describe(kind: ViolationKind, demand: Demand, visits: Visits) -> list[Violation]:
    flights = demand.passages.flight[visits.passage]
    places = np.column_stack([visits.enter, *positions_at(demand.passages, visits.passage, visits.enter)])
    return [
        Violation(kind, (demand.flight_ids[flight],), visits.names[sector], *place)
        for flight, sector, place in zip(flights, visits.sector, places.tolist(), strict=True)
    ]
