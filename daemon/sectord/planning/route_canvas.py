"""The canvas of a route network: straight walls and level cuts, improved on the graph of its vertices."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from numpy.random import Generator

from sectord.airspace.schedule import Sectors
from sectord.arrays import Floats
from sectord.boundaries.anneal import Scene
from sectord.boundaries.route_walls import Fidelity, draw_routes
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.cells.ground import Ground, Outline
from sectord.graph.cells.tracks import CONFLICT, conflicts_at
from sectord.graph.cells.tree import Tree
from sectord.graph.routes.blocks import RouteBlocks, count_near_vertices, find_route_blocks
from sectord.graph.routes.network import Network, find_network
from sectord.graph.routes.slabs import find_slabs
from sectord.graph.ties import match_sectors
from sectord.planning.canvas import Blocks
from sectord.planning.cell_canvas import CellCanvas
from sectord.planning.whole import Whole, numbered
from sectord.settings import Settings
from sectord.solver.starts import regroup
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Demand

_ROUTE_SHARE = 0.1
"""Of the graphs that RKL and CP get during the search. The route graph is dear to lay, and cells are not."""


class RouteCanvas(CellCanvas):
    def __init__(
        self, ground: Ground, traffic: Traffic, demand: Demand, window: Window, settings: Settings
    ) -> None:
        super().__init__(ground, demand, window, settings)
        self._traffic = traffic
        self._settings = settings

    def blocks(self, draft: Tree, random: Generator) -> Blocks[Tree]:
        laid = self._lay(self.draw(draft), self._settings, random) if random.random() < _ROUTE_SHARE else None
        if laid is None:
            return super().blocks(draft, random)
        blocks, graph, partition = laid
        prisms = replace(graph, edges=graph.edges[blocks.sideways], seam=graph.seam[blocks.sideways])

        def boundaries(partition: Partition) -> Tree | None:
            return next(
                map(self.adopt, self._drawings(blocks, graph, (Fidelity.NEAR_MIDDLE,), partition)), None
            )

        return Blocks(prisms, partition, boundaries)

    def whole(
        self, sectors: Sectors, draft: Tree | None, settings: Settings, random: Generator
    ) -> Whole | None:
        laid = self._lay(sectors, settings, random)
        if laid is None:
            return None
        blocks, graph, partition = laid
        return Whole(
            "routes",
            graph,
            settings,
            partition,
            drawings=partial(self._drawings, blocks, graph, tuple(Fidelity)),
            read=lambda drawn: blocks.sectors_of(list(drawn.values())),
            names=blocks.mosaic.names,
            places=self._network.places[blocks.vertex],
            shapes=lambda: blocks.mosaic.draw(np.arange(len(graph))),
            shape_cost=self._price_of_leaving_slabs(blocks, partition),
        )

    def allows(self, sectors: Sectors) -> bool:
        return not self._settings.graph.flat or not find_slabs(list(sectors.values())).any()

    def near_vertices(self, sectors: Sectors, distance_nm: float) -> int:
        return count_near_vertices(self._network, list(sectors.values()), distance_nm)

    @cached_property
    def _network(self) -> Network:
        return find_network(self._traffic, self._demand, self._ground.airspace, self._window)

    def _scene(self, outline: Outline, tolerance_nm: float) -> Scene:
        """Straight walls keep clear of the junctions too. Each shares its price among the bands in use."""
        scene, network = super()._scene(outline, tolerance_nm), self._network
        bands = self._ground.band_of(network.junction_levels)
        _, rows = np.unique(np.column_stack([network.junctions, bands]), axis=0, return_index=True)
        vertices = network.junctions[rows]
        junctions = conflicts_at(self._ground, *network.junction_places[rows].T)
        junctions["junction"] = 1
        junctions["price"] = self._settings.weights.near_vertex / np.bincount(vertices)[vertices]
        conflicts = np.concatenate([junctions, scene.tracks.conflicts]).astype(CONFLICT)
        return scene._replace(tracks=scene.tracks._replace(conflicts=conflicts))

    def _lay(
        self, sectors: Sectors, settings: Settings, random: Generator
    ) -> tuple[RouteBlocks, BlockGraph, Partition] | None:
        """The route graph under some sectors, and the connected partition closest to them."""
        volumes, count = list(sectors.values()), len(sectors)
        if not self._network.vertices or not all(volumes):
            return None
        blocks = find_route_blocks(self._network, self._ground.airspace, volumes, self._demand)
        graph, labels = blocks.graph(self._demand, self._window, settings), blocks.sectors_of(volumes)
        for edges in (graph.edges[blocks.sideways], graph.edges):
            if (partition := regroup(edges, graph.workload, labels, count, random)) is not None:
                shared = np.bincount(partition * count + labels, minlength=count**2).reshape(count, count)
                return blocks, graph, match_sectors(shared.astype(float))[partition]
        return None

    def _drawings(
        self, blocks: RouteBlocks, graph: BlockGraph, fidelities: tuple[Fidelity, ...], partition: Partition
    ) -> Iterator[Sectors]:
        distance = self._settings.limits.min_distance_nm
        return map(numbered, draw_routes(blocks, partition, graph.paths, self._demand, distance, fidelities))

    def _price_of_leaving_slabs(self, blocks: RouteBlocks, partition: Partition) -> Floats:
        """One territory outside its sector's slab is a volume more, and as a rule a narrow one."""
        homes = [np.bincount(blocks.slab[partition == s]).argmax() for s in range(partition.max() + 1)]
        return np.asarray((self._terms.narrow + self._terms.volume) * (blocks.slab[:, None] != homes), float)
