"""Every kind of step keeps the airspace filled, and minimizes the one price."""

from dataclasses import replace
from itertools import product, repeat

import numpy as np
import pytest

from sectord.airspace.faults import find_faults
from sectord.graph.centre import with_blocks
from sectord.objective.prices import PRICE
from sectord.planning.parameters import FLUID, Kind, Parameters
from sectord.planning.steps import covering
from sectord.planning.steps.annealing import anneal_piece
from sectord.planning.steps.choosing import choose_day
from sectord.planning.steps.covering import cover_piece
from sectord.planning.steps.first_plan import first_rounds
from sectord.planning.steps.picking import pick_step
from sectord.planning.steps.regrouping import regroup_piece
from sectord.planning.verdicts import numbered
from sectord.settings import Settings
from tests.builders import airspace_of, box, busy_traffic, eastbound, northbound, traffic_of
from tests.graph.builders import grid_blocks, write_blocks
from tests.searches import AIRSPACES, random_regions, search_of, space_of

USUAL = Parameters()


def read(search, *sectors):
    space = space_of(search)
    return space.keep(space.read([(volume,) for volume in sectors]))


def kept(search, day):
    return tuple(space_of(search).keep(division) for division in day)


@pytest.mark.parametrize("name", AIRSPACES)
def test_no_step_leaves_a_gap_or_an_overlap(name):
    search = search_of(busy_traffic((70, 150, 100)), AIRSPACES[name], 3, planner={"effort": 0.05})
    search.run()
    changed = 0
    for seed, kind in product(range(3), dict.fromkeys(USUAL.round + FLUID.round)):
        for day in pick_step(kind, search.situation(), USUAL, np.random.default_rng(seed)).run():
            changed += day != search.day
            for division in kept(search, day):
                assert find_faults(numbered([shape.volumes for shape in division]), AIRSPACES[name]) == ()
    assert changed > 2


def test_a_kind_that_is_given_no_piece_does_not_pass_for_another():
    situation = search_of(busy_traffic((70,))).situation()
    with pytest.raises(NotImplementedError, match="no piece for CHOICE"):
        pick_step(Kind.CHOICE, situation, USUAL, np.random.default_rng(0))


def test_annealing_with_no_heat_never_raises_the_price_of_the_day():
    search = search_of(busy_traffic((40, 45, 40)), hours=3, limits={"load": 1, "imbalance": 9})
    pricing, space = search.start.verdicts.pricing, space_of(search)
    frozen = replace(USUAL.polishing, moves=3, hot=(1e-9, 1e-9), cold=1e-9)
    gains = []
    for seed in range(30):
        random = np.random.default_rng(seed)
        search.day = kept(search, [map(space.of_cells, random_regions(space, 3, random)) for _ in range(3)])
        [day] = anneal_piece(search.situation(), {1: search.day[1], 2: search.day[2]}, frozen, random)
        gains.append(pricing.price(search.day) - pricing.price(kept(search, day)))
    assert min(gains) >= 0
    assert np.median(gains) > 0


def test_regions_are_the_best_of_several_drawings():
    traffic = busy_traffic((200, 200))
    at_one_level = replace(traffic, altitude=np.full_like(traffic.altitude, 30_000))  # or a level cut is free
    search = search_of(at_one_level, hours=2, planner={"effort": 0.1})
    pricing = search.start.verdicts.pricing

    def price_of_walls(drawn, seed):
        parameters, randoms = replace(USUAL, regions_drawn=drawn), repeat(np.random.default_rng(seed))
        [step] = next(first_rounds(search.situation, parameters, randoms))
        [(regions, later)] = step.run()
        assert regions == later
        return sum(pricing.figures(region, window)[PRICE] for region in regions for window in (0, 1))

    one, many = (sum(price_of_walls(drawn, seed) for seed in range(4)) for drawn in (1, 300))
    assert many < 0.95 * one


@pytest.fixture
def on_blocks(tmp_path):
    def make(traffic, hours, **tables):
        tables["graph"] = {"blocks": write_blocks(tmp_path / "blocks.geojson", grid_blocks())}
        return search_of(traffic, with_blocks(airspace_of(), Settings(**tables)), hours, **tables)

    return make


