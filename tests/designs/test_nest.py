import pytest
import shapely

from sectord.airspace.read import read_blocks
from sectord.airspace.shapes import is_same_shape
from sectord.airspace.volumes import Volume
from sectord.designs.nest import nest_files
from tests.builders import airspace_of, box


@pytest.mark.parametrize("west", [0, 178])
def test_blocks_read_back_with_a_hole_and_across_the_meridian(tmp_path, west):
    whole, core = box(west, -1, west + 4, 1), box(west + 1, -0.5, west + 1.5, 0.5, upper=300)
    ring = Volume(shapely.difference(whole.polygon, core.polygon), 200, 300)
    blocks = {"CORE": (core,), "Ring é": (ring,), "TOP": (Volume(whole.polygon, 300, 400),)}
    for ending, text in nest_files("TEST", blocks, {"ALL": [*blocks]}, {"1A": ["ALL"]}).items():
        (tmp_path / f"design{ending}").write_text(text, "utf-8")
    read = read_blocks(tmp_path / "design.gar", airspace=airspace_of(whole))
    assert [*read] == [*blocks]
    assert all(is_same_shape(read[name], own) for name, own in blocks.items())
