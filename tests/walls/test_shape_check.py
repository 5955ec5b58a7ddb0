import pytest

from sectord.airspace.shapes import is_narrow
from sectord.walls.polygons import draw
from sectord.walls.regions import divide, joined
from tests.searches import AIRSPACES, search_of, space_of, wall

EAST, NORTH, WEST, SOUTH = 0, 90, 180, 270
BELOW, ABOVE = (30_500, False), (30_500, True)


def beyond(longitude, latitude, direction):
    return wall(longitude, latitude, direction), True


def checked(airspace, *cells):
    """The form and the volumes of a sector of some cells, each given by its cuts."""
    space, regions = space_of(search_of(airspace=AIRSPACES[airspace])), []
    for cuts in cells:
        region = space.undivided().cells
        for cut, high in cuts:
            region = divide(region, cut, space.space)[high]
        regions.append(region)
    return space.of_cells(joined(regions)).form, draw(joined(regions), space.airspace)


@pytest.mark.parametrize(
    ("airspace", "cells", "faults"),
    [
        pytest.param("concave", [[beyond(2, 0, WEST)]], 0, id="a wall up to the notch"),
        pytest.param("concave", [[beyond(2, 0.5, NORTH)]], 1, id="a wall across both arms"),
        pytest.param("holed", [[beyond(2, 0, WEST)]], 0, id="a wall through the hole"),
        pytest.param(
            "holed", [[beyond(1.8, 0, EAST), beyond(2.2, 0, WEST)]], 1, id="two walls through the hole"
        ),
        pytest.param("box", [[beyond(1, 0, WEST)], [beyond(3, 0, EAST)]], 1, id="cells apart"),
        pytest.param(
            "box", [[BELOW, beyond(2, 0, WEST)], [ABOVE, beyond(2, 0, EAST)]], 1, id="cells edge to edge"
        ),
        pytest.param("box", [[BELOW], [ABOVE, beyond(2, 0, WEST)]], 0, id="one cell on another"),
        pytest.param("stepped", [[BELOW, beyond(3, 0, WEST)]], 0, id="across a step in the floor"),
    ],
)
def test_a_sector_in_pieces_is_a_fault(airspace, cells, faults):
    assert checked(airspace, *cells)[0].faults == faults


@pytest.mark.parametrize(
    ("cells", "volumes", "corners"),
    [
        ([[beyond(2, 0, WEST)]], 1, 0),
        ([[beyond(2, 0, WEST), beyond(2, 0, SOUTH)]], 1, 1),
        ([[beyond(2, 0, WEST)], [beyond(2, 0, EAST), beyond(2, 0, SOUTH)]], 1, 1),
        ([[BELOW], [ABOVE, beyond(2, 0, WEST)]], 2, 0),
    ],
    ids=["a half", "a quarter", "a bend", "a step"],
)
def test_volumes_and_corners_are_counted(cells, volumes, corners):
    assert checked("box", *cells)[0] == (0, 0, volumes, corners)


@pytest.mark.parametrize(
    ("airspace", "cut"),
    [("box", beyond(0.3, 0, WEST)), ("concave", beyond(2, -0.06, NORTH))],
    ids=["18 NM wide", "a neck of 3.6 NM under the notch"],
)
def test_what_the_polygons_call_narrow_is_narrow(airspace, cut):
    form, [volume] = checked(airspace, [cut])
    assert is_narrow(volume, AIRSPACES[airspace])
    assert form.narrow >= 1


@pytest.mark.parametrize("cut", [beyond(2, -0.6, SOUTH), beyond(2, -0.5, 284)], ids=["a strip", "a needle"])
def test_strips_and_needles_have_a_price_before_they_are_narrow(cut):
    assert 0.05 < checked("box", [cut])[0].narrow < 1
