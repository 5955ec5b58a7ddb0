import pytest
import shapely
from sectord.boundaries.shape_price import judge_shape
from sectord.graph.cells.ground import Ground
from sectord.graph.cells.pieces import cut_pieces, room_for_pieces
from sectord.graph.ranks import terms_of

from sectord.airspace.shapes import is_narrow
from sectord.airspace.volumes import Volume
from sectord.settings import Settings
from tests.builders import airspace_of, hour
from tests.trees import AIRSPACES, U_SHAPE, meridian, parallel, sectors_of, tree_of

TERMS = terms_of(Settings(), hour())


def judge(airspace, description):
    """The faults and the price of sector 0."""
    ground = Ground(airspace)
    tree = tree_of(ground, description)
    room = room_for_pieces(tree, ground.outline)
    pieces = room.pieces[: cut_pieces(tree, ground.outline, 1, room)]
    return judge_shape(room.edges, pieces, ground.outline.latitude, TERMS)


@pytest.mark.parametrize(
    ("airspace", "description", "faults"),
    [
        pytest.param("concave", meridian(2, 0, 1), 0, id="a wall up to the notch"),
        pytest.param("concave", parallel(0.5, 1, 0), 1, id="a wall across both arms"),
        pytest.param("holed", meridian(2, 0, 1), 0, id="a wall through the hole"),
        pytest.param("holed", meridian(1.8, 1, meridian(2.2, 0, 2)), 1, id="two walls through the hole"),
        pytest.param("box", meridian(1, 0, meridian(3, 1, 0)), 1, id="cells apart"),
        pytest.param(
            "box", meridian(2, parallel(0, 0, 1), parallel(0, 1, 0)), 1, id="cells corner to corner"
        ),
        pytest.param("box", ("FL", 305, 0, meridian(2, 0, 1)), 0, id="one cell on another"),
        pytest.param("box", meridian(5, 1, 0), 1, id="nothing inside the airspace"),
        pytest.param("box", meridian(2, 1, meridian(2, 2, meridian(2, 2, 0))), 0, id="a wall drawn thrice"),
        pytest.param("stepped", meridian(3, 0, 1), 0, id="across a step in the floor"),
    ],
)
def test_a_sector_in_pieces_is_a_fault(airspace, description, faults):
    assert judge(AIRSPACES[airspace], description)[0] == faults


def test_a_plain_sector_pays_only_for_its_corners():
    assert judge(airspace_of(), meridian(2, 0, 1)) == (0, 0)
    assert judge(airspace_of(), meridian(2, parallel(0, 0, 1), 2)) == (0, TERMS.corner)


def test_a_step_in_the_ceiling_pays_for_a_volume():
    _, price = judge(airspace_of(), ("FL", 305, 0, meridian(2, 0, 1)))
    assert price == TERMS.volume + TERMS.corner


@pytest.mark.parametrize(
    ("outline", "description"),
    [
        pytest.param(shapely.box(0, -1, 4, 1), meridian(0.3, 0, 1), id="18 NM wide"),
        pytest.param(U_SHAPE, parallel(-0.06, 1, 0), id="a neck of 3.6 NM under the notch"),
    ],
)
def test_what_the_polygons_would_call_narrow_has_that_price(outline, description):
    airspace = airspace_of(Volume(outline, 200, 400))
    ground = Ground(airspace)
    assert is_narrow(sectors_of(tree_of(ground, description), ground)["S0"][0], airspace)
    assert judge(airspace, description)[1] >= TERMS.narrow


@pytest.mark.parametrize(
    "description",
    [pytest.param(parallel(-0.6, 0, 1), id="a strip"), pytest.param(((0, -1), (4, 0), 1, 0), id="a needle")],
)
def test_strips_and_needles_have_a_price_before_they_are_narrow(description):
    assert 5 < judge(airspace_of(), description)[1] < TERMS.narrow
