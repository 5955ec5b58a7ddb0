import re
from dataclasses import replace
from itertools import pairwise

import pytest

import sectord
from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule
from sectord.airspace.steadiness import shape_ids
from sectord.errors import NoAnswerError
from sectord.planning.planner import plan_windows
from sectord.settings import Settings
from sectord.windows import windows_between
from tests.builders import (
    NOON,
    airspace_of,
    box,
    busy_traffic,
    configuration_of,
    eastbound,
    flight,
    hour,
    traffic_of,
)
from tests.searches import AIRSPACES

HILL = busy_traffic((8, 15, 80, 8))
HOURS = [hour(number) for number in range(5)]


def plan(traffic=HILL, windows=HOURS, airspace=AIRSPACES["box"], settings=None, **keywords):
    tables = {"planner": {}} | (settings or {})
    tables["planner"] = {"effort": 0.1} | tables["planner"]
    return plan_windows(traffic, airspace, windows, Settings(**tables), **keywords)


def counts(planned):
    return [len(configuration.sectors) for configuration in planned.schedule]


def assert_sound(planned, imbalance=0.35):
    for score in planned.score.windows:
        assert (score.faults, score.overloaded, score.narrow) == ((), [], 0)
        assert score.peak_occupancy <= 18
        assert score.imbalance <= imbalance or score.peak_load < 0.35


@pytest.fixture(scope="module")
def hill():
    return plan()


@pytest.mark.parametrize("name", AIRSPACES)
def test_sectors_open_and_close_with_demand(name):
    planned = plan(airspace=AIRSPACES[name])
    assert_sound(planned)
    first, _, peak, _, last = counts(planned)
    assert 1 == first == last < peak


def test_a_sector_keeps_its_name_while_it_lasts(hill):
    for before, after in pairwise(set(configuration.sectors) for configuration in hill.schedule):
        assert before <= after or after <= before


def test_each_change_has_a_reason(hill):
    first, _, opening, _, closing = (configuration.reason for configuration in hill.schedule)
    assert first == ""
    assert re.fullmatch(r"split S\d (at FL\d+5|by a wall) to open S.*: load of S\d would be \d+ %", opening)
    assert re.match(r"merge S\d into S\d", closing)


def test_the_number_of_cores_has_no_say(hill):
    assert [plan(settings={"planner": {"threads": n}}).schedule for n in (1, 5)] == [hill.schedule] * 2


def test_another_seed_gives_another_schedule(hill):
    assert plan(seed=1).schedule != hill.schedule


@pytest.mark.parametrize("traffic", [traffic_of(), traffic_of(eastbound("A"))], ids=["none", "one flight"])
def test_a_quiet_window_has_one_sector(traffic):
    planned = plan(traffic)
    assert_sound(planned)
    assert [list(configuration.sectors) for configuration in planned.schedule] == [["S1"]] * 5


def test_sectors_that_stay_open_without_traffic_stay_as_they_are():
    planned = plan(traffic_of(), settings={"limits": {"min_sectors": 3}})
    assert_sound(planned)
    assert all(c.sectors == planned.schedule.configurations[0].sectors for c in planned.schedule)
    assert counts(planned) == [3] * 5


def test_the_occupancy_limit_opens_sectors_that_load_alone_would_not():
    convoy = traffic_of(*(eastbound(f"F{i}", 10 * i, 0.7 * (i % 3 - 1), 220 + 10 * i) for i in range(12)))
    assert counts(plan(convoy, HOURS[:1])) == [1]
    limited = plan(convoy, HOURS[:1], settings={"limits": {"occupancy": 5}})
    assert counts(limited) == [3]
    assert limited.score.windows[0].peak_occupancy <= 5


@pytest.mark.slow
def test_no_sector_opens_for_less_than_the_least_time():
    """Thirteen flights enter within a quarter of an hour: too many for one sector, but only then."""
    rush = traffic_of(*(eastbound(f"F{i}", 5400 + 10 * i, 0.5 - i % 2, 220 + 10 * i) for i in range(13)))
    quarters = windows_between(NOON, NOON + 10800, 15)

    def quarters_with_two(minutes):
        limits = {"min_open_minutes": minutes}
        return sum(
            n > 1 for n in counts(plan(rush, quarters, settings={"limits": limits, "planner": {"effort": 1}}))
        )

    assert 0 < quarters_with_two(0) < 4 <= quarters_with_two(60)


