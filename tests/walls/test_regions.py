import numpy as np
import pytest
import shapely

from sectord.airspace.faults import count_pieces, find_faults
from sectord.airspace.shapes import is_narrow, is_same_shape
from sectord.airspace.volumes import Volume
from sectord.bits import unpack
from sectord.planning.loads.verdicts import numbered
from sectord.walls.polygons import draw
from sectord.walls.regions import divide, facing_pairs, joined
from tests.builders import box
from tests.searches import AIRSPACES, U_SHAPE, random_regions, search_of, space_of, wall


@pytest.fixture(scope="module", params=AIRSPACES)
def space(request):
    return space_of(search_of(airspace=AIRSPACES[request.param]))


def shapes_of(space, seed):
    """Random cells, and unions of two of them."""
    regions = random_regions(space, 6, np.random.default_rng(seed))
    pairs = facing_pairs(joined(regions), space.space)[:, :2]
    shapes = [
        space.of_cells(cells) for cells in [*regions, *(joined([regions[a], regions[b]]) for a, b in pairs)]
    ]
    return [(shape, volumes) for shape in shapes if (volumes := draw(shape.cells, space.airspace))]


def test_cells_fill_the_airspace(space):
    for seed in range(10):
        drawn = [
            draw(cells, space.airspace) for cells in random_regions(space, 6, np.random.default_rng(seed))
        ]
        faults = find_faults(numbered([volumes for volumes in drawn if volumes]), space.airspace)
        assert [fault for fault in faults if "pieces" not in fault] == []


def test_the_quick_check_misses_no_fault_and_no_narrow_shape_and_passes_most(space):
    passed = []
    for shape, volumes in (each for seed in range(10) for each in shapes_of(space, seed)):
        passed.append(not shape.form.faults and shape.form.narrow < 1)
        if passed[-1]:
            assert count_pieces(volumes) == 1
            assert not any(is_narrow(volume, space.airspace) for volume in volumes)
            assert shape.form.volumes == len(volumes)
    assert np.mean(passed) > 0.5


def test_a_shape_is_read_back_from_its_polygons(space):
    shapes = [each for seed in range(3) for each in shapes_of(space, seed) if not each[0].form.faults]
    read = [space.read([volumes])[0] for _, volumes in shapes]
    for again, (_, volumes) in zip(read, shapes, strict=True):
        assert again.cells is None or is_same_shape(draw(again.cells, space.airspace), volumes)
    assert np.mean([again.cells is not None for again in read]) > 0.8


@pytest.mark.parametrize("degrees", [0, 4, 90, 157.9])
def test_a_wall_is_the_same_from_either_side(degrees):
    assert wall(1, 0.3, degrees) == ~wall(1, 0.3, degrees - 180) == wall(1, 0.3, degrees - 360)


@pytest.mark.parametrize("seed", range(8))
def test_a_configuration_is_read_back_into_cells_that_can_be_united_again(space, seed):
    regions = random_regions(space, 7, np.random.default_rng(seed))
    one, other = facing_pairs(joined(regions), space.space)[seed % 5, :2]
    regions[one] = joined([regions[one], regions.pop(other)])
    drawn = [volumes for cells in regions if (volumes := draw(cells, space.airspace))]

    read = space.read(drawn)

    for shape, volumes in zip(read, drawn, strict=True):
        assert is_same_shape(draw(shape.cells, space.airspace), volumes)
    assert space.unite(read) == space.undivided()


def test_a_shape_is_the_same_however_it_was_put_together():
    space = space_of(search_of())
    whole = space.undivided()
    west, east = divide(whole.cells, wall(2, 0, 10), space.space)
    low, high = (space.of_cells(cells) for cells in divide(west, 30_500, space.space))
    bent = space.unite([low, space.of_cells(east)])

    assert space.unite([low, high]) == space.of_cells(west) != low
    assert bent == space.unite([space.of_cells(east), low])
    assert (space.unite([bent, high]), len(bent.cells), bent.form.volumes) == (whole, 2, 2)


def test_a_wall_across_both_arms_of_an_airspace_cuts_off_two_pieces():
    space = space_of(search_of(airspace=AIRSPACES["concave"]))
    south, north = map(space.of_cells, divide(space.undivided().cells, wall(2, 0.5, 90), space.space))
    assert (south.form.faults, north.form.faults) == (0, 1)


def test_a_sector_in_one_arm_is_read_with_the_wall_that_keeps_out_the_other():
    space = space_of(search_of(airspace=AIRSPACES["concave"]))
    west, east = divide(space.undivided().cells, wall(2, 0, 0), space.space)
    south, tip = divide(west, wall(2, 0.5, 90), space.space)
    sectors = [draw(cells, space.airspace) for cells in (tip, south, east)]
    assert space.read(sectors) == [space.of_cells(cells) for cells in (tip, south, east)]

    # Without that wall it cannot be read, and no part of it is taken for the whole.
    tip_and_roof = Volume(sectors[0][0].polygon, 200, 305), Volume(U_SHAPE, 305, 400)
    assert space.read([tip_and_roof])[0].cells is None


def test_a_shape_too_intricate_for_cells_still_holds_its_points():
    space = space_of(search_of())
    disc = shapely.Point(2, 0).buffer(0.8)
    inner, outer = space.read([(Volume(disc, 200, 400),), (Volume(box().polygon - disc, 200, 400),)])

    assert inner.cells is None
    assert (space.probes_in(inner) == ~space.probes_in(outer)).all()
    assert unpack(space.probes_in(inner)).mean() == pytest.approx(disc.area / 8, abs=0.03)
