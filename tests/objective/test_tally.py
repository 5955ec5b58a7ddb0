"""The sample's figures are held to the scorer's, which are held to the referee's."""

import numpy as np
import pytest

from sectord.forecast.uncertainty import Uncertainty
from sectord.objective.prices import PRICE
from sectord.objective.sample import narrowed, words_needed
from sectord.objective.tally import tally
from sectord.settings import Settings
from tests.builders import box, busy_traffic, eastbound, flight, traffic_of
from tests.searches import AIRSPACES, random_regions, search_of, space_of

COUNTING = {"handoff": 1, "violation": 1000, "overload": 0}


def figures(traffic, *sectors, **tables):
    """The workload, overload, handoffs and violations of each sector."""
    pricing = search_of(traffic, weights=COUNTING, **tables).start.verdicts.pricing
    rows = [pricing.figures(shape, 0) for shape in pricing.space.read(sectors)]
    return [(workload, overload, price % 1000, price // 1000) for workload, _, overload, price, _ in rows]


@pytest.mark.parametrize("name", AIRSPACES)
@pytest.mark.parametrize("lead", [None, 1200.0], ids=["certain", "a forecast"])
def test_random_sectors_have_the_figures_of_their_polygons(name, lead):
    uncertainty = lead and Uncertainty(Settings().uncertainty, lead=lead)
    search = search_of(busy_traffic((90, 90)), AIRSPACES[name], 2, uncertainty, weights=COUNTING)
    space, verdicts, random = space_of(search), search.start.verdicts, np.random.default_rng(0)
    counted, true = np.zeros(2), np.zeros(2)
    for _ in range(8):
        division = space.keep(map(space.of_cells, random_regions(space, 4, random)))
        if all(shape.volumes for shape in division):
            score = verdicts.score(1, division)
            workloads, _, _, prices, _ = np.array([verdicts.pricing.figures(s, 1) for s in division]).T
            assert workloads == pytest.approx([s.workload for s in score.sectors.values()], rel=0.03, abs=35)
            counted += (prices % 1000).sum(), (prices // 1000).sum()
            true += score.handoffs, len(score.violations)
    assert true.min() > 20
    if lead is None:
        assert counted[0] == pytest.approx(true[0], rel=0.02)
        assert counted[1] == pytest.approx(true[1], rel=0.15)


def test_a_crossing_is_monitoring_an_entry_and_an_exit():
    west, east = figures(traffic_of(eastbound("A", 100)), (box(east=1),), (box(west=1),))
    assert west == pytest.approx((450 / 20 + 30, 0, 0, 0), abs=0.3)
    assert east == pytest.approx((1350 / 20 + 30, 0, 1, 0), abs=0.3)


@pytest.mark.parametrize(("seconds", "violations"), [(2, 1), (54, 1), (66, 0)])
def test_a_short_visit_is_a_violation(seconds, violations):
    edge = round(seconds / 450 * 240) / 240
    assert figures(traffic_of(eastbound("A", 101)), (box(east=edge),))[0][3] == violations


def test_a_re_entry_is_a_violation_however_many_words_lie_between():
    there_and_back = flight("A", (0, 0.5, 0, 300), (1350, 3.5, 0, 300), (2700, 0.5, 0.1, 300))
    west, east = figures(traffic_of(there_and_back, eastbound("B")), (box(east=1),), (box(west=1),))
    assert (west[2:], east[2:]) == ((1, 1), (2, 0))


def test_straying_over_a_level_cut_between_two_points_is_not_missed():
    points = (0, 0.5, 0, 300), (600, 1.5, 0, 300), (601, 1.5, 0, 306), (602, 1.5, 0, 300), (1200, 2.5, 0, 300)
    below, above = figures(traffic_of(flight("A", *points)), (box(upper=305),), (box(lower=305),))
    assert (below[2:], above[2:]) == ((1, 1), (1, 1))


@pytest.mark.parametrize("lead", [None, 0.0], ids=["certain", "a forecast"])
def test_a_spike_into_the_airspace_between_two_points_has_the_violations_of_its_track(lead):
    points = (0, 0.5, 0, 100), (600, 1.5, 0, 100), (609, 1.5, 0, 370), (618, 1.5, 0, 100), (1200, 2.5, 0, 100)
    uncertainty = None if lead is None else Uncertainty(Settings().uncertainty, lead=lead)
    search = search_of(traffic_of(flight("A", *points)), uncertainty=uncertainty, weights=COUNTING)
    verdicts, space = search.start.verdicts, space_of(search)
    division = space.keep(space.read([(box(upper=305),), (box(lower=305),)]))
    assert len(verdicts.score(0, division).violations) == 4
    assert divmod(sum(verdicts.pricing.figures(shape, 0)[PRICE] for shape in division), 1000) == (4, 2)


def test_a_flight_right_on_a_level_cut_is_above_it():
    below, above = figures(traffic_of(eastbound("A", level=305)), (box(upper=305),), (box(lower=305),))
    assert (below[0], above[0]) == (0, pytest.approx(120, abs=0.3))


def test_too_many_aircraft_at_once_are_an_overload():
    convoy = traffic_of(*(eastbound(f"F{n}", 10 * n, level=210 + 10 * n) for n in range(6)))
    overloads = [figures(convoy, (box(),), limits={"occupancy": most})[0][1] for most in (5, 6)]
    assert overloads[0] >= 60
    assert overloads[1] == 0


def test_the_words_that_a_region_needs_give_the_same_figures_within_it():
    search = search_of(busy_traffic((120,)))
    space, terms = space_of(search), search.start.verdicts.terms[0]
    region, part = (space.points_in(s, 0) for s in space.read([(box(east=2),), (box(east=1.5, upper=305),)]))
    kept, scratch = words_needed(space.samples[0], region), np.zeros(1000, np.int64)

    assert kept.mean() < 0.7
    assert tally(narrowed(space.samples[0], kept), 0, terms, part[kept], scratch) == tally(
        space.samples[0], 0, terms, part, scratch
    )
