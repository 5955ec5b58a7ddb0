"""The graph of a block map. Tracks are cut with the blocks themselves, so its costs are the true ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sectord.airspace.places import format_place
from sectord.airspace.volumes import NM_PER_DEGREE
from sectord.arrays import Floats, Ints, offsets_of
from sectord.graph.block_graph import NO_SEAM, BlockGraph, BlockPaths, KeptTogether
from sectord.graph.block_map import BlockMap
from sectord.settings import Settings
from sectord.windows import MINUTE, Window, format_time
from sectord.workload.demand import Conflicts, Demand
from sectord.workload.prisms import OUTSIDE, assign
from sectord.workload.visits import visits_among


class KeepTogether(NamedTuple):
    blocks: list[int]
    cost: float
    label: str


def graph_of(
    block_map: BlockMap,
    demand: Demand,
    window: Window,
    settings: Settings,
    advisory: Sequence[KeepTogether] = (),
) -> BlockGraph:
    """`advisory` are groups beside those of the conflicts, which it is no violation to part."""
    demand = demand.during(window)
    visits = visits_among(demand.passages, block_map.names, block_map.prisms)
    inside = visits.clipped(window)
    home, around = blocks_of_conflicts(block_map, demand.conflicts, settings.limits.min_distance_nm)
    minutes = np.bincount(inside.sector, inside.leave - inside.enter, len(block_map)) / MINUTE
    workload = minutes * settings.workload.monitoring_seconds
    workload += np.bincount(home, minlength=len(block_map)) * settings.workload.conflict_seconds
    stays = np.bincount(visits.passage, minlength=len(demand.passages))
    flight_ids = tuple(demand.flight_ids[flight] for flight in demand.passages.flight)
    paths = BlockPaths(offsets_of(stays), visits.sector, visits.enter, visits.leave, flight_ids)

    loose = [each for each in advisory if len(each.blocks) > 1]
    sets = loose + [
        KeepTogether(blocks, settings.weights.violation, _describe(demand, row, block_map.names[home[row]]))
        for row, blocks in enumerate(around)
        if len(blocks) > 1
    ]
    groups = KeptTogether(
        offsets_of(np.array([len(each.blocks) for each in sets], np.int64)),
        np.array([block for each in sets for block in each.blocks], np.int64),
        np.array([each.cost for each in sets], float),
        tuple(each.label for each in sets),
        advisory=len(loose),
    )
    seams = np.full(len(block_map.edges), NO_SEAM)
    return BlockGraph(window, workload, block_map.edges, paths, groups, seams, np.empty(0))


def blocks_around(block_map: BlockMap, places: Floats, distance_nm: float) -> list[set[int]]:
    """The blocks within a distance of each longitude and latitude, at the level in the third column."""
    around: list[set[int]] = [set() for _ in places]
    if distance_nm > 0 and len(places):
        place, face = shapely.STRtree(block_map.faces).query(
            shapely.polygons(circles(places[:, :2], distance_nm)), "intersects"
        )
        band = np.searchsorted(block_map.levels[1:-1], places[place, 2] + 1e-6, "right")
        for row, block in zip(place.tolist(), block_map.block[face, band].tolist(), strict=True):
            around[row] |= {block} - {OUTSIDE}
    return around


def circles(places: Floats, radius_nm: float, corners: int = 48) -> Floats:
    """For each place, the corners of a polygon that just holds the circle around it."""
    turn = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    degrees = radius_nm / np.cos(np.pi / corners) / NM_PER_DEGREE
    east = np.outer(1 / np.cos(np.radians(places[:, 1])), np.cos(turn))
    return np.asarray(places[:, None] + degrees * np.stack(np.broadcast_arrays(east, np.sin(turn)), axis=2))


def blocks_of_conflicts(
    block_map: BlockMap, conflicts: Conflicts, distance_nm: float
) -> tuple[Ints, list[list[int]]]:
    """The block that each lies in, and all those within a distance of it."""
    home = assign(block_map.prisms, conflicts.longitude, conflicts.latitude, conflicts.level)
    places = np.column_stack([conflicts.longitude, conflicts.latitude, conflicts.level])
    around = blocks_around(block_map, places, distance_nm)
    return home, [sorted(near | {own}) for near, own in zip(around, home.tolist(), strict=True)]


def _describe(demand: Demand, row: int, block: str) -> str:
    conflicts = demand.conflicts
    flights = " and ".join(demand.flight_ids[flight] for flight in conflicts.flights[row])
    place = format_place(conflicts.longitude[row], conflicts.latitude[row])
    return f"the conflict of {flights} at {format_time(conflicts.time[row])}, {place} ({block})"