def test_too_few_positions_give_the_best_plan_there_is_and_say_so():
    planned = plan(orders={hour(2): Order(positions=2)})
    assert counts(planned)[2] == 2
    assert planned.score.windows[2].imbalance <= 0.2
    assert re.fullmatch(
        r"load of S\d is [\d.]+ %, over 70 %: all 2 positions are in use",
        planned.schedule.of(hour(2)).misses[0],
    )


def test_a_miss_at_the_most_sectors_names_the_setting():
    planned = plan(settings={"limits": {"max_sectors": 2}})
    assert planned.schedule.of(hour(2)).misses[0].endswith(": limits.max_sectors is 2")


def test_a_pinned_count_and_locked_sectors_are_kept():
    locked = configuration_of(WEST=box(east=1), EAST=box(west=1)).sectors
    planned = plan(orders={hour(0): Order(pinned=4), hour(3): Order(locked=locked)})
    assert counts(planned)[0] == 4
    assert planned.schedule.of(hour(3)).sectors == locked


def test_a_fault_is_never_published():
    with pytest.raises(NoAnswerError):
        plan(orders={hour(0): Order(locked={"HALF": (box(east=2),)})})


def test_an_airspace_that_is_narrow_itself_is_still_planned():
    planned = plan(airspace=airspace_of(box(south=-0.1, north=0.1)))
    assert [(score.faults, score.overloaded) for score in planned.score.windows] == [((), [])] * 5


def test_layers_that_barely_overlap_are_one_sector_at_night():
    staircase = airspace_of(box(east=2, upper=300), box(west=1.5, east=3.5, lower=300))
    assert counts(plan(traffic_of(), airspace=staircase)) == [1] * 5


def test_no_weight_outranks_balance():
    assert_sound(plan(settings={"weights": {"violation": 1000, "sector_hour": 1000}}))


def test_a_merge_that_the_positions_force_says_so():
    planned = plan(orders={hour(3): Order(positions=1)}, traffic=busy_traffic((0, 0, 80, 80)))
    assert planned.schedule.of(hour(3)).reason.endswith("positions are down to 1")


def test_new_names_for_the_same_sectors_are_no_split_or_merge():
    orders = {hour(n): Order(locked={name: (box(),)}) for n, name in enumerate("AB")}
    assert plan(windows=HOURS[:2], orders=orders).schedule.of(hour(1)).reason == "rename A to B"


def test_a_search_that_is_stopped_at_once_still_gives_a_whole_schedule():
    planned = plan(stop=lambda: True)
    assert planned.stopped
    assert [score.faults for score in planned.score.windows] == [()] * 5


