"""Voronoi cells from floor to ceiling, with their sites moved for balance."""

import numpy as np
import shapely
from scipy.cluster.vq import kmeans2, vq

from benchmarks.planner.drawings import BlockTraffic, Drawing
from benchmarks.planner.tiles import Blocks, miles_per_degree
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand

TRIES = 3
NUDGES = 60
"""For each site."""
NUDGE_NM = 8.0


def draw_cells(
    airspace: Airspace,
    demand: Demand,
    window: Window,
    settings: Settings,
    places: Floats,
    work: Floats,
    count: int,
) -> Drawing:
    """The best of a few tries. `work` is the workload at each of the `places`, in longitude and latitude."""
    random, scale = np.random.default_rng(count), miles_per_degree(airspace)
    drawings = []
    for _ in range(TRIES):
        sites = _balanced_sites(places * scale, work, count, random)
        frame = shapely.transform(airspace.footprint.envelope.buffer(1), lambda corners: corners * scale)
        cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=frame))
        cells = shapely.transform(cells if count > 1 else np.array([frame]), lambda corners: corners / scale)
        blocks = Blocks(cells, [], airspace)
        inner = shapely.point_on_surface([volume.polygon for volume in blocks.volumes])
        partition = vq(shapely.get_coordinates(inner) * scale, sites)[0]
        drawings.append(BlockTraffic(blocks, demand, window, settings).judge(partition))
    return min(drawings, key=lambda drawing: drawing.rank)


def _balanced_sites(places: Floats, work: Floats, count: int, random: np.random.Generator) -> Floats:
    """k-means on the workload, and then each random nudge that evens out the cells."""

    def unevenness(sites: Floats) -> float:
        return float((np.bincount(vq(places, sites)[0], work, count) ** 2).sum())

    weight = work.clip(min=0) + 1e-9
    sample = random.choice(places, 2000, p=weight / weight.sum()) + random.normal(0, 1, (2000, 2))
    sites = kmeans2(sample, count, minit="++", seed=random)[0]
    least = unevenness(sites)
    for site in list(range(count)) * NUDGES:
        nudged = sites.copy()
        nudged[site] += random.normal(0, NUDGE_NM, 2)
        if (value := unevenness(nudged)) < least:
            sites, least = nudged, value
    return np.asarray(sites)
