import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st

from sectord.airspace.volumes import Volume
from sectord.workload.passages import find_passages
from sectord.workload.positions import positions_at
from sectord.workload.visits import find_visits
from tests.builders import NOON, airspace_of, box, configuration_of, eastbound, flight, northbound, traffic_of

LAYERS = {"LOW": box(upper=300), "HIGH": box(lower=300)}


def visits_of(track, **sectors):
    visits = find_visits(find_passages(traffic_of(track), airspace_of()), configuration_of(**sectors).sectors)
    rows = zip(visits.sector, visits.enter - NOON, visits.leave - NOON, strict=True)
    return [(visits.names[sector], enter, leave) for sector, enter, leave in rows]


def test_a_visit_begins_at_its_first_whole_second():
    assert visits_of(eastbound("A", enters=0.3), W=box(east=1), E=box(west=1)) == [
        ("W", 1, 451),
        ("E", 451, 1801),
    ]


def test_a_sector_of_two_volumes_is_one_visit():
    assert visits_of(eastbound("A", enters=0.3), ALL=[box(east=1), box(west=1)]) == [("ALL", 1, 1801)]


def test_a_flight_at_the_level_of_a_cut_is_above_it():
    track = flight("A", (0, 1, 0, 290), (100, 1.2, 0, 300), (200, 1.4, 0, 300), (300, 1.6, 0, 290))
    assert visits_of(track, **LAYERS) == [("LOW", 0, 100), ("HIGH", 100, 201), ("LOW", 201, 300)]


def test_touching_a_floor_on_the_second_is_a_visit_and_between_seconds_is_none():
    def touches_at(time):
        return flight("A", (0, 1, 0, 290), (time, 1.2, 0, 300), (200, 1.4, 0, 290))

    assert visits_of(touches_at(100), **LAYERS) == [("LOW", 0, 100), ("HIGH", 100, 101), ("LOW", 101, 200)]
    assert visits_of(touches_at(100.5), **LAYERS) == [("LOW", 0, 200)]


def test_a_flight_along_a_wall_stays_with_one_sector():
    assert [name for name, _, _ in visits_of(northbound("A"), W=box(east=2), E=box(west=2))] == ["W"]


def test_in_a_gap_the_nearest_sector_has_the_flight():
    visits = visits_of(northbound("A", longitude=2.0003), W=box(east=2), E=box(west=2.0004))
    assert [name for name, _, _ in visits] == ["E"]


@given(st.integers(0, 2**32))
def test_each_second_of_a_zigzag_is_in_the_polygon_that_holds_it(seed):
    random = np.random.default_rng(seed)
    sites = shapely.multipoints(random.uniform((0, -1), (4, 1), (12, 2)))
    cells = shapely.get_parts(shapely.voronoi_polygons(sites, extend_to=box().polygon))
    volumes = [Volume(cell, *levels) for cell in cells for levels in ((200, 310), (310, 400))]
    points = np.column_stack([np.arange(6) * 400, random.uniform((-0.5, -1.2, 180), (4.5, 1.2, 420), (6, 3))])
    passages = find_passages(traffic_of(flight("A", *points)), airspace_of())

    visits = find_visits(passages, {str(i): (volume,) for i, volume in enumerate(volumes)})
    assert (visits.leave - visits.enter).sum() == (np.ceil(passages.leaves) - np.ceil(passages.enters)).sum()
    for passage, sector, enter, leave in zip(
        visits.passage, visits.sector, visits.enter, visits.leave, strict=True
    ):
        seconds = np.arange(enter, leave)
        longitude, latitude, level = positions_at(passages, np.full(len(seconds), passage), seconds)
        assert shapely.intersects_xy(volumes[sector].polygon, longitude, latitude).all()
        assert all(map(volumes[sector].spans, level))
