"""The block graph under each window's sectors, as GeoJSON and as GraphML."""

import json
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from typing import Any

import networkx as nx
import numpy as np

from sectord.airspace.features import write_feature
from sectord.airspace.places import fold_longitude
from sectord.airspace.schedule import Schedule
from sectord.airspace.volumes import Airspace
from sectord.forecast.outlook import Outlook
from sectord.planning.loads.start import search_space
from sectord.planning.proofs.whole_graph import WholeGraph
from sectord.settings import Settings
from sectord.solver.exact.problem import PartitionProblem
from sectord.traffic.flights import Traffic
from sectord.workload.demand import Outcome
from sectord.workload.passages import find_demand


def export_graphs(
    traffic: Traffic, airspace: Airspace, schedule: Schedule, settings: Settings
) -> Iterator[tuple[str, str]]:
    """The name and the text of each file. A route network with no flight has no graph, and so no files."""
    demand = find_demand(traffic, airspace, settings.workload)
    outlooks = [
        Outlook(c.window, [Outcome.certain(demand.during(c.window))], settings.limits.load) for c in schedule
    ]
    with ThreadPoolExecutor(1) as executor:
        space = search_space(traffic, airspace, outlooks, settings, executor)
    for number, configuration in enumerate(schedule):
        window, sectors = configuration.window, configuration.sectors
        whole = space.whole(number, list(sectors.values()), np.random.default_rng(settings.planner.seed))
        if whole is not None:
            graph = _network_of(
                whole, [list(sectors)[sector] for sector in whole.read(sectors.values())], settings
            )
            stem = f"{datetime.fromtimestamp(window.start, UTC):%Y%m%dT%H%M%SZ}"
            yield (
                f"{stem}.graphml",
                '<?xml version="1.0" encoding="UTF-8"?>\n' + "\n".join(nx.generate_graphml(graph)),
            )
            yield (
                f"{stem}.geojson",
                json.dumps({"type": "FeatureCollection", "features": list(_features(graph, whole))}),
            )


def _network_of(whole: WholeGraph, sectors: list[str], settings: Settings) -> nx.Graph:
    graph = nx.Graph()
    for block, (longitude, latitude) in enumerate(whole.places.tolist()):
        graph.add_node(
            block,
            name="".join(
                filter(str.isprintable, whole.block_map.names[block])
            ),  # XML has no place for the rest
            sector="".join(filter(str.isprintable, sectors[block])),
            workload=round(float(whole.graph.workload[block]), 2),
            longitude=round(fold_longitude(longitude), 6),
            latitude=round(latitude, 6),
        )
    offsets, others = PartitionProblem(whole.graph, 1, settings).tables.flows
    steps = Counter(
        zip(np.repeat(np.arange(len(graph)), np.diff(offsets)).tolist(), others.tolist(), strict=True)
    )
    touching = {(min(pair), max(pair)) for pair in whole.graph.edges.tolist()}
    for pair in sorted(touching | {pair for pair in steps if pair[0] < pair[1]}):
        graph.add_edge(*pair, flights=steps[pair], touching=pair in touching)
    return graph


def _features(graph: nx.Graph, whole: WholeGraph) -> Iterator[dict[str, Any]]:
    """Each block's volumes and its point, and a line for each edge."""
    places = {block: [about["longitude"], about["latitude"]] for block, about in graph.nodes(data=True)}
    for block, volumes in enumerate(whole.block_map.draw(np.arange(len(graph)))):
        about = {"block": block} | {key: graph.nodes[block][key] for key in ("name", "sector", "workload")}
        yield from (write_feature(volume, about) for volume in volumes)
        yield _feature("Point", places[block], about)
    for one, other, about in graph.edges(data=True):
        yield _feature("LineString", [places[one], places[other]], {"source": one, "target": other, **about})


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }
