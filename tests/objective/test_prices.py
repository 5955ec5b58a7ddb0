import numpy as np
import pytest

from sectord.objective.prices import FAULT_PRICE, price_of_brief_sectors, price_of_sectors, ranked
from sectord.objective.terms import TERMS
from sectord.settings import Settings
from tests.builders import box, eastbound, traffic_of
from tests.searches import search_of


def priced(*workloads, published=(), **tables):
    figures = np.array([(workload, workload, 0.0, 0.0, 0.0) for workload in workloads])
    terms = search_of(**tables).start.verdicts.terms[0]
    return price_of_sectors(figures, np.arange(len(figures)), terms, np.array(published, np.int64))


def test_imbalance_between_the_tolerances_is_priced_in_sectors_that_last():
    assert priced(1400, 2600) == pytest.approx((0, 0, 100 + 2 * 0.1 * 10))
    assert priced(1200, 2800)[1] == pytest.approx(2 * 100)


@pytest.mark.parametrize(
    "tables", [{"planner": {"fluid": True}}, {"graph": {"strict": True}}, {"limits": {"imbalance": 0.2}}]
)
def test_the_narrow_tolerance_binds_when_fluid_strict_or_set(tables):
    assert priced(1400, 2600, **tables)[1] == pytest.approx(2 * 200)


def test_a_published_configuration_has_the_wider_tolerance_and_a_quiet_one_none():
    assert priced(1400, 2600, published=(0, 1), planner={"fluid": True})[1] == 0
    assert priced(10, 1200)[1] == 0


@pytest.mark.parametrize(("fill", "extra"), [(0.9, 0), (0.95, 100), (1, 200)])
def test_a_sector_that_takes_over_from_published_ones_pays_for_the_headroom_that_it_lacks(fill, extra):
    full = fill * 0.7 * 3600
    assert priced(full, published=(7, 8))[2] == pytest.approx(50 + extra)
    assert priced(full, published=(7,))[2] == priced(full, published=(0, 8))[2] == priced(full)[2] == 50


def test_each_rank_outweighs_all_below_it():
    assert ranked(0.01, 0, 0) > ranked(0, 3600, 50_000)
    assert ranked(0, 0.01, 0) > ranked(0, 0, 50_000)


def test_a_greater_overload_is_always_dearer_but_never_as_dear_as_a_fault():
    prices = [ranked(10.0**power, 3600, 50_000) for power in range(12)]
    assert (np.diff([*prices, FAULT_PRICE]) > 0).all()


@pytest.mark.parametrize(
    ("counts", "brief"), [((1, 3, 3, 1), 0), ((1, 3, 2, 2), 1), ((1, 3, 1, 3), 2), ((3, 1, 1, 2), 0)]
)
def test_a_sector_that_closes_within_two_windows_is_brief(counts, brief):
    terms = np.zeros(4, TERMS)
    terms["start"], terms["matures"], terms["brief"] = range(4), range(2, 6), 1
    assert price_of_brief_sectors(np.array(counts), terms) == brief


def test_a_day_pays_for_each_shape_once_and_for_each_opening():
    free = dict.fromkeys(["sector_hour", "change", "corner"], 0)
    pricing = search_of(hours=3, weights=free).start.verdicts.pricing
    whole, halves = (
        pricing.space.keep(pricing.space.read(sectors))
        for sectors in ([(box(),)], [(box(east=2),), (box(west=2),)])
    )
    weights = Settings().weights
    assert pricing.price((halves, halves, halves)) == 2 * weights.new_shape + 2 * weights.opening
    assert pricing.price((halves, whole, halves)) == 3 * weights.new_shape + 5 * weights.opening


def test_a_fluid_day_pays_for_the_traffic_that_a_wall_passes_over():
    traffic = traffic_of(*(eastbound(f"F{n}", 3600 + 100 * n, level=210 + 10 * n) for n in range(8)))
    weights = {"flown_reentry": 0, "change": 0}
    pricing = search_of(traffic, hours=2, planner={"fluid": True}, weights=weights).start.verdicts.pricing
    old, new = (pricing.space.keep(pricing.space.read([(box(east=x),), (box(west=x),)])) for x in (2, 3))
    assert pricing.change(1, old, new) == pytest.approx(9 * 8 * 450 / 3600, rel=0.05)
