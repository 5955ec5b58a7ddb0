import numpy as np
import pytest
import shapely

from sectord.airspace.volumes import Volume
from sectord.views.projection import Projection
from tests.builders import airspace_of, box


def size_of(volume):
    return np.ptp(Projection(airspace_of(volume)).volume(volume)["rings"][0], axis=0)


def test_the_unit_is_the_nautical_mile():
    assert size_of(box()) == pytest.approx([240, 120], rel=0.01)


def test_proportions_are_true_far_from_the_equator():
    assert size_of(box(west=0, east=2, south=59.5, north=60.5)) == pytest.approx([60, 60], rel=0.02)


def test_an_airspace_across_the_180th_meridian_is_one_piece():
    volume = box(west=178, east=182)
    assert size_of(volume) == pytest.approx([240, 120], rel=0.01)
    names = [line["name"] for line in Projection(airspace_of(volume)).graticule()]
    assert {"179°E", "179°W", "1°S", "0°", "1°N"} <= set(names)


def test_a_label_lies_in_its_volume_though_the_centroid_does_not():
    ring = Volume(shapely.box(0, -2, 4, 2) - shapely.box(1, -1, 3, 1), 200, 400)
    drawn = Projection(airspace_of(ring)).volume(ring)
    outer, hole = drawn["rings"]
    assert shapely.Polygon(outer, [hole]).contains(shapely.Point(drawn["label"]))
