"""Anyone's partition of the graphs that we exported, drawn as the planner draws its own."""

from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd

from sectord.airspace.orders import Order
from sectord.airspace.places import fold_longitude
from sectord.airspace.schedule import Configuration, Schedule, Sectors
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.explain.names import name_sectors
from sectord.formats.text import plain_text
from sectord.planning.export import WindowGraph
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.loads.start import Known, WindowInput, settings_in_force, start_of
from sectord.planning.shapes import Volumes
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window, parse_time
from sectord.workload.demand import Demand

_SAME_DEGREES = 1e-4


def draw_partitions(
    graphs: Iterable[tuple[str, nx.Graph]], traffic: Traffic, demand: Demand, airspace: Airspace,
    settings: Settings,
) -> tuple[Schedule, dict[Window, GraphFigures]]:  # fmt: skip
    """Each graph comes with what a message calls it. Sectors that are only numbered get our names."""
    exported = [(_exported_under(name, graph, airspace), name, graph) for name, graph in graphs]
    configurations, figures = list[Configuration](), {}
    for under, name, graph in sorted(exported, key=lambda each: each[0].window):
        laid = WindowGraph.under(under, traffic, demand, airspace, _settings_for(name, graph, settings))
        drawn = _drawn(laid, _labels(name, graph, laid))
        sectors: Sectors = {label: volumes for label, volumes in drawn.items() if isinstance(label, str)}
        if len(sectors) < len(drawn):
            givers = [each.sectors for each in configurations[-1:]]
            sectors = name_sectors([*drawn.values()], givers, demand.passages, under.window)
        configurations.append(Configuration(under.window, sectors))
        figures[under.window] = GraphFigures(None, laid.space.near_vertices(0, [*sectors.values()]))
    return Schedule(tuple(configurations)), figures


def _exported_under(name: str, graph: nx.Graph, airspace: Airspace) -> Configuration:
    """With the sectors under which the graph was laid. Their level cuts are part of it."""
    if missing := [key for key in ("kind", "start", "end") if key not in graph.graph]:
        raise InputError(
            f"{name}: the graph has no attribute `{missing[0]}`: set each vertex's `sector` in a graph that "
            "sectord made, and hand back that one"
        )
    try:
        window = Window(*(parse_time(str(graph.graph[key])) for key in ("start", "end")))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if window.seconds <= 0:
        raise InputError(f"{name}: the window must end after it starts: {window}")
    walls = (
        schedule_from_geojson(graph.graph["walls"], name, airspace) if "walls" in graph.graph else Schedule()
    )
    return walls.of(window) or Configuration(window, {"S1": airspace.volumes})


def _settings_for(name: str, graph: nx.Graph, settings: Settings) -> Settings:
    kind = graph.graph["kind"]
    if kind not in ("cells", "routes", "blocks"):
        raise InputError(f"{name}: the graph's `kind` is cells, routes or blocks, and not {kind!r}")
    if kind == "blocks" and settings.graph.blocks is None:
        raise InputError(f"{name}: it is a graph of a centre's blocks, so give their file too, with --blocks")
    own = {} if kind == "blocks" else {"kind": kind, "blocks": None}
    return settings_in_force(settings.model_copy(update={"graph": settings.graph.model_copy(update=own)}))


def _labels(name: str, graph: nx.Graph, laid: WindowGraph) -> list[Hashable]:
    """The sector of each vertex, once it is sure that they are the vertices of this traffic."""
    vertices = {str(vertex): about for vertex, about in graph.nodes(data=True)}
    places = laid.whole.places.tolist() if laid.whole else []
    other = (
        f"{name}: it is not the graph of this traffic, airspace and settings from {laid.configuration.window}"
    )
    if len(vertices) != len(places):
        raise InputError(f"{other}: it has {len(vertices)} vertices, and that has {len(places)}")
    labels = []
    for number, (longitude, latitude) in enumerate(places):
        if (about := vertices.get(str(number))) is None:
            raise InputError(f"{other}: it has no vertex {number}")
        place = {"longitude": fold_longitude(longitude), "latitude": latitude}
        stated = pd.to_numeric([about.get(key, own) for key, own in place.items()], errors="coerce")
        if not np.allclose(stated, [*place.values()], rtol=0, atol=_SAME_DEGREES):
            raise InputError(f"{other}: its vertex {number} lies elsewhere")
        label = about.get("sector")
        label = plain_text(label) if isinstance(label, str) else label
        if not pd.api.types.is_scalar(label) or pd.isna(label) or label == "":
            raise InputError(f"{name}: the vertex {number} needs a name or a number as its `sector`")
        labels.append(label)
    return labels


def _drawn(laid: WindowGraph, labels: Sequence[Hashable]) -> dict[Hashable, Volumes]:
    """The partition that was exported keeps its walls, which were chosen with the windows around in mind."""
    exported, pairs = laid.configuration.sectors, set(zip(laid.sectors, labels, strict=True))
    renamed = dict(pairs)
    kept = {renamed.get(name, name): tuple(volumes) for name, volumes in exported.items()}
    if laid.whole is None or (len(renamed) == len(pairs) and len(kept) == len(exported)):
        return kept
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    drawings = list(laid.whole.drawings(np.array([numbers[label] for label in labels], np.int64)))
    return dict(zip(numbers, _cheapest(laid, drawings), strict=True))


def _cheapest(laid: WindowGraph, drawings: Sequence[Sequence[Volumes]]) -> Sequence[Volumes]:
    space = laid.space
    with ThreadPoolExecutor(1) as executor:
        verdicts = start_of(space, [WindowInput(space.outlooks[0], Order())], Known(), executor).verdicts

    def rank(drawing: Sequence[Volumes]) -> tuple[object, ...]:
        cost = verdicts.cost(0, space.keep(space.read(drawing)))
        return *cost.misses, cost.price

    return min(drawings, key=rank)
