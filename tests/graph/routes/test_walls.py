import numpy as np
import pytest
import shapely

from sectord.airspace.faults import find_faults
from sectord.airspace.shapes import count_corners
from sectord.airspace.volumes import Volume
from sectord.graph.routes.blocks import find_route_blocks
from sectord.graph.routes.network import find_network
from sectord.graph.routes.walls import Fidelity, draw_routes
from sectord.planning.loads.verdicts import numbered
from sectord.settings import Settings
from sectord.solver.starts import regroup
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, hour, traffic_of
from tests.graph.builders import routed

SETTINGS = Settings()
NOTCHED = airspace_of(
    Volume(box().polygon - shapely.box(1.8, 0.5, 2.2, 2) - shapely.box(3, -0.3, 3.2, 0), 200, 400)
)
STEPPED = airspace_of(box(east=2), box(west=2, lower=280))


def lay(airspace, seed, sectors=None):
    random = np.random.default_rng(seed)
    beacons = [(f"B{n}", *place) for n, place in enumerate(random.uniform((0.1, -0.9), (3.9, 0.9), (12, 2)))]
    stops = (
        sorted((beacons[i] for i in random.choice(12, 3, replace=False)), key=lambda b: b[1])
        for _ in range(6)
    )
    traffic = traffic_of(*(routed(f"F{n}", 100 * n, 290 + 20 * n, *route) for n, route in enumerate(stops)))
    demand = find_demand(traffic, airspace, SETTINGS.workload).during(hour())
    network = find_network(traffic, demand, airspace, hour())
    blocks = find_route_blocks(network, airspace, sectors or [airspace.volumes], demand)
    graph = blocks.graph(demand, hour(), SETTINGS)
    partition = regroup(graph.edges, graph.workload, np.zeros(len(graph), int), 3, random)
    return blocks, partition, list(draw_routes(blocks, partition, graph.paths, demand, 5))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("airspace", "sectors"),
    [(NOTCHED, None), (STEPPED, None), (airspace_of(), [(box(upper=335),), (box(lower=335),)])],
    ids=["concave with a hole", "two floors", "a level cut"],
)
def test_every_drawing_is_sound_and_has_each_vertex_in_its_sector(airspace, sectors, seed):
    blocks, partition, drawings = lay(airspace, seed, sectors)

    assert len(drawings) == len(Fidelity)
    for drawing in drawings:
        assert not find_faults(numbered(drawing), airspace)
        assert blocks.sectors_of(drawing).tolist() == partition.tolist()


@pytest.mark.parametrize("seed", range(4))
def test_a_cut_edge_is_crossed_once_and_no_other_at_all_with_few_corners(seed):
    blocks, partition, drawings = lay(airspace_of(), seed)
    sector = dict(zip(blocks.vertex.tolist(), partition.tolist(), strict=True))

    walls = shapely.union_all([volume.polygon.boundary for [volume] in drawings[0]], grid_size=1e-6)
    for one, other in blocks.network.edges:
        crossings = shapely.LineString(blocks.network.places[[one, other]]).intersection(walls)
        assert shapely.get_num_coordinates(crossings) == (sector[one] != sector[other])
    simplest, *_, truest = (count_corners([v for [v] in drawing], airspace_of()) for drawing in drawings)
    assert simplest <= 24 < truest
