"""One window's route network: beacons, crossings and conflicts, and the route segments between them."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from sectord.airspace.places import format_place
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats, Ints
from sectord.graph.block_map import Shapes
from sectord.graph.routes.legs import Gnomonic, Legs, find_legs
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.demand import Conflicts, Demand

SNAP_NM = 0.5
"""A route that passes a vertex this closely runs through it."""
CONFLICT_NM = 5.0
"""A conflict further than this from any vertex gets one of its own."""
_SAME_DIRECTION = np.radians(1)

VertexKind = Literal["beacon", "turn", "crossing", "conflict", "segment"]


class Vertex(NamedTuple):
    kind: VertexKind
    name: str
    longitude: float
    latitude: float

    def __str__(self) -> str:
        return f"{self.name or self.kind} at {format_place(self.longitude, self.latitude)}"


class Stretch(NamedTuple):
    """A part of a leg inside the airspace, and the vertices on it with their distances from its start."""

    leg: int
    line: shapely.LineString
    vertices: Ints
    along: Floats
    levels: Floats
    """For each flight along the leg: at either end of it."""


@dataclass(frozen=True, eq=False)
class Network:
    chart: Gnomonic
    vertices: list[Vertex]
    stretches: list[Stretch]
    junctions: Ints
    """The vertices where the window's flows cross or merge, once for each level at which they pass."""
    junction_levels: Floats

    @property
    def places(self) -> Floats:
        """The longitude and latitude of each vertex."""
        return np.array([(v.longitude, v.latitude) for v in self.vertices]).reshape(-1, 2)

    @property
    def junction_places(self) -> Floats:
        """The longitude, latitude and level of each of `junctions`."""
        return np.column_stack([self.places[self.junctions], self.junction_levels])

    @property
    def edges(self) -> list[tuple[int, int]]:
        pairs = (pair for stretch in self.stretches for pair in pairwise(stretch.vertices.tolist()))
        return sorted({(min(pair), max(pair)) for pair in pairs})


def find_network(traffic: Traffic, demand: Demand, airspace: Airspace, window: Window) -> Network:
    """The routes of the passages that overlap a window. `demand` numbers its flights as `traffic` does."""
    demand, chart = demand.during(window), Gnomonic(airspace)
    legs = find_legs(traffic, np.unique(demand.passages.flight), airspace, chart)
    inside = shapely.intersection(shapely.linestrings(legs.points[legs.ends]), chart.footprint)
    lines, leg = shapely.get_parts(inside, return_index=True)
    lines, leg = lines[shapely.length(lines) > 0], leg[shapely.length(lines) > 0]
    tree = shapely.STRtree(lines)

    within = shapely.intersects_xy(chart.footprint, legs.points)
    points = legs.points[within]
    labels: list[tuple[VertexKind, str]] = [
        ("beacon" if name else "turn", name) for name, kept in zip(legs.names, within, strict=True) if kept
    ]

    def add(kind: VertexKind, candidates: Floats, apart: float) -> None:
        nonlocal points
        fresh = _spaced(candidates, points, apart)
        points = np.vstack([points, fresh])
        labels.extend([(kind, "")] * len(fresh))

    one, other = tree.query(lines, "crosses")
    add(
        "crossing",
        shapely.get_coordinates(shapely.intersection(lines[one], lines[other])[one < other]),
        SNAP_NM,
    )
    add("conflict", _on_routes(demand.conflicts, legs, lines, leg, points, chart), CONFLICT_NM / 2)
    bare = np.delete(lines, tree.query(shapely.points(points), "dwithin", SNAP_NM)[1])
    add("segment", shapely.get_coordinates(shapely.centroid(bare)), SNAP_NM)

    stretches = _thread(points, tree, leg, legs)
    vertices = [
        Vertex(*label, *place) for label, place in zip(labels, chart.unproject(points).tolist(), strict=True)
    ]
    junctions, levels = np.reshape(_junctions(stretches, legs, airspace, window), (-1, 2)).T
    return Network(chart, vertices, stretches, junctions.astype(np.int64), levels)


def _spaced(candidates: Floats, taken: Floats, apart: float) -> Floats:
    """The candidates that keep a distance from the points taken, and from each other."""
    candidates = candidates[KDTree(taken).query(candidates)[0] > apart]
    kept = np.ones(len(candidates), bool)
    for earlier, later in sorted(KDTree(candidates).query_pairs(apart)):
        kept[later] &= not kept[earlier]
    return np.asarray(candidates[kept])


def _on_routes(
    conflicts: Conflicts, legs: Legs, lines: Shapes, leg: Ints, points: Floats, chart: Gnomonic
) -> Floats:
    """For each conflict that is far from all points, the nearest place on the routes of its flights."""
    places = chart.project(np.column_stack([conflicts.longitude, conflicts.latitude]))
    found = []
    for row in np.flatnonzero(KDTree(points).query(places)[0] > CONFLICT_NM):
        flown = lines[np.isin(leg, legs.leg[np.isin(legs.flight, conflicts.flights[row])])]
        if len(flown):
            found.append(
                shapely.shortest_line(shapely.multilinestrings(flown), shapely.Point(places[row])).coords[0]
            )
    return np.reshape(found, (-1, 2))


def _thread(points: Floats, tree: shapely.STRtree, leg: Ints, legs: Legs) -> list[Stretch]:
    """Thread the vertices onto the lines that run through them."""
    spots = shapely.points(points)
    vertex, line = tree.query(spots, "dwithin", SNAP_NM)
    along = shapely.line_locate_point(tree.geometries[line], spots[vertex])
    order = np.lexsort((along, line))
    runs = np.split(order, np.flatnonzero(np.diff(line[order])) + 1) if len(order) else []
    own = [int(leg[line[run[0]]]) for run in runs]
    return [
        Stretch(
            each,
            tree.geometries[line[run[0]]],
            vertex[run],
            along[run],
            legs.level[legs.leg == each],
        )
        for each, run in zip(own, runs, strict=True)
    ]


def _junctions(
    stretches: list[Stretch], legs: Legs, airspace: Airspace, window: Window
) -> list[tuple[int, float]]:
    """Flows cross or merge where flights come to a vertex or leave it in three directions or more."""
    arms: defaultdict[int, list[float]] = defaultdict(list)
    levels: defaultdict[int, set[float]] = defaultdict(set)
    for leg, line, vertices, along, at_ends in stretches:
        start, end = legs.points[legs.ends[leg]] @ (1, 1j)
        flown = np.abs(shapely.get_coordinates(shapely.line_interpolate_point(line, along)) @ (1, 1j) - start)
        blend = np.array([1 - flown / abs(end - start), flown / abs(end - start)])
        time, level = legs.time[legs.leg == leg] @ blend, at_ends @ blend
        passing = (
            (time >= window.start)
            & (time < window.end)
            & (level >= airspace.lower)
            & (level < airspace.upper)
        )
        for place in np.flatnonzero(passing.any(axis=0)).tolist():
            vertex, lengths = int(vertices[place]), (flown[place], abs(end - start) - flown[place])
            ways = zip((start - end, end - start), lengths, strict=True)
            arms[vertex] += [float(np.angle(way)) for way, length in ways if length > SNAP_NM]
            levels[vertex] |= set(level[passing[:, place], place].round(2).tolist())
    return sorted(
        (vertex, level) for vertex in arms if _directions(arms[vertex]) > 2 for level in levels[vertex]
    )


def _directions(angles: list[float]) -> int:
    ordered = np.sort(angles)
    return int((np.diff(ordered, append=ordered[:1] + 2 * np.pi) > _SAME_DIRECTION).sum())
