import json

import pytest

import sectord
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.settings.model import WeightSettings
from sectord.windows import Window
from tests.builders import (
    NOON,
    airspace_of,
    box,
    busy_traffic,
    eastbound,
    traffic_of,
    write_airspace,
    write_traffic,
)

WHOLE = {"A": (box(),)}
HALVES = {"A": (box(east=2),), "B": (box(west=2),)}


def schedule_of(*sectors, minutes=60):
    windows = (Window(NOON + 60 * minutes * n, NOON + 60 * minutes * (n + 1)) for n in range(len(sectors)))
    return schedule_to_geojson(Schedule(tuple(map(Configuration, windows, sectors))))


def parts_of(figures):
    return {key.removeprefix("price_"): part for key, part in figures.items() if "price_" in key and part}


def test_each_part_is_a_figure_times_its_weight():
    # The second flight is in the east for a quarter of an hour, which the split has given to B.
    traffic = traffic_of(eastbound("F1", 0), eastbound("F2", 3700))

    result = sectord.evaluate(traffic, airspace_of(), schedule_of(WHOLE, HALVES))

    first, second = result.windows
    assert parts_of(first) == {"sector_hour": 50, "new_shape": 12, "opening": 8}
    assert parts_of(second) == pytest.approx(
        {"sector_hour": 100, "new_shape": 24, "opening": 16, "change": 2, "handoff": 1, "moved_hour": 9 / 4},
        abs=0.01,
    )
    assert result.total["price"] == pytest.approx(first["price"] + second["price"]) == pytest.approx(215.25)
    assert {key.removeprefix("price_") for key in result.total if "price_" in key} <= {
        *WeightSettings.model_fields
    }


def test_a_shape_is_paid_for_once_and_less_if_it_is_known():
    traffic, day = traffic_of(eastbound("F1", 0)), schedule_of(WHOLE, HALVES, WHOLE)

    alone = parts_of(sectord.evaluate(traffic, airspace_of(), day).total)
    known = parts_of(sectord.evaluate(traffic, airspace_of(), day, repertoire=schedule_of(HALVES)).total)

    assert (alone["new_shape"], alone["opening"], alone["change"]) == (3 * 12, 4 * 8, 2 * 2)
    assert (known["new_shape"], known["beyond_repertoire"], known["known_shape"]) == (12, 48, 2 * 2)


@pytest.mark.parametrize(("windows", "price"), [(1, 300), (2, 0)])
def test_a_sector_that_closes_within_the_hour_is_brief(windows, price):
    day = schedule_of(WHOLE, *[HALVES] * windows, WHOLE, minutes=30)
    assert (
        sectord.evaluate(traffic_of(eastbound("F1")), airspace_of(), day).total["price_brief_sector"] == price
    )


def test_an_overload_and_an_imbalance_are_paid_by_the_hour():
    day = schedule_of({"A": (box(east=3.5),), "B": (box(west=3.5),)}, minutes=30)

    result = sectord.evaluate(busy_traffic((150,)), airspace_of(), day)

    [window] = result.windows
    assert (window["overloaded"], window["price_overload"]) == (1, 115 / 2)
    assert window["price_imbalance"] == pytest.approx(10 / 2 * 2 * (window["imbalance"] - 0.2), abs=0.01)


@pytest.mark.parametrize("flags", [[], ["--fluid"]])
def test_a_plan_costs_what_evaluate_says_however_it_was_planned(run, tmp_path, flags):
    day = write_traffic(tmp_path / "traffic.csv", busy_traffic((70, 100))), "--json", "--airspace"
    day += (write_airspace(tmp_path / "airspace.geojson", airspace_of()),)

    planned = json.loads(
        run("plan", *day, "--out", tmp_path / "plan.geojson", "--effort", 0.2, *flags).stdout
    )
    scored = json.loads(run("evaluate", *day, "--schedule", tmp_path / "plan.geojson").stdout)

    assert planned["total"]["price"] == scored["total"]["price"] > 0
    points = planned["statistics"]["best price"]["against_time"]
    seconds, prices = ([point[key] for point in points] for key in ("seconds", "price"))
    assert seconds == sorted(seconds)
    assert prices == sorted(prices, reverse=True)
    assert prices[-1] == scored["total"]["price"]
    assert all({"seconds", "tries", "wins"} <= step.keys() for step in planned["statistics"].values())
