"""Orders in `plan` and `evaluate`, with loads."""

import json
import subprocess
import sys

import pytest

import sectord
from benchmarks.trials.rig import query_of
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.errors import InputWarning
from tests.builders import (
    airspace_of,
    box,
    busy_traffic,
    configuration_of,
    hour,
    write_airspace,
    write_traffic,
)
from tests.centres import hours
from tests.planners import traffic_for
from tests.schemes import minutes
from tests.written_orders import order, storm

QUICK = sectord.Settings(planner={"effort": 0.2})
HALVES = {"W": box(east=2), "E": box(west=2)}


def halves(count):
    return schedule_to_geojson(Schedule(tuple(configuration_of(hour(n), **HALVES) for n in range(count))))


def plan(traffic, orders, count, **options):
    start, end = query_of(hours(0, count)).values()
    return sectord.plan(traffic, airspace_of(), QUICK, start=start, end=end, orders=orders, **options)


def test_a_plan_follows_every_kind():
    orders = [
        order("pin", hour(0), count=4),
        order("positions", hour(1), count=1),
        order("lock", hour(2), sectors=halves(1)),
        order("capacity", hour(3), share=0.5),
    ]
    windows = plan(busy_traffic((20, 60, 10, 22)), orders, 4).windows
    assert [window["sectors"] for window in windows] == [4, 1, 2, 2]
    assert (set(windows[2]["workload"]), set(windows[3]["load_limit"].values())) == ({"W", "E"}, {0.35})


@pytest.mark.parametrize("lead", [None, 20])
def test_sectors_are_drawn_around_a_storm_and_the_known_ones_come_back(lead):
    traffic = traffic_for(*[2] * 6)
    planned = plan(traffic, [storm(hours(2, 4))], 6, repertoire=halves(1), lead=lead)
    is_known = [not each.new for each in planned.schedule]
    assert is_known == [True, True, False, False, True, True]
    assert planned.total["overloaded"] == 0
    assert "the known ones would be overloaded" in planned.windows[2]["reason"]
    assert "where lowered capacity leaves" in planned.windows[2]["reason"]


def test_evaluate_scores_under_them_and_tells_which_are_not_met():
    orders = [
        storm(hour(0)),
        order("pin", minutes(70, 80), count=3),
        order("positions", hour(2), count=1),
        order("lock", hour(3), sectors=schedule_to_geojson(Schedule((configuration_of(ALL=box()),)))),
        order("lock", hour(4)),
    ]
    windows = sectord.evaluate(busy_traffic((34,) * 5), airspace_of(), halves(5), orders=orders).windows
    assert [window["overloaded"] for window in windows] == [1, 0, 0, 0, 0]
    assert [window["misses"] for window in windows] == [
        [],
        ["the count is pinned at 3 from 13:10 to 13:20, but 2 are open"],
        ["positions are down to 1 from 14:00 to 15:00, but 2 are open"],
        ["other sectors are locked from 15:00 to 16:00"],
        [],
    ]


@pytest.mark.parametrize(
    ("orders", "words"),
    [
        ("pin", "not a list of orders"),
        ([3], "order 1: should be an object"),
        ([storm(hour()), {"kind": "pin", "count": 2}], "order 2: from: is missing"),
        ([storm(hour()) | {"shaer": 1}], "order 1: shaer: there is no such key"),
        ([storm(hour()) | {"blocks": ["A"]}], "give one of them"),
        ([storm(hour(), bounds=(10, 10, 11, 11))], "order 1: the area lies outside the airspace"),
        ([storm(hour(), upper=100)], "order 1: the area lies outside the airspace"),
        ([storm(hour(), lower=None)], 'order 1: area, feature 1: it has no property "lower"'),
        (
            [order("capacity", hour(), share=0.5, blocks=["A"])],
            "order 1: without blocks, no place has a name",
        ),
        ([order("lock", hour())], "order 1: no sectors are published for 2024-06-01T12:00:00Z"),
        ([order("pin", hour(), count=3), order("positions", hours(0, 2), count=2)], "only 2 positions"),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(run, tmp_path, orders, words):
    (tmp_path / "orders.json").write_text(json.dumps(orders), "utf-8-sig")
    traffic, airspace = (
        write_traffic(tmp_path / "t.csv", busy_traffic((5,))),
        write_airspace(tmp_path / "a.json", airspace_of()),
    )
    result = run(
        "plan",
        traffic,
        "--airspace",
        airspace,
        "--orders",
        tmp_path / "orders.json",
        "--out",
        tmp_path / "out",
    )
    assert (result.exit_code, "orders.json" in result.stderr) == (2, True)
    assert words in result.stderr


def test_orders_for_another_day_get_a_warning_and_another_count_is_refused():
    with pytest.warns(InputWarning, match="none of its orders holds"):
        plan(busy_traffic((5,)), [storm(hour(24))], 1)
    with pytest.raises(sectord.InputError, match="the orders say otherwise"):
        plan(busy_traffic((5,)), [order("pin", hour(), count=2)], 1, sectors=3)


@pytest.mark.slow
def test_evaluate_finds_the_overloads_that_the_referee_does(run, shared, tmp_path):
    orders = [storm(minutes(25, 200), 0.6), storm(minutes(100, 290), 0.45, (1, -0.4, 3, 1), lower=300)]
    (tmp_path / "orders.json").write_text(
        json.dumps([*orders, order("capacity", minutes(320, 350), share=0.5)])
    )
    (tmp_path / "schedule.json").write_text(json.dumps(halves(8)))
    traffic = write_traffic(tmp_path / "t.csv", busy_traffic((40,) * 8))
    airspace, flags = (
        write_airspace(tmp_path / "a.json", airspace_of()),
        ["--orders", tmp_path / "orders.json", "--json"],
    )
    ours = run(
        "evaluate", traffic, "--airspace", airspace, "--schedule", tmp_path / "schedule.json", *flags
    ).stdout
    command = [
        sys.executable,
        shared / "tools/referee.py",
        traffic,
        airspace,
        tmp_path / "schedule.json",
        *flags,
    ]
    theirs = subprocess.run(command, capture_output=True, check=True).stdout
    overloads = [[window["overloaded"] for window in json.loads(each)["windows"]] for each in (ours, theirs)]
    assert overloads[0] == overloads[1]
    assert len(set(overloads[0])) > 1
