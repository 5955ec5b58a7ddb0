"""A day as the peers plan it: no window knows another, and sectors are added until none is overloaded."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment

from benchmarks.planner.drawings import BlockTraffic, Drawing
from benchmarks.planner.partitioners import hexagon_blocks, kahip, metis, partition_blocks
from benchmarks.planner.voronoi import draw_cells
from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.volumes import Airspace, Volume
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.passages import find_demand
from sectord.workload.prisms import assign, prisms_of

_PARTITIONERS = {"METIS": metis, "KaHIP": kahip}


def plan_with_peer(
    peer: str, traffic: Traffic, airspace: Airspace, windows: Sequence[Window], settings: Settings
) -> Schedule:
    day = find_demand(traffic, airspace, settings.workload)
    blocks = hexagon_blocks(airspace, day.passages)
    centres = shapely.get_coordinates(shapely.centroid([volume.polygon for volume in blocks.volumes]))
    places, place_of_block = np.unique(centres, axis=0, return_inverse=True)
    new_names = (f"S{number}" for number in count(1))
    configurations: list[Configuration] = []
    sectors: Sectors = {}
    surplus = 1.0
    for window in windows:
        demand = day.during(window)
        on_blocks = BlockTraffic(blocks, demand, window, settings)
        if peer in _PARTITIONERS:
            draw = partial(partition_blocks, _PARTITIONERS[peer], on_blocks)
        else:
            work = np.bincount(place_of_block, on_blocks.workload).astype(float)
            draw = partial(draw_cells, airspace, demand, window, settings, places, work)
        needed = max(on_blocks.workload.sum() / (settings.limits.load * window.seconds), 1)
        drawing = fewest_sectors(
            draw, math.ceil(needed), round(needed * surplus), settings.limits.max_sectors
        )
        sectors = match_names(drawing.blocks.sectors(drawing.partition), sectors, demand, new_names)
        configurations.append(Configuration(window, sectors))
        surplus = len(sectors) / needed
    return Schedule(tuple(configurations))


def fewest_sectors(draw: Callable[[int], Drawing], floor: int, guess: int, most: int) -> Drawing:
    """Count up from a guess until nothing is overloaded, then down for as long as that stays so."""
    draw = cache(draw)
    number = min(max(guess, floor), most)
    while number < most and draw(number).overloaded:
        number += 1
    while number > floor and not draw(number - 1).overloaded:
        number -= 1
    return draw(number)


def match_names(
    drawn: list[tuple[Volume, ...]], before: Sectors, demand: Demand, new_names: Iterator[str]
) -> Sectors:
    """Hand on the names of the window before, so that as little traffic as possible changes sector."""
    inherited = {}
    if before:
        points = demand.passages.longitude, demand.passages.latitude, demand.passages.level
        shared = np.zeros((len(drawn), len(before)))
        np.add.at(shared, (assign(prisms_of(drawn), *points), assign(prisms_of(before.values()), *points)), 1)
        heirs, old = linear_sum_assignment(shared, maximize=True)
        inherited = {heir: list(before)[place] for heir, place in zip(heirs, old, strict=True)}
    return {inherited.get(place) or next(new_names): volumes for place, volumes in enumerate(drawn)}
