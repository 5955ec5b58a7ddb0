"""Work in a place with lowered capacity counts more against the limit, and only against the limit."""

import numpy as np
import pytest

from sectord.airspace.orders import Lowering, Place
from sectord.forecast.uncertainty import Uncertainty
from sectord.objective.prices import STRAIN
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from sectord.workload.score import score_window
from tests.builders import (
    airspace_of,
    box,
    busy_traffic,
    configuration_of,
    eastbound,
    hour,
    northbound,
    traffic_of,
)
from tests.schemes import minutes
from tests.searches import random_regions, search_of, space_of

HALVES = configuration_of(W=box(east=2), E=box(west=2))


def area(**bounds):
    return Place(area=(box(**bounds),))


def sectors_under(lowerings, *flights):
    demand = find_demand(traffic_of(*flights), airspace_of(), Settings().workload)
    return score_window(demand, airspace_of(), HALVES, Settings(), lowerings).sectors


@pytest.mark.parametrize(
    ("lowerings", "strains"),
    [
        ([Lowering(hour(), 0.5)], (150, 150)),
        ([Lowering(hour(), 0.5, area(east=1))], (75 + 22.5 + 15, 75)),
        ([Lowering(hour(), 0.5, area(west=1, east=3))], (75 + 22.5 + 15, 75 + 22.5 + 15)),
        ([Lowering(hour(), 0.5, area(lower=305))], (75, 75)),
        ([Lowering(minutes(20, 25), 0.25)], (75, 75 + 3 * 15)),
        (
            [Lowering(hour(), 0.5, area(east=2)), Lowering(hour(), 0.25, area(west=0.5, east=1.5))],
            (150 + 45, 75),
        ),
    ],
    ids=["everywhere", "at the entry", "around the wall", "above it", "for five minutes", "the lowest share"],
)
def test_a_crossing_counts_by_where_and_when_it_is(lowerings, strains):
    """In each half it is 45 s of monitoring, an entry and an exit."""
    sectors = sectors_under(lowerings, eastbound("A", 100.5)).values()
    assert [sector.workload for sector in sectors] == pytest.approx([75, 75])
    assert [sector.strain for sector in sectors] == pytest.approx(strains)
    assert [sector.limit for sector in sectors] == pytest.approx([2520 * 75 / each for each in strains])


def test_a_conflict_counts_where_it_is():
    meeting = eastbound("A", 100.5), northbound("B", 100.5, longitude=1)
    usual, lowered = (
        sectors_under(each, *meeting)["W"] for each in ([], [Lowering(hour(), 0.5, area(east=2))])
    )
    assert (usual.conflict, lowered.strain) == (60, pytest.approx(2 * usual.workload))


@pytest.mark.parametrize("lead", [None, 1200.0], ids=["certain", "a forecast"])
def test_the_search_counts_the_strain_that_the_polygons_have(lead):
    lowerings = [
        Lowering(minutes(70, 200), 0.6, area(west=1, east=3.2)),
        Lowering(minutes(0, 100), 0.25, area(west=2, east=2.6, lower=295)),
    ]
    uncertainty = lead and Uncertainty(Settings().uncertainty, lead=lead)
    search = search_of(busy_traffic((90, 90)), hours=2, uncertainty=uncertainty, lowerings=lowerings)
    space, verdicts, random = space_of(search), search.start.verdicts, np.random.default_rng(0)
    for _ in range(6):
        division = space.keep(map(space.of_cells, random_regions(space, 4, random)))
        sectors = verdicts.score(1, division).sectors.values()
        counted = [verdicts.pricing.figures(shape, 1)[STRAIN] for shape in division]
        assert counted == pytest.approx([sector.strain for sector in sectors], rel=0.06, abs=60)
        assert sum(counted) > 1.3 * sum(sector.workload for sector in sectors)
