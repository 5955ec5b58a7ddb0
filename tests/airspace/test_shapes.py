import pytest
import shapely

from sectord.airspace.shapes import count_corners, is_narrow
from sectord.airspace.volumes import Volume
from tests.builders import airspace_of, box


def dumbbell(neck_nm):
    neck = shapely.box(1, 0, 3, neck_nm / 60)
    return Volume(shapely.union_all([box(east=1).polygon, neck, box(west=3).polygon]), 200, 400)


@pytest.mark.parametrize(
    ("volume", "narrow"),
    [
        (box(upper=209), True),
        (box(upper=210), False),
        (box(east=19 / 60), True),
        (box(east=21 / 60), False),
        (dumbbell(4), True),
        (dumbbell(6), False),
    ],
)
def test_thin_small_and_pinched_volumes_are_narrow(volume, narrow):
    assert is_narrow(volume, airspace_of()) is narrow


def test_at_sixty_north_a_degree_of_longitude_is_thirty_miles():
    half_a_degree = box(east=0.5, south=59, north=61)
    assert is_narrow(half_a_degree, airspace_of(half_a_degree))


def test_a_neck_that_the_airspace_forces_is_not_narrow():
    assert not is_narrow(dumbbell(4), airspace_of(dumbbell(4)))


def test_only_corners_off_the_outline_count_and_each_volume_counts_its_own():
    corner = box(east=2, north=0)
    rest = Volume(box().polygon.difference(corner.polygon).segmentize(0.5), 200, 400)
    assert count_corners([box(east=2), box(west=2)], airspace_of()) == 0
    assert count_corners([corner, rest], airspace_of()) == 2
