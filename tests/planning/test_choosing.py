"""The choice among shapes that were drawn apart."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from sectord.airspace.faults import find_faults
from sectord.planning.loads.choosing import Offer
from sectord.planning.loads.verdicts import numbered
from tests.builders import box, busy_traffic, eastbound, traffic_of
from tests.searches import AIRSPACES, random_regions, read, search_of, space_of


def covers_among(shapes, airspace, most):
    """By the true geometry."""
    groups = (group for count in range(1, most + 1) for group in combinations(sorted(shapes), count))
    return [each for each in groups if not find_faults(numbered([s.volumes for s in each]), airspace)]


@pytest.mark.parametrize("name", AIRSPACES)
def test_blocks_tell_which_shapes_fit_together(name):
    space, random = space_of(search_of(airspace=AIRSPACES[name])), np.random.default_rng(1)
    drawn = [space.keep(map(space.of_cells, random_regions(space, n, random))) for n in (1, 2, 2, 3, 3, 3)]
    shapes = sorted({s for division in drawn for s in division if s.volumes and not s.form.faults})
    members = dict(zip(shapes, space.blocks_in(shapes, drawn[:1]), strict=True))

    groups = (group for count in (1, 2, 3) for group in combinations(shapes, count))
    fitting = [group for group in groups if (sum(members[shape].astype(int) for shape in group) == 1).all()]

    assert fitting == covers_among(shapes, AIRSPACES[name], 3)
    assert len(fitting) > 2


@pytest.mark.parametrize(("wall", "fills"), [(2, True), (2.02, False), (1.98, False)])
def test_sectors_that_are_off_by_a_sliver_do_not_fill_the_airspace(wall, fills):
    search = search_of(traffic_of(eastbound("A", 0)))
    verdicts, division = search.start.verdicts, read(search, box(east=2), box(west=wall))
    assert (verdicts.fills(0, division), verdicts.pricing.cost(0, division).is_faulty) == (fills, not fills)


def test_a_day_whose_polygons_have_a_fault_falls_back_on_a_sound_one():
    search = search_of(traffic_of(eastbound("A", 0)))
    search.day = (read(search, box(east=2), box(west=2.02)),)

    search.verify()

    assert search.day == (read(search, box()),)


@pytest.mark.parametrize("seed", range(6))
def test_the_choice_of_the_day_is_the_cheapest_of_all(seed):
    """With no price on moved traffic, which the model only estimates."""
    limits = {"load": 1, "imbalance": 9, "min_open_minutes": 120}
    weights = {"brief_sector": 9, "moved_hour": 0, "flown_reentry": 0, "new_shape": 20}
    search = search_of(busy_traffic((20, 30, 25), seed), hours=3, limits=limits, weights=weights)
    pricing, random = search.start.verdicts.pricing, np.random.default_rng(seed)
    halves = [box(east=2), box(west=2)]
    quarters = [
        box(west=x, east=x + 2, **levels) for x in (0, 2) for levels in ({"upper": 305}, {"lower": 305})
    ]
    shapes = [shape for volume in (box(), *halves, *quarters) for shape in read(search, volume)]
    # Each window has its own favourites, so that it pays to change.
    for window, shape in product(range(3), shapes):
        *loads, _, leeway = pricing.figures(shape, window)
        shape.figures[window] = *loads, random.uniform(0, 400) * len(shape.volumes), leeway
    covers = covers_among(shapes, AIRSPACES["box"], 4)
    pricing = replace(pricing, corrections={}, _costs={})
    start = (max(covers, key=len),) * 3

    [chosen] = Offer(pricing, start, dict.fromkeys(range(3), shapes), effort=5).best(start)

    least = min(map(pricing.price, product(covers, repeat=3)))
    assert pricing.price(tuple(chosen.values())) == pytest.approx(least, abs=0.1)
    assert least < pricing.price(start)
