import numpy as np
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.tracks import simplify_tracks

from sectord.settings import Settings
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, flight, hour, traffic_of


def legs_of(points, tolerance_nm):
    demand = find_demand(traffic_of(flight("A", *points)), airspace_of(), Settings().workload)
    return simplify_tracks(demand, hour(), Ground(airspace_of()), tolerance_nm).legs


def test_wiggles_within_the_tolerance_go_and_larger_ones_stay():
    a_tenth_of_a_mile = [(45 * i, 0.5 + i / 10, (i % 2) / 600, 300) for i in range(21)]
    assert len(legs_of(a_tenth_of_a_mile, 0.3)) == 1
    assert len(legs_of(a_tenth_of_a_mile, 0.03)) == 20


def test_a_leg_ends_where_its_flight_changes_band():
    legs = legs_of([(0, 0.5, 0, 300), (400, 1.5, 0, 320)], 0.3)
    assert np.round(legs["t1"] - legs["t0"]).tolist() == [100, 200, 100]
    assert np.diff(legs["band"]).tolist() == [1, 1]


def test_level_cuts_lie_between_cruise_levels_and_leave_no_thin_volume():
    ground = Ground(airspace_of(box(lower=300, upper=350)))
    assert ground.levels[ground.outline.cuttable].tolist() == [315, 325, 335]
