import pytest

from sectord.airspace.orders import Lowering, Order
from sectord.airspace.schedule import Schedule
from sectord.scoring import score_schedule
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand
from sectord.workload.score import score_window
from sectord.workload.summary import summarize
from tests.builders import (
    NOON,
    airspace_of,
    box,
    configuration_of,
    eastbound,
    flight,
    hour,
    northbound,
    traffic_of,
)

AIRSPACE, SETTINGS = airspace_of(), Settings()


def demand_of(*flights):
    return find_demand(traffic_of(*flights), AIRSPACE, SETTINGS.workload)


def split(longitude, number=0):
    return configuration_of(hour(number), W=box(east=longitude), E=box(west=longitude))


def test_the_three_parts_of_workload():
    """A flies 7.5 minutes in W and 22.5 in E, where it meets B, which flies 15."""
    demand = demand_of(eastbound("A", enters=0.5), northbound("B", enters=450.5))
    score = score_window(demand, AIRSPACE, split(1), SETTINGS)
    west, east = score.sectors.values()
    assert (west.monitoring, west.coordination, west.conflict, west.occupancy) == (22.5, 30, 0, 1)
    assert (east.monitoring, east.coordination, east.conflict, east.occupancy) == (112.5, 60, 60, 2)
    assert (score.flights, score.visits, score.handoffs, score.conflicts) == (2, 3, 1, 1)
    assert score.peak_load == 232.5 / 3600
    assert sector_workloads(demand, hour(), split(1).sectors, SETTINGS.workload).tolist() == [52.5, 232.5]


def test_at_a_windows_edge_an_exit_is_the_earlier_windows_and_an_entry_the_laters():
    climbs_at_one = flight("A", (3500, 1, 0, 290), (3700, 1.4, 0, 310))
    layers = {"LOW": box(upper=300), "HIGH": box(lower=300)}
    schedule = Schedule(tuple(configuration_of(hour(n), **layers) for n in (0, 1)))
    first, second = score_schedule(demand_of(climbs_at_one), AIRSPACE, schedule, SETTINGS).windows
    assert [sector.coordination for sector in (*first.sectors.values(), *second.sectors.values())] == [
        30,
        0,
        0,
        30,
    ]
    assert (first.handoffs, second.handoffs) == (0, 1)


def test_overload_and_the_floor():
    """Each flight is 120 s of work in one sector, which can take 2520 s."""

    def score(count):
        demand = demand_of(*(eastbound(f"F{i}", enters=80 * i + 0.5) for i in range(count)))
        return score_window(demand, AIRSPACE, configuration_of(ALL=box()), SETTINGS)

    assert (score(21).overloaded, score(21).floor) == ([], 1)
    assert (score(22).overloaded, score(22).floor, score(22).peak_occupancy) == (["ALL"], 2, 22)


def test_demand_is_in_seconds_of_work_and_an_order_lowers_only_its_own_windows_limit():
    demand = demand_of(*(eastbound(f"F{i}", enters=3600 * (i % 2) + 80 * i + 0.5) for i in range(22)))
    schedule = Schedule(tuple(configuration_of(hour(n), ALL=box()) for n in (0, 1)))
    orders = {hour(1): Order(capacities=(Lowering(hour(1), 0.5),))}
    score = score_schedule(demand, AIRSPACE, schedule, SETTINGS, orders=orders)
    first, second = (window.sectors["ALL"] for window in score.windows)
    assert (first.demand, first.limit, first.unit, first.is_overloaded) == (1320, 2520, "seconds", False)
    assert (second.demand, second.limit, second.is_overloaded) == (1320, 1260, True)
    assert [window.load_limit for window in score.windows] == [None, 0.35]


def test_a_wall_that_moves_ahead_of_a_flight_hands_it_back():
    """At 13:00 the flight is over 2 E, and the wall jumps from 1 E to 3 E."""
    schedule = Schedule((split(1), split(3, 1)))
    score = score_schedule(demand_of(eastbound("A", enters=2700.5)), AIRSPACE, schedule, SETTINGS)
    assert score.windows[1].moved == pytest.approx(0.5, abs=1e-3)
    assert [window.transfers for window in score.windows] == [0, 1]
    assert (summarize(score)["total"]["reentries"], score.flown_reentries) == (0, 2)


def test_a_change_just_after_an_entry_makes_a_short_visit_as_flown():
    schedule = Schedule((split(1), split(3, 1)))
    score = score_schedule(demand_of(northbound("A", enters=3570)), AIRSPACE, schedule, SETTINGS)
    assert (summarize(score)["total"]["short_visits"], score.flown_short_visits) == (0, 1)


def test_revised_is_the_share_of_time_in_another_sector_or_in_no_earlier_window():
    demand = demand_of(eastbound("A", enters=0.5), eastbound("B", enters=4000.5))
    schedule = Schedule((split(1), split(1, 1)))

    def revised(*earlier):
        return score_schedule(demand, AIRSPACE, schedule, SETTINGS, against=Schedule(earlier)).revised

    assert revised(split(1), split(1, 1)) == 0
    assert revised(split(1), split(2, 1)) == 450 / 3600
    assert revised(split(1)) == 0.5


def test_a_quiet_window_is_sound():
    schedule = Schedule((split(1), split(2, 1)))
    total = summarize(score_schedule(demand_of(), AIRSPACE, schedule, SETTINGS, against=schedule))["total"]
    assert {key: value for key, value in total.items() if value} == {
        "windows": 2,
        "sector_hours": 4,
        "floor_hours": 2,
        "volumes_per_sector": 1,
        "shapes": 4,
        "new_shapes": 4,
        "openings": 4,
        "changes": 1,
    }


def test_a_missing_window_is_a_fault():
    period = Window(NOON, NOON + 7200)
    score = score_schedule(demand_of(), AIRSPACE, Schedule((split(1),)), SETTINGS, period=period)
    assert score.windows[0].faults == (
        "the windows do not fill the period: none covers 2024-06-01T13:00:00Z to 2024-06-01T14:00:00Z",
    )