def test_rkl_finds_the_wall_that_carries_the_loads_of_two_windows(on_blocks):
    """By itself, either hour could also be divided at another meridian."""
    hours = [(0.5, 3.5), (0.5, 3.5), (1.5, 2.5), (1.5, 2.5)]
    flights = [
        northbound(
            f"F{n} {x} {part}",
            3600 * (part // 2) + 1250 * (part % 2) + 110 * n,
            x,
            210 + 10 * n + 60 * (part % 2),
        )
        for part, places in enumerate(hours)
        for x in places
        for n in range(11)
    ]
    search = on_blocks(traffic_of(*flights), 2, limits={"max_sectors": 2})
    search.day = (read(search, box(east=1), box(west=1)),) * 2

    day, *_ = regroup_piece(search.situation(), dict(enumerate(search.day)), USUAL, np.random.default_rng(0))

    pricing = search.start.verdicts.pricing
    assert not pricing.cost(1, search.day[1]).meets_ranks
    assert day[0] == day[1]
    assert all(
        pricing.cost(window, division).meets_ranks for window, division in enumerate(kept(search, day))
    )


def test_the_cp_loop_makes_a_sector_last_by_merging_its_neighbours():
    traffic = traffic_of(*(eastbound(f"F{n}", 1500 * n, level=210 + 10 * n) for n in range(4)))
    search = search_of(traffic, hours=2, limits={"min_sectors": 2})
    thirds = read(search, box(east=1), box(west=1, east=3), box(west=3))
    search.day = thirds, read(search, box(east=2), box(west=2))

    [day] = cover_piece(search.situation(), {1: search.day[1]}, USUAL, np.random.default_rng(0))

    assert (len(day[1]), len(set(day[1]) & set(thirds))) == (2, 1)


@pytest.mark.parametrize(("wall", "offered"), [(2, 1), (2.02, 0), (1.98, 0)])
def test_the_cp_loop_drops_a_cover_that_is_off_by_a_sliver(monkeypatch, wall, offered):
    search = search_of(traffic_of(eastbound("A", 0)))
    space = space_of(search)
    search.day = (read(search, box(east=2), box(west=2)),)
    [west], [east] = read(search, box(east=2)), read(search, box(west=wall))
    shapes = list(dict.fromkeys([*search.day[0], east]))
    monkeypatch.setattr(covering, "_candidates", lambda *_: shapes)
    monkeypatch.setattr(covering, "best_cover", lambda *_: [[shapes.index(west), shapes.index(east)]])

    days = list(cover_piece(search.situation(), {0: search.day[0]}, USUAL, np.random.default_rng(0)))

    assert [space.keep(day[0]) for day in days] == [search.day[0]] * offered


def test_a_day_whose_polygons_have_a_fault_falls_back_on_a_sound_one():
    search = search_of(traffic_of(eastbound("A", 0)))
    search.day = (read(search, box(east=2), box(west=2.02)),)

    search._verify()

    assert search.day == (read(search, box()),)


@pytest.mark.parametrize("seed", range(6))
def test_the_choice_of_the_day_is_the_cheapest_of_all(seed):
    limits = {"load": 1, "imbalance": 9, "min_open_minutes": 120}
    search = search_of(
        busy_traffic((20, 30, 25, 20), seed), hours=4, limits=limits, weights={"brief_sector": 9}
    )
    pricing, space, random = search.start.verdicts.pricing, space_of(search), np.random.default_rng(seed)
    divisions = [space.keep(map(space.of_cells, random_regions(space, n, random))) for n in (2, 2, 3, 3)]
    # Each window has its own favourites, so that it pays to change.
    for window, division in product(range(4), divisions):
        cost = pricing.cost(window, division)
        pricing.corrections[window, division] = cost._replace(price=random.uniform(0, 120))
    situation = replace(search.situation(), day=(divisions[0],) * 4, found=[divisions] * 4)

    [day] = choose_day(situation, USUAL)

    assert pricing.price(day) == pytest.approx(min(map(pricing.price, product(divisions, repeat=4))), abs=0.1)
