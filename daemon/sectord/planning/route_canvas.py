"""The canvas of a route network. Straight walls and level cuts give its first cuts; the network has the rest."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.arrays import Floats
from sectord.boundaries.anneal import Scene
from sectord.boundaries.route_walls import draw_routes
from sectord.graph.block_graph import Partition
from sectord.graph.cells.ground import Ground, Outline
from sectord.graph.cells.tracks import CONFLICT, conflicts_at
from sectord.graph.routes.blocks import RouteBlocks, count_near_vertices, find_route_blocks, find_slabs
from sectord.graph.routes.network import Network, find_network
from sectord.planning.cell_canvas import CellCanvas
from sectord.planning.whole import Whole, numbered
from sectord.settings import Settings
from sectord.solver.starts import regroup
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand


class RouteCanvas(CellCanvas):
    def __init__(
        self, ground: Ground, traffic: Traffic, demand: Demand, window: Window, settings: Settings
    ) -> None:
        super().__init__(ground, demand, window, settings)
        self._traffic = traffic
        self._near_vertex = settings.weights.near_vertex
        self._flat = settings.graph.flat

    def whole(self, sectors: Sectors, draft: Any, settings: Settings, random: Generator) -> Whole | None:
        if not self._network.vertices:
            return None
        blocks = find_route_blocks(self._network, self._ground.airspace, list(sectors.values()), self._demand)
        graph = blocks.graph(self._demand, self._window, settings)
        labels, edges = blocks.sectors_of(list(sectors.values())), graph.edges
        sideways = edges[blocks.slab[edges[:, 0]] == blocks.slab[edges[:, 1]]]
        starts = (regroup(each, graph.workload, labels, len(sectors), random) for each in (sideways, edges))
        partition = next((start for start in starts if start is not None), None)
        if partition is None:
            return None
        distance = settings.limits.min_distance_nm
        return Whole(
            "routes",
            graph,
            settings,
            partition,
            drawings=lambda each: map(
                numbered, draw_routes(blocks, each, graph.paths, self._demand, distance)
            ),
            read=lambda drawn: blocks.sectors_of(list(drawn.values())),
            names=blocks.mosaic.names,
            places=self._network.places[blocks.vertex],
            shapes=lambda: blocks.mosaic.draw(np.arange(len(graph))),
            shape_cost=self._price_of_leaving_slabs(blocks, partition),
        )

    def allows(self, sectors: Sectors) -> bool:
        return not self._flat or not find_slabs(list(sectors.values())).any()

    def near_vertices(self, sectors: Sectors, distance_nm: float) -> int:
        return count_near_vertices(self._network, list(sectors.values()), distance_nm)

    @cached_property
    def _network(self) -> Network:
        return find_network(self._traffic, self._demand, self._ground.airspace, self._window)

    def _scene(self, outline: Outline, tolerance_nm: float) -> Scene:
        """The first cuts keep clear of the junctions too. Each shares its price among the bands in use."""
        scene, network = super()._scene(outline, tolerance_nm), self._network
        bands = self._ground.band_of(network.junction_levels)
        _, rows = np.unique(np.column_stack([network.junctions, bands]), axis=0, return_index=True)
        junctions, vertices = (
            conflicts_at(self._ground, *network.junction_places[rows].T),
            network.junctions[rows],
        )
        junctions["junction"], junctions["price"] = 1, self._near_vertex / np.bincount(vertices)[vertices]
        conflicts = np.concatenate([junctions, scene.tracks.conflicts]).astype(CONFLICT)
        return scene._replace(tracks=scene.tracks._replace(conflicts=conflicts))

    def _price_of_leaving_slabs(self, blocks: RouteBlocks, partition: Partition) -> Floats:
        """One territory outside its sector's slab is a volume more, and as a rule a narrow one."""
        homes = [
            np.bincount(blocks.slab[partition == sector]).argmax() for sector in range(partition.max() + 1)
        ]
        return np.asarray((self._terms.narrow + self._terms.volume) * (blocks.slab[:, None] != homes), float)
