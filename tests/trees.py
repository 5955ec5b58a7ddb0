"""Cut trees and what they are searched on, for tests of cells and boundaries."""

import numpy as np
import shapely
from sectord.boundaries.anneal import Scene
from sectord.boundaries.polygons import draw_sectors
from sectord.boundaries.spots import sample_spots
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.tracks import simplify_tracks
from sectord.graph.cells.tree import LEAF, LEVEL, NO_NODE, NODE, WALL, renew_masks
from sectord.graph.ranks import terms_of

from sectord.airspace.volumes import Volume
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, hour

U_SHAPE = shapely.box(0, -1, 4, 1).difference(shapely.box(1.5, 0, 2.5, 1))
RING = shapely.box(0, -1, 4, 1).difference(shapely.box(1.6, -0.3, 2.4, 0.3))
AIRSPACES = {
    "box": airspace_of(),
    "concave": airspace_of(Volume(U_SHAPE, 200, 400)),
    "holed": airspace_of(Volume(RING, 200, 400)),
    "stepped": airspace_of(box(east=2), box(west=2, lower=285)),
}


def tree_of(ground, description):
    """From a sector's number, `("FL", level, below, above)` or `(start, end, left, right)` in degrees."""
    nodes = []

    def add(part, parent):
        node, index = np.zeros(1, NODE)[0], len(nodes)
        nodes.append(node)
        node["parent"] = parent
        if isinstance(part, int):
            node["kind"], node["sector"] = LEAF, part
            return index
        if part[0] == "FL":
            node["kind"], node["band"] = LEVEL, list(ground.levels).index(part[1])
        else:
            x, y = ground.plane.project(*np.array(part[:2], float).T)
            right = np.array([y[1] - y[0], x[0] - x[1]]) / np.hypot(x[1] - x[0], y[1] - y[0])
            node["kind"], node["nx"], node["ny"], node["offset"] = WALL, *right, right @ (x[0], y[0])
        node["low"], node["high"] = add(part[2], index), add(part[3], index)
        return index

    add(description, NO_NODE)
    tree = np.array(nodes, NODE)
    renew_masks(tree)
    return tree


def meridian(longitude, west, east):
    return (longitude, -1), (longitude, 1), west, east


def parallel(latitude, south, north):
    return (4, latitude), (0, latitude), south, north


def sectors_of(tree, ground):
    return {f"S{number}": volumes for number, volumes in enumerate(draw_sectors(tree, ground))}


def scene_of(airspace, traffic):
    """The ground, the demand and the scene of the first hour, on tracks that are hardly simplified."""
    settings, ground = Settings(), Ground(airspace)
    demand = find_demand(traffic, airspace, settings.workload).during(hour())
    tracks, terms = simplify_tracks(demand, hour(), ground, 0.001), terms_of(settings, hour())
    return ground, demand, Scene(ground.outline, tracks, sample_spots(tracks, ground, terms), terms)
