"""The blocks of a route network: each vertex's territory, within each slab of some first cuts."""

from collections import deque
from dataclasses import dataclass
from itertools import chain

import networkx as nx
import numpy as np
import shapely

from sectord.airspace.volumes import Airspace, levels_of
from sectord.arrays import Bools, Floats, Ints
from sectord.graph.block_graph import BlockGraph
from sectord.graph.block_map import BlockMap, Shapes, faces_between, inside_airspace, shared_walls
from sectord.graph.from_blocks import KeepTogether, blocks_around, graph_of
from sectord.graph.routes.network import Network
from sectord.graph.routes.slabs import SectorVolumes, find_slabs, walls_between_slabs
from sectord.graph.routes.territories import find_territories
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.demand import Demand
from sectord.workload.positions import positions_at
from sectord.workload.prisms import OUTSIDE, assign, distance_to_others_nm, locate, prisms_of
from sectord.workload.visits import visits_among

_LEAST_JOINT_DEGREES = 2e-3


@dataclass(frozen=True, eq=False)
class RouteBlocks:
    network: Network
    block_map: BlockMap
    vertex: Ints
    slab: Ints
    anchors: Floats
    """For each block, the longitude, latitude and level of its vertex, or else of a flight in it."""

    @property
    def sideways(self) -> Bools:
        """Whether each of the block map's edges lies within a slab."""
        one, other = self.slab[self.block_map.edges].T
        return np.asarray(one == other)

    def graph(self, demand: Demand, window: Window, settings: Settings) -> BlockGraph:
        vertices = self.network.junctions
        around = blocks_around(self.block_map, self.network.junction_places, settings.limits.min_distance_nm)
        # Passed in several slabs, a vertex shares its price among them.
        sets = {
            (vertex, tuple(sorted(blocks))) for vertex, blocks in zip(vertices.tolist(), around, strict=True)
        }
        shares = np.bincount([vertex for vertex, _ in sets], minlength=1)
        advisory = [
            KeepTogether(
                list(blocks),
                settings.weights.near_vertex / shares[vertex],
                str(self.network.vertices[vertex]),
            )
            for vertex, blocks in sorted(sets)
        ]
        return graph_of(self.block_map, demand, window, settings, advisory)

    def sectors_of(self, sectors: SectorVolumes) -> Ints:
        """The sector in which each block's vertex lies."""
        return assign(prisms_of(sectors), *self.anchors.T.copy())


def count_near_vertices(network: Network, sectors: SectorVolumes, distance_nm: float) -> int:
    """The vertices where flows cross or merge that are too close to another sector, at a level in use."""
    prisms, (longitude, latitude, level) = prisms_of(sectors), network.junction_places.T.copy()
    owner = locate(prisms, longitude, latitude, level)
    near = distance_to_others_nm(prisms, longitude, latitude, level, owner) < distance_nm
    return len(np.unique(network.junctions[near & (owner != OUTSIDE)]))


def find_route_blocks(
    network: Network, airspace: Airspace, sectors: SectorVolumes, demand: Demand
) -> RouteBlocks:
    """`demand` is the window's. A territory that none of it enters in some slab goes to a neighbour there."""
    territories = find_territories(network, airspace)
    pieces, slab = _cut_pieces(territories.borders(airspace), airspace, sectors)
    vertex, anchors = territories.owners(pieces.spots[:, :2]), pieces.spots.copy()
    used = _anchor_to_flights(anchors, pieces, demand)
    longitude, latitude = network.places[vertex].T.copy()
    at_vertex = locate(pieces.prisms, longitude, latitude, anchors[:, 2].copy()) == np.arange(len(pieces))
    anchors[at_vertex, :2] = network.places[vertex[at_vertex]]

    # Of the pieces that make one block, that which holds the vertex speaks for it.
    leaders = sorted(used, key=lambda piece: not at_vertex[piece])
    heads, block = np.unique(_gather(_sideways(pieces, slab), vertex, leaders), return_inverse=True)
    grid = np.where(pieces.block == OUTSIDE, OUTSIDE, block[pieces.block])
    names = tuple(str(network.vertices[each]) for each in vertex[heads])
    block_map = BlockMap(pieces.faces, pieces.levels, grid, names, _LEAST_JOINT_DEGREES)
    return RouteBlocks(network, block_map, vertex[heads], slab[heads], anchors[heads])


def _cut_pieces(borders: Shapes, airspace: Airspace, sectors: SectorVolumes) -> tuple[BlockMap, Ints]:
    """Each face between the borders within each slab, and that slab."""
    home = find_slabs(sectors)
    levels = np.array(levels_of(chain(airspace.volumes, *sectors)), float)
    faces = faces_between([*borders, *walls_between_slabs(sectors, home)], airspace)
    inside = inside_airspace(faces, levels, airspace)
    faces, inside = faces[inside.any(axis=1)], inside[inside.any(axis=1)]
    face, band = np.nonzero(inside)
    longitude, latitude = shapely.get_coordinates(shapely.point_on_surface(faces))[face].T.copy()
    slab = home[assign(prisms_of(sectors), longitude, latitude, (levels[band] + levels[band + 1]) / 2)]
    grid = np.full(inside.shape, OUTSIDE)
    keys, grid[face, band] = np.unique(np.column_stack([face, slab]), axis=0, return_inverse=True)
    return BlockMap(faces, levels, grid, ("",) * len(keys)), keys[:, 1]


def _anchor_to_flights(anchors: Floats, pieces: BlockMap, demand: Demand) -> list[int]:
    """Move each anchor to the middle of the longest stay in its piece. Gives the pieces that have any."""
    visits = visits_among(demand.passages, pieces.names, pieces.prisms)
    visits = visits.select(np.argsort(visits.enter - visits.leave, kind="stable"))
    used, longest = np.unique(visits.sector, return_index=True)
    middle = (visits.enter + visits.leave - 1)[longest] // 2
    anchors[used] = np.column_stack(positions_at(demand.passages, visits.passage[longest], middle))
    return list(used.tolist())


def _sideways(pieces: BlockMap, slab: Ints) -> nx.Graph:
    """Which pieces share a wall within a slab."""
    one, other, _ = shared_walls(pieces.faces)
    a, b = pieces.block[one].ravel(), pieces.block[other].ravel()
    joined = (a != OUTSIDE) & (b != OUTSIDE) & (slab[a] == slab[b])
    sideways = nx.empty_graph(len(slab))
    sideways.add_edges_from(zip(a[joined].tolist(), b[joined].tolist(), strict=True))
    return sideways


def _gather(sideways: nx.Graph, vertex: Ints, leaders: list[int]) -> list[int]:
    """For each piece, the one that heads its block: first along a vertex's territory, then across."""
    head: dict[int, int] = {}

    def spread(starts: list[int], across: bool) -> None:
        queue = deque(starts)
        while queue:
            piece = queue.popleft()
            for other in sideways[piece]:
                if other not in head and (across or vertex[other] == vertex[piece]):
                    head[other] = head[piece]
                    queue.append(other)

    for leader in leaders:
        if head.setdefault(leader, leader) == leader:
            spread([leader], across=False)
    spread(list(head), across=True)
    for piece in sideways:  # what is left are slabs with no traffic
        if piece not in head:
            head[piece] = piece
            spread([piece], across=True)
    return [head[piece] for piece in sideways]
