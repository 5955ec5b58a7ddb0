import pytest
import shapely

from sectord.airspace.faults import count_pieces, find_faults, find_window_faults
from sectord.airspace.volumes import Volume
from sectord.windows import Window
from tests.builders import NOON, airspace_of, box, configuration_of, hour


def faults_of(**sectors):
    return find_faults(configuration_of(**sectors).sectors, airspace_of())


@pytest.mark.parametrize("wall", [2, 2.0009, 1.9991])
def test_a_sliver_under_a_hundred_metres_is_no_fault(wall):
    assert faults_of(W=box(east=2), E=box(west=wall)) == ()


def test_a_gap_is_placed():
    (fault,) = faults_of(W=box(east=2), E=box(west=2.0011))
    assert fault == "there is a gap near 0.00N 2.00E, from FL200 to FL400"


def test_an_overlap_names_both_sectors():
    (fault,) = faults_of(W=box(east=2), E=box(west=1.9989))
    assert fault == "W and E overlap near 0.00N 2.00E, from FL200 to FL400"


def test_levels_can_be_left_out_or_exceeded():
    gap, excess = faults_of(LOW=box(upper=300), HIGH=box(lower=310, upper=450))
    assert gap.startswith("there is a gap")
    assert gap.endswith("from FL300 to FL310")
    assert excess.startswith("a sector reaches out")
    assert excess.endswith("from FL400 to FL450")


def test_a_polygon_that_crosses_itself_is_a_fault_and_no_crash():
    bow_tie = Volume(shapely.Polygon([(0, -1), (4, 1), (4, -1), (0, 1)]), 200, 400)
    assert faults_of(X=bow_tie)[0].startswith("sector X has an invalid polygon: Self-intersection")


@pytest.mark.parametrize(
    ("other", "pieces"),
    [
        pytest.param(box(west=2, upper=300), 1, id="a shared wall"),
        pytest.param(box(west=2.000005, upper=300), 1, id="a wall with rounding in it"),
        pytest.param(box(west=1, lower=300), 1, id="a floor on the ceiling"),
        pytest.param(box(west=2, lower=300), 2, id="only an edge"),
        pytest.param(box(west=2, south=1, north=2, upper=300), 2, id="only a corner"),
        pytest.param(box(east=2, lower=310), 2, id="levels between"),
    ],
)
def test_what_joins_two_volumes(other, pieces):
    assert count_pieces((box(east=2, upper=300), other)) == pieces


def test_windows_must_follow_on():
    assert find_window_faults([hour(0), hour(1)]) == ()
    assert "none covers 2024-06-01T13:00:00Z to" in find_window_faults([hour(0), hour(2)])[0]
    assert "two cover 2024-06-01T12:30:00Z to" in find_window_faults([hour(0), hour(0.5)])[0]
    assert "run beyond" in find_window_faults([hour(0)], Window(NOON, NOON + 1800))[0]
