import numpy as np
import pytest
from sectord.boundaries.first_cuts import cut_afresh
from sectord.graph.cells.trace import trace_all
from sectord.graph.cells.tree import ROOT, one_cell

from sectord.workload.visits import find_visits
from tests.builders import NOON, airspace_of, busy_traffic, eastbound, flight, traffic_of
from tests.trees import AIRSPACES, meridian, scene_of, sectors_of, tree_of


def visits_under(description, *flights):
    ground, _, scene = scene_of(airspace_of(), traffic_of(*flights))
    _, visits = trace_all(tree_of(ground, description), scene.tracks)
    return [(sector, round(enter - NOON), round(leave - NOON)) for sector, enter, leave in visits.tolist()]


def test_a_flight_changes_sector_at_each_wall():
    strips = meridian(1, 0, meridian(3, 1, 2))
    assert visits_under(strips, eastbound("A")) == [(0, 0, 450), (1, 450, 1350), (2, 1350, 1800)]


def test_two_cells_of_one_sector_are_one_visit():
    assert visits_under(meridian(1, 0, meridian(3, 0, 1)), eastbound("A")) == [(0, 0, 1350), (1, 1350, 1800)]


def test_a_flight_changes_sector_where_it_climbs_and_descends_through_a_level_cut():
    hump = flight("A", (0, 0.5, 0, 300), (500, 1.5, 0, 350), (1000, 2.5, 0, 300))
    assert visits_under(("FL", 325, 0, 1), hump) == [(0, 0, 250), (1, 250, 750), (0, 750, 1000)]


def test_a_flight_exactly_at_a_level_cut_is_above_it():
    assert visits_under(("FL", 325, 0, 1), eastbound("A", level=325)) == [(1, 0, 1800)]


@pytest.mark.parametrize("name", AIRSPACES)
@pytest.mark.parametrize("seed", range(3))
def test_visits_in_a_tree_are_those_in_its_polygons(name, seed):
    ground, demand, scene = scene_of(AIRSPACES[name], busy_traffic(seed=seed))
    tree = cut_afresh(one_cell(), ROOT, np.arange(5), scene, seed)
    _, traced = trace_all(tree, scene.tracks)
    traced = traced[np.ceil(traced["leave"]) > np.ceil(traced["enter"])]
    true = find_visits(demand.passages, sectors_of(tree, ground))
    assert traced["sector"].tolist() == true.sector.tolist()
    assert traced["enter"] == pytest.approx(true.enter, abs=1.1, rel=0)
