import networkx as nx
import numpy as np
import pytest
from sectord.boundaries.redraw import tree_of_partition
from sectord.graph.cells.blocks import cell_graph, divide_cells
from sectord.graph.cells.tree import leaves_of

from sectord.airspace.schedule import Configuration
from sectord.settings import Settings
from sectord.solver.exact.cost import workloads_of
from sectord.solver.exact.problem import Problem
from sectord.workload.score import score_window
from tests.builders import airspace_of, box, busy_traffic, hour
from tests.trees import meridian, parallel, scene_of, sectors_of, tree_of


@pytest.fixture(scope="module")
def halves():
    """West and east, with a wall that could be drawn further east, one across, and a level cut."""
    ground, demand, scene = scene_of(airspace_of(), busy_traffic())
    tree = tree_of(ground, meridian(2, 0, 1))
    candidates = meridian(3, 0, 0), parallel(0, 0, 0), ("FL", 305, 0, 0)
    cuts = np.array([tree_of(ground, cut)[0] for cut in candidates])
    blocks = divide_cells(tree, np.arange(2), cuts, ground.outline)
    graph = cell_graph(blocks, scene.tracks, ("",) * len(demand.passages), scene.terms, 0.0)
    return ground, demand, tree, blocks, graph


def test_blocks_touch_as_in_a_grid(halves):
    *_, graph = halves
    assert nx.is_isomorphic(nx.Graph(graph.edges.tolist()), nx.grid_graph([3, 2, 2]))
    assert sorted(np.bincount(graph.seam)) == [4, 4, 6, 6]


def test_the_graph_holds_the_workload_of_the_polygons(halves):
    ground, demand, tree, blocks, graph = halves
    score = score_window(demand, airspace_of(), Configuration(hour(), sectors_of(tree, ground)), Settings())
    total = sum(sector.workload for sector in score.sectors.values())
    assert workloads_of(Problem(graph, 2, Settings()), blocks.partition).sum() == pytest.approx(
        total, rel=0.005
    )


def test_an_unchanged_partition_gives_the_same_walls(halves):
    ground, _, tree, blocks, _ = halves
    assert sectors_of(tree_of_partition(blocks, blocks.partition), ground) == sectors_of(tree, ground)


def test_a_moved_wall_takes_the_place_of_the_old_one(halves):
    ground, _, _, blocks, _ = halves
    partition = np.zeros_like(blocks.partition)
    partition[blocks.pieces["sector"]] = blocks.pieces["x"] > 60
    moved = tree_of_partition(blocks, partition)
    assert len(leaves_of(moved)) == 2
    assert sectors_of(moved, ground) == {"S0": (box(east=3),), "S1": (box(west=3),)}
