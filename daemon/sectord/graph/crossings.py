"""Crossings are the demand on blocks. An entry list has them, and tracks are turned into them."""

import numpy as np

from sectord.airspace.volumes import Airspace
from sectord.graph.blocked import BlockedAirspace
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.crossings import listed_crossings
from sectord.workload.demand import Crossings, Demand, Passages
from sectord.workload.entries import SectorTraffic
from sectord.workload.passages import find_passages
from sectord.workload.period import busy_period
from sectord.workload.visits import visits_among


def find_crossings(passages: Passages, listed: Crossings, airspace: BlockedAirspace) -> Crossings:
    """Of all flights: those of the tracks among some passages, and those that are listed."""
    tracks, blocks = passages.select(np.flatnonzero(passages.tracked)), airspace.blocks
    visits = visits_among(tracks, blocks.names, blocks.prisms)
    flight = np.concatenate([tracks.flight[visits.passage], listed.flight])
    block = np.concatenate([visits.sector, listed.block])
    enter, leave = np.concatenate([visits.enter, listed.enter]), np.concatenate([visits.leave, listed.leave])
    order = np.lexsort((enter, flight))
    return Crossings(flight[order], block[order], enter[order], leave[order])


def traffic_by_sector(demand: Demand, airspace: Airspace) -> dict[str, SectorTraffic]:
    """Of each sector that has a capacity of its own."""
    if not isinstance(airspace, BlockedAirspace) or not airspace.catalogue or not airspace.rules.sectors:
        return {}
    crossings = find_crossings(demand.passages, demand.listed, airspace)
    return {
        name: SectorTraffic(crossings, own, demand.flight_ids) for name, own in airspace.catalogue.items()
    }


def entry_list_of(traffic: Traffic, airspace: Airspace) -> list[tuple[str, str, float, float]]:
    """The flight, the block, the entry and the exit of each crossing. Without blocks, tracks have none."""
    if not isinstance(airspace, BlockedAirspace):
        return [(flight.id, *row) for flight in traffic for row in flight.rows]
    crossings = find_crossings(
        find_passages(traffic, airspace), listed_crossings(traffic, airspace), airspace
    )
    names = airspace.blocks.names
    return [
        (traffic.ids[flight], names[block], *times) for flight, block, *times in zip(*crossings, strict=True)
    ]


def planned_period(traffic: Traffic, airspace: Airspace, wanted: Window | None) -> Window:
    """The busy period. Where entries are what counts, it ends with the last entry."""
    passages = find_passages(traffic, airspace)
    busy = busy_period(passages, traffic, airspace, wanted)
    if not isinstance(airspace, BlockedAirspace) or not (airspace.rules.count_minutes or traffic.crossings):
        return busy
    crossings = find_crossings(passages, listed_crossings(traffic, airspace), airspace)
    return Window(busy.start, float(crossings.enter.max()) + 1)
