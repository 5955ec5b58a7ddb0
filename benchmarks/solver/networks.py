"""Seeded route networks: airways between scattered beacons, flown by shortest path from edge to edge."""

import math
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import Delaunay

from sectord.airspace.volumes import NM_PER_DEGREE, Airspace, Volume
from sectord.settings import Settings
from sectord.traffic.flights import Flight, Traffic
from sectord.windows import HOUR, Window
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand

PERIOD = Window(0.0, 4 * HOUR)

_SPACING_DEGREES = 0.55
_KNOTS = 450
_LOAD = 0.38
"""Of the mean sector, before any handoff."""


class Size(NamedTuple):
    beacons: int
    sectors: int
    networks: int


def network_of(size: Size, seed: int) -> tuple[Traffic, Airspace]:
    """With enough traffic for its sectors all through the period."""
    random, side = np.random.default_rng([size.beacons, seed]), math.isqrt(size.beacons)
    half = side * _SPACING_DEGREES / 2
    airspace = Airspace("square", (Volume(shapely.box(-half, -half, half, half), 290, 410),))
    places, airways, gates = _airways(side, random)
    flights: list[Flight] = []
    while _workload(flights, airspace) < _LOAD * size.sectors * PERIOD.seconds:
        flights += [
            _flight(len(flights) + n, places, airways, gates, random) for n in range(4 * size.sectors)
        ]
    return Traffic.of(flights), airspace


def _airways(side: int, random: np.random.Generator) -> tuple[np.ndarray, nx.Graph, np.ndarray]:
    """Beacons on a shaken grid with a ring of gates outside the airspace, and airways between neighbours."""
    grid = np.indices((side + 2, side + 2)).reshape(2, -1).T - (side + 1) / 2
    places = (grid + random.uniform(-0.3, 0.3, grid.shape)) * _SPACING_DEGREES
    outside = np.abs(grid).max(axis=1) > side / 2
    airways = nx.Graph()
    for a, b, c in Delaunay(places).simplices.tolist():
        for pair in ((a, b), (b, c), (c, a)):
            if not outside[list(pair)].all():
                airways.add_edge(*pair, weight=math.dist(*places[list(pair)]))
    return places, airways, np.array([beacon for beacon in airways if outside[beacon]])


def _flight(
    number: int, places: np.ndarray, airways: nx.Graph, gates: np.ndarray, random: np.random.Generator
) -> Flight:
    ends = random.choice(gates, 2, replace=False).tolist()
    # A stop on the way, as at a hub, spreads the traffic over all the beacons.
    hub = int(random.choice(list(airways)))
    there, back = (nx.shortest_path(airways, hub, end, weight="weight") for end in ends)
    route = max(there, back, key=len) if set(there[1:]) & set(back[1:]) else [*there[::-1], *back[1:]]
    points = places[route]
    time = (
        np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()) * NM_PER_DEGREE / _KNOTS * HOUR
    )
    time += random.uniform(-time[-1], PERIOD.end)
    altitude = np.full(len(route), 1000.0 * random.integers(30, 41))
    return Flight(
        f"F{number}", time, points[:, 1], points[:, 0], altitude, np.array([f"B{b}" for b in route], object)
    )


def _workload(flights: list[Flight], airspace: Airspace) -> float:
    if not flights:
        return 0.0
    settings = Settings()
    demand = find_demand(Traffic.of(flights), airspace, settings.workload).during(PERIOD)
    return float(sector_workloads(demand, PERIOD, {"all": airspace.volumes}, settings.workload).sum())
