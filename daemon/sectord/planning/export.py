"""The problem as data: a window's block graph, with the flights' paths and the conflicts."""

import json
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from sectord.airspace.features import write_feature
from sectord.airspace.places import fold_longitude
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.airspace.volumes import Airspace
from sectord.forecast.outlook import Outlook
from sectord.graph.from_blocks import blocks_of_conflicts
from sectord.planning.loads.start import search_space
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.planning.spaces.base import SearchSpace
from sectord.settings import Settings
from sectord.solver.exact.problem import PartitionProblem
from sectord.traffic.flights import Traffic
from sectord.windows import format_time
from sectord.workload.demand import Demand, Outcome

Json = dict[str, Any]


@dataclass(frozen=True, eq=False)
class WindowGraph:
    configuration: Configuration
    space: SearchSpace
    """Of this window alone, so that its graph is the same whichever others are exported with it."""
    whole: WholeGraph | None
    """None where it has fewer vertices than sectors, as a route network with no flight does."""

    @classmethod
    def under(
        cls, configuration: Configuration, traffic: Traffic, demand: Demand, airspace: Airspace,
        settings: Settings,
    ) -> "WindowGraph":  # fmt: skip
        window, sectors = configuration.window, list(configuration.sectors.values())
        outlook = Outlook(window, [Outcome.certain(demand.during(window))], settings.limits.load)
        with ThreadPoolExecutor(1) as executor:
            space = search_space(traffic, airspace, [outlook], settings, executor)
        return cls(configuration, space, space.whole(0, sectors, np.random.default_rng(0)))

    @property
    def sectors(self) -> list[str]:
        """The one in which each vertex lies."""
        names = list(self.configuration.sectors)
        return [names[n] for n in self.whole.read(self.configuration.sectors.values())] if self.whole else []

    def to_networkx(self) -> nx.Graph:
        window, settings = self.configuration.window, self.space.settings
        graph = nx.Graph(
            kind="blocks" if settings.graph.blocks else settings.graph.kind,
            start=format_time(window.start),
            end=format_time(window.end),
            paths=list(_paths(self.whole)) if self.whole else [],
            conflicts=list(self._conflicts(self.whole)) if self.whole else [],
            walls=schedule_to_geojson(Schedule((Configuration(window, self.configuration.sectors),))),
        )
        if self.whole:
            graph.add_nodes_from(enumerate(self._vertices(self.whole)))
            graph.add_edges_from(self._edges(self.whole))
        return graph

    def to_geojson(self, graph: nx.Graph) -> str:
        """Each block's volumes and its point, and a line for each edge. `graph` is from `to_networkx`."""
        features = list(_features(graph, self.whole)) if self.whole else []
        return json.dumps({"type": "FeatureCollection", "features": features})

    def _vertices(self, whole: WholeGraph) -> Iterator[Json]:
        for name, sector, workload, (longitude, latitude) in zip(
            whole.block_map.names,
            self.sectors,
            whole.graph.workload.tolist(),
            whole.places.tolist(),
            strict=True,
        ):
            yield {"name": name, "sector": sector, "workload": round(workload, 2)} | _place(
                longitude, latitude
            )

    def _edges(self, whole: WholeGraph) -> Iterator[tuple[int, int, Json]]:
        offsets, others = PartitionProblem(whole.graph, 1, self.space.settings).tables.flows
        ones = np.repeat(np.arange(len(whole.graph)), np.diff(offsets))
        steps = Counter(zip(ones.tolist(), others.tolist(), strict=True))
        touching = {(min(pair), max(pair)) for pair in whole.graph.edges.tolist()}
        for pair in sorted(touching | {pair for pair in steps if pair[0] < pair[1]}):
            yield pair[0], pair[1], {"flights": steps[pair], "touching": pair in touching}

    def _conflicts(self, whole: WholeGraph) -> Iterator[Json]:
        demand, distance = self.space.outlooks[0].demand, self.space.settings.limits.min_distance_nm
        conflicts = demand.conflicts
        for row, (home, around) in enumerate(
            zip(*blocks_of_conflicts(whole.block_map, conflicts, distance), strict=True)
        ):
            yield {
                "flights": [demand.flight_ids[flight] for flight in conflicts.flights[row]],
                "time": float(conflicts.time[row]) - self.configuration.window.start,
                **_place(float(conflicts.longitude[row]), float(conflicts.latitude[row])),
                "level": round(float(conflicts.level[row]), 1),
                "vertex": int(home),
                "near": around,
            }


def _features(graph: nx.Graph, whole: WholeGraph) -> Iterator[Json]:
    places = {block: [about["longitude"], about["latitude"]] for block, about in graph.nodes(data=True)}
    for block, volumes in enumerate(whole.block_map.draw(np.arange(len(graph)))):
        about = {"block": block} | {key: graph.nodes[block][key] for key in ("name", "sector", "workload")}
        yield from (write_feature(volume, about) for volume in volumes)
        yield _feature("Point", places[block], about)
    for one, other, about in graph.edges(data=True):
        yield _feature("LineString", [places[one], places[other]], {"source": one, "target": other, **about})


def _paths(whole: WholeGraph) -> Iterator[Json]:
    paths, start = whole.graph.paths, whole.graph.window.start
    for flight, (first, end) in zip(paths.flight_ids, pairwise(paths.offsets.tolist()), strict=True):
        if first < end:
            times = np.append(paths.enter[first:end], paths.leave[end - 1]) - start
            yield {"flight": flight, "vertices": paths.block[first:end].tolist(), "times": times.tolist()}


def _place(longitude: float, latitude: float) -> Json:
    return {"longitude": round(fold_longitude(longitude), 6), "latitude": round(latitude, 6)}


def _feature(kind: str, coordinates: object, properties: Json) -> Json:
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }
