"""Every kind of step keeps the airspace filled, and minimizes the one price."""

from dataclasses import replace
from itertools import repeat

import numpy as np
import pytest

from sectord.airspace.faults import find_faults
from sectord.centre.load import with_centre
from sectord.objective.prices import PRICE
from sectord.planning.drawing.annealing import anneal_piece
from sectord.planning.drawing.combining import combine_piece
from sectord.planning.drawing.first_plan import first_rounds
from sectord.planning.drawing.regrouping import regroup_piece, run_of
from sectord.planning.drawing.rounds import Rounds
from sectord.planning.loads.verdicts import numbered
from sectord.planning.parameters import FLUID, LASTING, Ramp
from sectord.settings import Settings
from sectord.solver.rkl import rkl
from sectord.solver.starts import grow
from tests.builders import airspace_of, box, busy_traffic, eastbound, northbound, traffic_of
from tests.graph.builders import grid_blocks, write_blocks
from tests.searches import AIRSPACES, random_regions, read, search_of, space_of


def kept(search, day):
    return tuple(space_of(search).keep(division) for division in day)


@pytest.fixture
def on_blocks(tmp_path):
    def make(traffic, hours, **tables):
        tables["graph"] = {"blocks": write_blocks(tmp_path / "blocks.geojson", grid_blocks())}
        return search_of(traffic, with_centre(airspace_of(), Settings(**tables)), hours, **tables)

    return make


@pytest.mark.parametrize("name", [*AIRSPACES, "blocks"])
def test_no_step_leaves_a_gap_or_an_overlap(name, on_blocks):
    traffic, planner = busy_traffic((70, 150, 100)), {"effort": 0.05}
    if name == "blocks":
        search = on_blocks(traffic, 3, planner=planner)
    else:
        search = search_of(traffic, AIRSPACES[name], 3, planner=planner)
    search.run()
    changed = 0
    for parameters in (LASTING, FLUID):
        rounds = Rounds(search.situation, parameters, 0)
        for _, day in search.runner.draw(rounds.next(only_misses=False)):
            changed += day != search.day
            for division in kept(search, day):
                sectors = numbered([shape.volumes for shape in division])
                assert find_faults(sectors, space_of(search).airspace) == ()
    assert changed > 2


def test_annealing_with_no_heat_never_raises_the_price_of_the_day():
    search = search_of(busy_traffic((40, 45, 40)), hours=3, limits={"load": 1, "imbalance": 9})
    pricing, space = search.start.verdicts.pricing, space_of(search)
    frozen = replace(LASTING.polishing, moves=3, hot=Ramp(1e-9, 1e-9), cold=1e-9)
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
        parameters, randoms = replace(LASTING, regions_drawn=drawn), repeat(np.random.default_rng(seed))
        (regions, later), _ = next(first_rounds(search.situation, parameters, randoms, search.runner))
        assert regions == later
        return sum(pricing.figures(region, window)[PRICE] for region in regions for window in (0, 1))

    one, many = (sum(price_of_walls(drawn, seed) for seed in range(4)) for drawn in (1, 300))
    assert many < 0.95 * one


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

    day, *_ = regroup_piece(search.situation(), dict(enumerate(search.day)), np.random.default_rng(0))

    pricing = search.start.verdicts.pricing
    assert not pricing.cost(1, search.day[1]).meets_ranks
    assert day[0] == day[1]
    assert all(
        pricing.cost(window, division).meets_ranks for window, division in enumerate(kept(search, day))
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_price_that_rkl_gives_is_the_one_definition(on_blocks, seed):
    """Of random traffic, with and without misses, and beside a sector that stays as it is."""
    random = np.random.default_rng(seed)
    traffic = busy_traffic(random.integers(20, 130, 2), seed)
    search = on_blocks(traffic, 2, limits={"load": random.uniform(0.4, 1)})
    pricing, space = search.start.verdicts.pricing, space_of(search)
    [stays], [free] = read(search, box(east=1)), read(search, box(west=1))
    search.day = (tuple(sorted((stays, free))),) * 2
    blocks = space.blocks_under((free,), [0, 1], random)
    every = np.arange(len(blocks.partition))
    start = grow(blocks.edges, np.ones(len(every)), every, int(random.integers(2, 5)), random)
    run = run_of(search.situation(), {0: (free,), 1: (free,)}, blocks.points, blocks.edges, start)

    price, partition = rkl(run, start, random)

    def defined(partition):
        [shapes] = blocks.shapes(partition)
        return sum(pricing.cost(window, space.keep([stays, *shapes])).total for window in (0, 1))

    assert price == pytest.approx(defined(partition), rel=1e-9)
    assert price <= defined(start) * (1 + 1e-9)


def test_the_cp_loop_makes_a_sector_last_by_merging_its_neighbours(on_blocks):
    traffic = traffic_of(*(eastbound(f"F{n}", 1500 * n, level=210 + 10 * n) for n in range(4)))
    search = on_blocks(traffic, 2, limits={"min_sectors": 2})
    thirds = read(search, box(east=1), box(west=1, east=3), box(west=3))
    search.day = thirds, read(search, box(east=2), box(west=2))

    *_, day = combine_piece(search.situation(), {1: search.day[1]}, LASTING, np.random.default_rng(0))

    assert (len(day[1]), len(set(day[1]) & set(thirds))) == (2, 1)
