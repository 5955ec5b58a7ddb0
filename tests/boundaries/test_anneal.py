import numpy as np
import pytest
from sectord.boundaries.anneal import Cooling, anneal
from sectord.boundaries.first_cuts import cut_afresh
from sectord.boundaries.vary import recut
from sectord.graph.cells.trace import trace_all
from sectord.graph.cells.tree import ROOT, count_sectors, leaves_of, one_cell
from sectord.graph.itineraries import Itineraries
from sectord.graph.ties import Neighbour, Surroundings

from sectord.airspace.schedule import Configuration
from sectord.planning.pricing import price_of_score
from sectord.settings import Settings
from sectord.workload.score import score_window
from tests.builders import airspace_of, busy_traffic, eastbound, hour, traffic_of
from tests.trees import AIRSPACES, meridian, scene_of, sectors_of, tree_of

WARM, STILL = Cooling(4000, 5.0, 0.3), Cooling(0, 1.0, 1.0)


def ties_of(tree, scene, before=None):
    def itineraries(each):
        return Itineraries(*trace_all(each, scene.tracks), count_sectors(each))

    neighbours = [] if before is None else [Neighbour(itineraries(before), "before", 0.002)]
    return Surroundings(hour(), neighbours, 3.0 * len(neighbours)).tie(itineraries(tree))


def score_of(tree, ground, demand):
    return score_window(demand, ground.airspace, Configuration(hour(), sectors_of(tree, ground)), Settings())


def test_a_wall_across_a_flow_is_turned_to_run_along_it():
    flights = [eastbound(f"F{i}", 40 * i, 0.5 - i % 2, 240 + 10 * (i % 15)) for i in range(44)]
    ground, demand, scene = scene_of(airspace_of(), traffic_of(*flights))
    across = tree_of(ground, meridian(2, 0, 1))
    turned = anneal(across, scene, ties_of(across, scene), WARM, 0).tree
    assert [score_of(tree, ground, demand).handoffs for tree in (across, turned)] == [44, 0]


@pytest.mark.parametrize("name", AIRSPACES)
@pytest.mark.parametrize("seed", range(3))
def test_the_running_account_ends_at_what_a_fresh_one_says(name, seed):
    _, _, scene = scene_of(AIRSPACES[name], busy_traffic((150,), seed))
    start, before = (cut_afresh(one_cell(), ROOT, np.arange(5), scene, 100 * seed + n) for n in (0, 50))
    ties = ties_of(start, scene, before)
    annealed = anneal(start, scene, ties, WARM, seed)
    fresh = anneal(annealed.tree, scene, ties, STILL, 0)
    assert (annealed.price, annealed.workload) == pytest.approx((fresh.price, fresh.workload))
    assert annealed.price <= anneal(start, scene, ties, STILL, 0).price


@pytest.mark.parametrize("name", AIRSPACES)
def test_the_polygons_of_an_annealed_tree_are_sound_and_cost_no_more_than_it_says(name):
    ground, demand, scene = scene_of(AIRSPACES[name], busy_traffic((100,)))
    starts = [cut_afresh(one_cell(), ROOT, np.arange(5), scene, 10 * seed) for seed in range(4)]
    results = [anneal(start, scene, ties_of(start, scene), WARM, 0) for start in starts]
    annealed = min(results, key=lambda result: result.price)
    score = score_of(annealed.tree, ground, demand)
    assert (score.faults, score.narrow) == ((), 0)
    assert annealed.workload == pytest.approx(sum(s.workload for s in score.sectors.values()), rel=0.005)
    assert price_of_score(score, Settings()) <= annealed.price + 2


def test_nothing_outside_the_focus_moves():
    ground, _, scene = scene_of(airspace_of(), busy_traffic())
    start = tree_of(ground, meridian(1, 0, meridian(1.5, 1, 2)))
    focused = anneal(start, scene, ties_of(start, scene), WARM, 0, focus=int(start["high"][ROOT])).tree
    west = sectors_of(start, ground)["S0"]
    assert set(sectors_of(focused, ground).values()) & set(sectors_of(start, ground).values()) == {west}


@pytest.mark.parametrize("change", [-1, 0, 1])
def test_a_recut_leaves_sectors_numbered_without_a_gap(change):
    _, _, scene = scene_of(airspace_of(), busy_traffic())
    tree = cut_afresh(one_cell(), ROOT, np.arange(8), scene, 0)
    for seed in range(10):
        changed, _ = recut(tree, change, scene, np.random.default_rng(seed))
        assert sorted(changed["sector"][leaves_of(changed)]) == list(range(8 + change))
