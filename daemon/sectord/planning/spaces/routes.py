"""Sectors on a route network: straight walls that keep clear of its junctions, improved on its own graph."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from sectord.airspace.shapes import CRUISE_STEP
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.forecast.outlook import Outlook
from sectord.graph.block_graph import BlockGraph, Partition
from sectord.graph.routes.blocks import RouteBlocks, count_near_vertices, find_route_blocks
from sectord.graph.routes.network import Network, find_network
from sectord.graph.routes.slabs import find_slabs
from sectord.graph.routes.walls import Fidelity, draw_routes
from sectord.objective.sample import Marks
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.shapes import Division, Volumes
from sectord.planning.spaces.base import Blocks, points_by_block
from sectord.planning.spaces.cells import CellSpace
from sectord.settings import Settings
from sectord.solver.starts import regroup
from sectord.traffic.flights import Traffic


class RouteSpace(CellSpace):
    regrouped = (200,)
    rkl_starts = 1  # each lays the whole route graph anew

    def __init__(
        self, airspace: Airspace, outlooks: Sequence[Outlook], settings: Settings, traffic: Traffic
    ) -> None:
        super().__init__(airspace, outlooks, settings)
        self._traffic = traffic
        self._networks: dict[int, Network] = {}

    def junctions(self, window: int) -> Sequence[Marks]:
        """Each shares its price among the cruise levels at which it is passed."""
        network = self._network(window)
        keys = np.column_stack([network.junctions, np.rint(network.junction_levels / CRUISE_STEP)])
        rows = np.unique(keys, axis=0, return_index=True)[1]
        vertices = network.junctions[rows]
        shares = np.bincount(vertices)[vertices]
        price = self.settings.weights.near_vertex
        return [
            Marks(network.junction_places[rows[shares == n]], 0.0, price / n)
            for n in np.unique(shares).tolist()
        ]

    def near_vertices(self, window: int, sectors: Sequence[Volumes]) -> int:
        return count_near_vertices(self._network(window), sectors, self.settings.limits.min_distance_nm)

    def allows(self, division: Division) -> bool:
        return (
            not (self.settings.graph.flat and division)
            or not find_slabs([self.drawn(shape).volumes for shape in division]).any()
        )

    def blocks_under(self, sectors: Division, windows: Sequence[int], random: Generator) -> Blocks | None:
        """The route graph is that of the busiest window, and is judged on the traffic of all."""
        window = max(windows, key=lambda each: len(self.outlooks[each].demand.passages))
        fills = np.bitwise_or.reduce([self.probes_in(shape) for shape in sectors]) == -1
        volumes = [shape.volumes for shape in sectors]
        laid = self._lay(window, volumes, random) if fills.all() else None
        if laid is None:
            return None
        blocks, graph, partition = laid
        edges = graph.edges[blocks.sideways]
        drawings = partial(self._drawings, window, blocks, graph, (Fidelity.CONFLICTS, Fidelity.NEAR_MIDDLE))
        return Blocks(
            partition,
            edges,
            points=lambda each: points_by_block(blocks.block_map, self.samples[each], self.airspace),
            shapes=lambda partition: map(self.read, drawings(partition)),
        )

    def whole(self, window: int, sectors: Sequence[Volumes], random: Generator) -> WholeGraph | None:
        laid = self._lay(window, sectors, random)
        if laid is None:
            return None
        blocks, graph, partition = laid
        return WholeGraph(
            "routes",
            blocks.block_map,
            graph,
            partition,
            anchors=blocks.anchors,
            places=self._network(window).places[blocks.vertex],
            drawings=partial(self._drawings, window, blocks, graph, tuple(Fidelity)),
            shape_cost=self._price_of_leaving_slabs(blocks, partition) * graph.window.hours,
        )

    def _network(self, window: int) -> Network:
        if window not in self._networks:
            outlook = self.outlooks[window]
            self._networks[window] = find_network(
                self._traffic, outlook.demand, self.airspace, outlook.window
            )
        return self._networks[window]

    def _lay(
        self, window: int, sectors: Sequence[Volumes], random: Generator
    ) -> tuple[RouteBlocks, BlockGraph, Partition] | None:
        """The route graph under some sectors, and the connected partition closest to them."""
        network, outlook = self._network(window), self.outlooks[window]
        if not network.vertices or not all(sectors):
            return None
        blocks = find_route_blocks(network, self.airspace, sectors, outlook.demand)
        graph, labels = (
            blocks.graph(outlook.demand, outlook.window, self.settings),
            blocks.sectors_of(sectors),
        )
        for edges in (graph.edges[blocks.sideways], graph.edges):
            if (partition := regroup(edges, graph.workload, labels, len(sectors), random)) is not None:
                return blocks, graph, partition
        return None

    def _drawings(
        self,
        window: int,
        blocks: RouteBlocks,
        graph: BlockGraph,
        fidelities: tuple[Fidelity, ...],
        partition: Partition,
    ) -> Iterator[Sequence[Volumes]]:
        demand, distance = self.outlooks[window].demand, self.settings.limits.min_distance_nm
        return draw_routes(blocks, partition, graph.paths, demand, distance, fidelities)

    def _price_of_leaving_slabs(self, blocks: RouteBlocks, partition: Partition) -> Floats:
        """One territory outside its sector's slab is a volume more, and as a rule a narrow one."""
        homes = [np.bincount(blocks.slab[partition == s]).argmax() for s in range(partition.max() + 1)]
        weights = self.settings.weights
        return np.asarray((weights.narrow + weights.volume) * (blocks.slab[:, None] != homes), float)
