import pickle

import numpy as np
import pytest
import shapely

from sectord.airspace.faults import find_faults
from sectord.airspace.volumes import Volume
from sectord.centre.load import load_airspace
from sectord.errors import InputError, InputWarning
from sectord.graph.slivers import fit_blocks
from sectord.settings import Settings
from tests.builders import airspace_of, box, write_airspace
from tests.graph.builders import grid_blocks, write_blocks


@pytest.fixture
def load(tmp_path):
    def load(blocks, catalogue=None, **graph):
        graph["blocks"] = write_blocks(tmp_path / "blocks.geojson", blocks)
        if catalogue is not None:
            graph["catalogue"] = tmp_path / "catalogue.toml"
            graph["catalogue"].write_text(catalogue)
        return load_airspace(
            write_airspace(tmp_path / "airspace.geojson", airspace_of()), Settings(graph=graph)
        )

    return load


def touching(block_map):
    return {"-".join(sorted(block_map.names[block] for block in pair)) for pair in block_map.edges}


QUARTERS = {"NW": box(0, 0, 2, 1), "NE": box(2, 0, 4, 1), "SW": box(0, -1, 2, 0), "SE": box(2, -1, 4, 0)}


def test_blocks_touch_at_a_wall_or_a_floor_but_not_at_an_edge(load):
    airspace = pickle.loads(pickle.dumps(load(grid_blocks(2))))

    assert touching(airspace.blocks) == {"A1-A2", "B1-B2", "A1-B1", "A2-B2"}
    assert airspace.blocks.named() == {name: (volume,) for name, volume in grid_blocks(2).items()}


@pytest.mark.parametrize("growth", [-0.001, 0, 0.001])
def test_slivers_are_closed_without_making_new_neighbours(load, growth):
    random = np.random.default_rng(0)
    blocks = {}
    for name, volume in QUARTERS.items():
        corners = np.array(volume.polygon.buffer(growth, join_style="mitre").exterior.coords)[:-1]
        blocks[name] = Volume(shapely.Polygon(corners + random.uniform(-5e-4, 5e-4, corners.shape)), 200, 400)

    airspace = load(blocks)

    closed = airspace.blocks.named()
    assert not find_faults(closed, airspace)
    assert sum(volume.polygon.area for [volume] in closed.values()) == pytest.approx(8, abs=1e-5)
    assert all(closed[name][0].polygon.hausdorff_distance(QUARTERS[name].polygon) < 0.01 for name in blocks)
    assert touching(airspace.blocks) == {"NE-NW", "SE-SW", "NW-SW", "NE-SE"}


@pytest.mark.parametrize(
    ("east", "message"),
    [
        (box(west=2.02), "the blocks leave a gap near 0.00N 2.01E, from FL200 to FL400"),
        (box(west=1.98), "blocks 'W' and 'E' overlap near 0.00N 1.99E"),
        (box(west=2, east=4.2), "block 'E' reaches out of the airspace near 0.00N 4.10E"),
        (box(west=2, lower=250), "gap near 0.00N 3.00E, from FL200 to FL250"),
        (
            box(west=2, upper=450),
            "block 'E' reaches out of the airspace near 0.00N 3.00E, from FL400 to FL450",
        ),
    ],
)
def test_true_gaps_and_overlaps_are_refused_with_their_place(load, east, message):
    with pytest.raises(InputError, match=f"blocks.geojson: .*{message}"):
        load({"W": box(east=2), "E": east})


def test_the_width_of_a_sliver_is_a_setting(load):
    airspace = load({"W": box(east=2), "E": box(west=2.02)}, sliver_metres=2500)

    assert not find_faults(airspace.blocks.named(), airspace)


def test_a_block_in_pieces_is_refused(load):
    ends = Volume(shapely.MultiPolygon([box(east=1).polygon, box(west=3).polygon]), 200, 400)

    with pytest.raises(InputError, match="block 'ENDS' is in 2 pieces"):
        load({"ENDS": ends, "MIDDLE": box(west=1, east=3)})


@pytest.mark.parametrize(
    ("piece", "east"),
    [
        (box(west=3.9), (box(west=2, east=3.9),)),
        (box(west=3.5, lower=390), (box(west=2, east=3.5), box(west=3.5, upper=390))),
    ],
)
def test_a_small_detached_piece_goes_to_its_neighbour(piece, east):
    with pytest.warns(
        InputWarning, match=f"'WEST' is taken as part of 'EAST': FL{piece.lower:g} to FL400 near"
    ):
        block_map = fit_blocks({"WEST": (box(east=2), piece), "EAST": east}, airspace_of(), 500, "blocks")

    assert block_map.sizes.tolist() == pytest.approx([800, 800])


def test_a_catalogue_names_groups_of_blocks(load):
    airspace = load(QUARTERS, 'NORTH = ["NW", "NE"]\n"Süd 1" = ["SW", "SE"]')

    assert airspace.catalogue == {"NORTH": {0, 1}, "Süd 1": {2, 3}}


@pytest.mark.parametrize(
    ("catalogue", "message"),
    [
        ('X = ["NW", "N"]', "grouping 'X' names the block 'N', which"),
        ('X = ["NW", "SE"]', "grouping 'X' is not in one piece"),
        ('X = "NW"', "grouping 'X' must be a list of block names"),
        ("X = []", "grouping 'X' must be a list of block names"),
        ('X = ["NW", "NE"]\nY = ["NE", "NW"]', "grouping 'Y' has the same blocks as 'X'"),
        ('X = ["NW", "NE", "SW"]', "block 'SE' is in no grouping"),
        ('X = ["NW", "NE", "SW"]\nY = ["SW", "SE"]', "no choice of groupings holds every block once"),
        ('"" = ["NW"]', "grouping '' needs a name"),
        ("X: NW", "not valid TOML"),
    ],
)
def test_a_bad_catalogue_is_refused(load, catalogue, message):
    with pytest.raises(InputError, match=f"catalogue.toml: {message}"):
        load(QUARTERS, catalogue)
