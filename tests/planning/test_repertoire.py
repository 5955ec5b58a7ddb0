"""A plan keeps to the shapes that a centre knows, and says why wherever it does not."""

import pytest

from sectord.airspace.shapes import shape_id
from sectord.planning.planner import plan_windows
from sectord.planning.statistics import StepKind
from sectord.settings import Settings
from tests.builders import airspace_of, box, busy_traffic, configuration_of, hour

WHOLE = configuration_of(ALL=box()).sectors
HALVES = configuration_of(W=box(east=2), E=box(west=2)).sectors
LAYERS = {"upper": 315}, {"lower": 315}
WEST_IN_TWO = configuration_of(
    WL=box(east=2, **LAYERS[0]), WH=box(east=2, **LAYERS[1]), E=box(west=2)
).sectors
EAST_IN_TWO = configuration_of(
    W=box(east=2), EL=box(west=2, **LAYERS[0]), EH=box(west=2, **LAYERS[1])
).sectors
STRIPS = configuration_of(**{f"S{x}": box(west=x, east=x + 1) for x in range(4)}).sectors


def plan(flights_per_hour, *served, settings=None, **keywords):
    windows = [hour(number) for number in range(len(flights_per_hour))]
    settings = Settings(planner={"effort": 0.3}, **settings or {})
    traffic = busy_traffic(flights_per_hour)
    return plan_windows(traffic, airspace_of(), windows, settings, served=served, **keywords)


def ids(*groups):
    return {shape_id(volumes) for sectors in groups for volumes in sectors.values()}


def drawings(planned):
    return sum(tally.tries for kind, tally in planned.statistics.steps.items() if kind != StepKind.CHOICE)


def test_nothing_is_drawn_where_the_known_shapes_suffice():
    planned = plan((15, 50), WHOLE, HALVES)
    assert [ids(each.sectors) for each in planned.schedule] == [ids(WHOLE), ids(HALVES)]
    assert drawings(planned) == 0


def test_known_shapes_make_a_configuration_that_was_never_open():
    [configuration] = plan((60,), WEST_IN_TWO, EAST_IN_TWO, settings={"limits": {"min_sectors": 4}}).schedule
    assert ids(configuration.sectors) == ids(WEST_IN_TWO, EAST_IN_TWO) - ids(HALVES)


def test_an_overload_of_the_known_shapes_is_the_reason_for_new_ones():
    planned = plan((15, 60), WHOLE)
    assert not any(score.overloaded for score in planned.score.windows)
    assert planned.schedule.of(hour(1)).reason.endswith("since the known ones would be overloaded")


@pytest.mark.parametrize(("premium", "is_left"), [(48, True), (1000, False)])
def test_a_repertoire_is_left_where_it_costs_far_more(premium, is_left):
    first, *_ = plan((10, 10), STRIPS, settings={"weights": {"beyond_repertoire": premium}}).schedule
    assert ids(first.sectors) == ids(WHOLE if is_left else STRIPS)
    assert first.reason.endswith("since it would take 4 of the known ones") == is_left


def test_a_repertoire_is_left_for_balance_only_where_that_limit_is_set():
    uneven = configuration_of(W=box(east=0.9), E=box(west=0.9)).sectors
    limits = {"min_sectors": 2}
    [kept] = plan((32,), uneven, settings={"limits": limits}).schedule
    [left] = plan((32,), uneven, settings={"limits": limits | {"imbalance": 0.2}}).schedule
    assert (ids(kept.sectors), kept.misses) == (ids(uneven), ())
    assert left.reason.endswith("since the known ones would be out of balance")


def test_a_first_day_goes_on_drawing():
    assert drawings(plan((15, 50), WHOLE, HALVES, first_day=True)) > 0
