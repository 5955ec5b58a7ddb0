"""The territory of each vertex: the airspace around it and around its half of each of its edges."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree, Voronoi

from sectord.airspace.plane import Plane
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.graph.block_map import Shapes
from sectord.graph.routes.network import Network

_PROBE_NM = 0.25
_THINNING = (16, 8, 4, 2, 1, 1)
_SAME_SITE_NM = 0.02


@dataclass(frozen=True, eq=False)
class Territories:
    """Voronoi regions of sites, each of which belongs to a vertex."""

    plane: Plane
    sites: Floats
    vertex: Ints

    def owners(self, places: Floats) -> Ints:
        """The vertex whose territory holds each longitude and latitude."""
        return np.asarray(self.vertex[KDTree(self.sites).query(self.plane.project(places))[1]])

    def borders(self, airspace: Airspace) -> Shapes:
        """The lines between territories, in longitude and latitude."""
        corners = self.plane.project(shapely.get_coordinates(airspace.footprint))
        # With far sites all around, every region that matters is finite.
        far = 10 * np.abs(corners).max() * np.array([[1, 0.1], [-0.1, 1], [-1, -0.2], [0.2, -1]])
        diagram = Voronoi(np.vstack([self.sites, far]))
        owners = np.append(self.vertex, [-1] * len(far))[diagram.ridge_points]
        between = (owners[:, 0] != owners[:, 1]) & (owners.min(axis=1) >= 0)
        places = self.plane.unproject(diagram.vertices)
        return np.asarray(shapely.linestrings(places[np.array(diagram.ridge_vertices)[between]]))


def find_territories(network: Network, airspace: Airspace) -> Territories:
    """Sites are added along the edges until each half of an edge lies in the territory of its end."""
    plane = Plane.of(airspace)
    places, owner = _probe_edges(network)
    probes = plane.project(places)
    sites, vertex = plane.project(network.places), np.arange(len(network.vertices))
    for step in _THINNING:
        away, nearest = KDTree(sites).query(probes)
        wrong = np.flatnonzero((vertex[nearest] != owner) & (away > _SAME_SITE_NM))[step // 2 :: step]
        sites, vertex = np.vstack([sites, probes[wrong]]), np.concatenate([vertex, owner[wrong]])
    return Territories(plane, sites, vertex)


def _probe_edges(network: Network) -> tuple[Floats, Ints]:
    """Places along all routes, and the vertex that each is nearest to along its route."""
    points, owners = [np.empty((0, 2))], [np.empty(0, np.int64)]
    for _, line, vertices, along, _ in network.stretches:
        start, *_, end = shapely.get_coordinates(line)
        at = np.arange(_PROBE_NM / 2, line.length, _PROBE_NM)
        nearest = np.searchsorted((along[:-1] + along[1:]) / 2, at)
        points.append(start + np.outer(at / line.length, end - start))
        owners.append(vertices[nearest])
    return network.chart.unproject(np.vstack(points)), np.concatenate(owners)