def test_progress_rises_to_the_end():
    shares = []
    plan(progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_the_statistics_count_each_kind_of_step(hill):
    tries = {kind: tally["tries"] > 0 for kind, tally in hill.statistics.as_json().items()}
    taken = dict.fromkeys(["choice", "first plan", "polishing", "redrawing"], True)
    assert tries == taken | {"CP loop": False, "RKL": False}


def test_a_cold_window_does_not_depend_on_the_others():
    together, alone = (plan(windows=w, cold=True).schedule.of(hour(2)) for w in (HOURS, [hour(2)]))
    assert set(together.sectors.values()) == set(alone.sectors.values())


class TestSectorsThatLast:
    STEADY = busy_traffic((75,) * 5)

    @pytest.fixture(scope="class")
    @classmethod
    def lasting(cls):
        return plan(cls.STEADY, settings={"planner": {"effort": 0.5}})

    def test_they_have_fewer_shapes_than_a_fluid_plan(self, lasting):
        fluid = plan(self.STEADY, settings={"planner": {"effort": 0.5, "fluid": True}})
        assert_sound(lasting)
        assert_sound(fluid, imbalance=0.2)
        assert lasting.score.steadiness.shapes < fluid.score.steadiness.shapes

    def test_a_tolerance_that_the_user_has_set_binds(self):
        assert_sound(plan(self.STEADY, settings={"limits": {"imbalance": 0.1}}), imbalance=0.1)

    def test_known_shapes_come_back_under_their_ids(self, lasting):
        known = [configuration.sectors for configuration in lasting.schedule]
        ids = {name for each in shape_ids(lasting.schedule) for name in each.values()}
        again = [
            name
            for each in shape_ids(plan(self.STEADY, served=known, seed=1).schedule)
            for name in each.values()
        ]
        assert sum(name in ids for name in again) >= len(again) / 2

    def test_nothing_is_redrawn_to_save_one_violation(self):
        flights = [eastbound(f"F{i}", 75 * i, 0.5 - i % 2, 240 + 10 * (i % 15)) for i in range(36)]
        clipping = flight("X", (0, 1, 0.9, 220), (420, 1, -0.02, 220))
        before = configuration_of(hour(-1), NORTH=box(south=0), SOUTH=box(north=0))
        planned = plan(traffic_of(*flights, clipping), HOURS[:1], before=Schedule((before,)))
        assert len(planned.score.windows[0].violations) == 1
        assert planned.schedule.configurations[0].sectors == before.sectors


class TestWarmStart:
    def test_with_nothing_changed_the_published_plan_comes_back(self, hill):
        again = plan(before=hill.schedule, published=hill.schedule, seed=7)
        assert (again.schedule, again.revisions) == (hill.schedule, {})

    def test_only_the_window_that_no_longer_holds_is_redrawn(self, hill):
        rush = [eastbound(f"X{i}", 4 * 3600 + 50 * i, 0.6 - 0.04 * i, 210 + 10 * (i % 18)) for i in range(30)]
        again = plan(traffic_of(*HILL, *rush), before=hill.schedule, published=hill.schedule)
        assert_sound(again)
        assert again.schedule.configurations[:4] == hill.schedule.configurations[:4]
        assert list(again.revisions) == [hour(4)]
        assert "would be" in again.revisions[hour(4)]

    def test_sectors_that_were_edited_are_checked_again(self, hill):
        edited = Schedule((replace(hill.schedule.of(hour(2)), sectors={"S1": (box(),)}),))
        assert_sound(plan(windows=[hour(2)], before=edited, published=edited))

    def test_many_small_sectors_from_before_give_way_to_the_few_that_the_load_needs(self):
        traffic, windows = busy_traffic((80, 80)), HOURS[:2]
        many = plan(traffic, windows, orders=dict.fromkeys(windows, Order(pinned=16))).schedule
        again = plan(traffic, windows, before=many, published=many)
        assert_sound(again)
        assert max(counts(again)) <= max(counts(plan(traffic, windows))) + 1

    def test_each_short_window_starts_from_the_longer_one_that_it_lies_in(self):
        halves = configuration_of(hour(1), NORTH=box(south=0), SOUTH=box(north=0))
        before = Schedule((configuration_of(hour(0), ALL=box()), halves))
        windows = windows_between(NOON, NOON + 7200, 30)
        planned = plan(traffic_of(), windows, before=before, orders={windows[-1]: Order(pinned=2)})
        assert planned.schedule.configurations[-1].sectors == halves.sectors

    def test_sectors_from_before_that_still_serve_are_left_as_they_are(self):
        flights = [eastbound(f"F{i}", 100 * i, 0.5 - i % 2, 240 + 10 * (i % 15)) for i in range(72)]
        before = configuration_of(hour(-1), NORTH=box(south=0), SOUTH=box(north=0))
        planned = plan(traffic_of(*flights), HOURS[:2], before=Schedule((before,)))
        assert [(c.sectors, c.reason) for c in planned.schedule] == [(before.sectors, "")] * 2


@pytest.mark.slow
def test_a_large_airspace_is_first_planned_by_regions():
    traffic = busy_traffic((330,))
    result = sectord.plan(
        traffic,
        airspace_of(),
        sectord.Settings(planner={"effort": 0.05}),
        start="2024-06-01T12:00Z",
        end="2024-06-01T13:00Z",
    )
    assert result.statistics["first plan"]["tries"] == 3, (
        "one for the walls between two regions, and one for each"
    )
    assert (result.total["faults"], result.total["overloaded"]) == (0, 0)
    assert result.total["sector_hours"] > 10
