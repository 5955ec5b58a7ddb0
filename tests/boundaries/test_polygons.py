import numpy as np
import pytest
import shapely
from sectord.boundaries.first_cuts import cut_afresh
from sectord.boundaries.redraw import tree_of_sectors
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.tree import ROOT, leaves_of, one_cell, tidy

from sectord.airspace.faults import find_faults
from tests.builders import airspace_of, box, busy_traffic, configuration_of
from tests.trees import AIRSPACES, meridian, parallel, scene_of, sectors_of, tree_of

GROUND = Ground(airspace_of())


def assert_alike(sectors, others):
    for ours, theirs in zip(sectors.values(), others.values(), strict=True):
        assert [(v.lower, v.upper) for v in ours] == [(v.lower, v.upper) for v in theirs]
        for one, other in zip(ours, theirs, strict=True):
            assert one.polygon.hausdorff_distance(other.polygon) < 1e-9


def test_cells_side_by_side_are_one_volume_with_a_bend():
    (volume,) = sectors_of(tree_of(GROUND, meridian(2, 0, parallel(0, 0, 1))), GROUND)["S0"]
    assert volume.polygon.area == pytest.approx(6)
    assert len(volume.polygon.exterior.coords) - 1 == 6


def test_a_step_is_two_volumes():
    sectors = sectors_of(tree_of(GROUND, ("FL", 305, 0, meridian(2, 0, 1))), GROUND)
    assert sectors["S0"] == (box(upper=305), box(east=2, lower=305))


def test_a_step_in_the_airspace_divides_only_the_sectors_that_span_it():
    ground = Ground(AIRSPACES["stepped"])
    sectors = sectors_of(tree_of(ground, meridian(1, 0, 1)), ground)
    assert [len(volumes) for volumes in sectors.values()] == [1, 2]


@pytest.mark.parametrize("name", AIRSPACES)
def test_cells_fill_the_airspace_however_they_are_grouped(name):
    ground, _, scene = scene_of(AIRSPACES[name], busy_traffic())
    for seed in range(15):
        tree = cut_afresh(one_cell(), ROOT, np.arange(9), scene, 20 * seed)
        tree["sector"][leaves_of(tree)] = np.random.default_rng(seed).permutation(9) % 3
        tidy(tree)
        sectors = sectors_of(tree, ground)
        volumes = [volume for group in sectors.values() for volume in group]
        assert shapely.is_valid([volume.polygon for volume in volumes]).all()
        each_its_own = {str(number): (volume,) for number, volume in enumerate(volumes)}
        assert find_faults(each_its_own, ground.airspace) == ()


def test_walls_that_all_but_meet_in_one_point_are_drawn():
    random = np.random.default_rng(0)

    def wall():
        near = np.array([2, 0]) + random.normal(size=2) * 10 ** random.uniform(-9, -6.5)
        return near.tolist(), (near + random.normal(size=2)).tolist()

    for _ in range(150):
        tree = tree_of(GROUND, (*wall(), (*wall(), 0, (*wall(), 0, 1)), (*wall(), (*wall(), 1, 0), 0)))
        polygons = [volume.polygon for volumes in sectors_of(tree, GROUND).values() for volume in volumes]
        assert shapely.is_valid(polygons).all()
        assert shapely.area(polygons).sum() == pytest.approx(8, abs=1e-5)


@pytest.mark.parametrize("name", AIRSPACES)
@pytest.mark.parametrize("seed", range(3))
def test_a_tree_is_found_again_from_its_polygons(name, seed):
    ground, _, scene = scene_of(AIRSPACES[name], busy_traffic())
    sectors = sectors_of(cut_afresh(one_cell(), ROOT, np.arange(6), scene, 20 * seed), ground)
    assert_alike(sectors_of(tree_of_sectors(sectors, ground), ground), sectors)


def test_sectors_that_no_straight_cut_parts_are_found_too():
    """A pinwheel: every line from edge to edge runs through some sector."""
    pinwheel = configuration_of(
        A=box(0, -1, 2.5, -0.4), B=box(2.5, -1, 4, 0.4), C=box(1.5, 0.4, 4, 1), D=box(0, -0.4, 1.5, 1),
        E=box(1.5, -0.4, 2.5, 0.4),
    ).sectors  # fmt: skip
    assert_alike(sectors_of(tree_of_sectors(pinwheel, GROUND), GROUND), pinwheel)


def test_a_cut_at_a_cruise_level_moves_to_the_next_one_between():
    layers = configuration_of(LOW=box(upper=302), HIGH=box(lower=302)).sectors
    assert sectors_of(tree_of_sectors(layers, GROUND), GROUND)["S0"] == (box(upper=305),)
