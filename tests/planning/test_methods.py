"""The paper's method by itself: `--method rkl` and `rkl-cp`."""

import json

import pytest

import sectord
from benchmarks.solver.networks import Size, network_of
from sectord.centre.load import with_centre
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, format_time
from tests.builders import airspace_of, busy_traffic, hour, write_airspace
from tests.graph.builders import grid_blocks, two_hubs, write_blocks

NOON, ONE = format_time(hour().start), format_time(hour().end)
SETTINGS = """
planner.effort = 0.1
service.horizon_hours = 2
simulation = { forecast_minutes = 60, lead_hours = 1 }
"""


def plan(traffic, airspace, graph, *, planner=(), **arguments):
    settings = sectord.Settings(graph=graph, planner={"fluid": True, "effort": 0.25, **dict(planner)})
    return sectord.plan(traffic, with_centre(airspace, settings), settings, **arguments)


def steps_of(result):
    return {kind for kind, tally in result.statistics.items() if tally["tries"]} - {"best price"}


@pytest.fixture(params=["routes", "blocks"])
def graph(request, tmp_path):
    blocks = write_blocks(tmp_path / "blocks.geojson", grid_blocks())
    return {"kind": "routes"} if request.param == "routes" else {"blocks": blocks}


@pytest.mark.parametrize(
    ("case", "steps", "optimal"),
    [
        ({"method": "rkl"}, {"RKL"}, False),
        ({"method": "rkl-cp"}, {"RKL", "CP loop"}, False),
        ({"method": "rkl", "exact": True}, {"RKL"}, True),
    ],
)
def test_each_case_takes_only_its_own_steps_and_parts_the_hubs(graph, case, steps, optimal):
    result = plan(two_hubs(), airspace_of(), graph | case, start=NOON, end=ONE)

    [window] = result.windows
    assert (window["sectors"], window["handoffs"], window["faults"], window["misses"]) == (2, 3, [], [])
    assert (steps_of(result), window["optimal"]) == (steps, optimal)


@pytest.mark.slow
def test_the_loop_goes_on_from_the_plan_of_rkl_on_any_number_of_cores():
    day, period = network_of(Size(36, 4, 1), 0), {"start": format_time(0), "end": format_time(2 * HOUR)}

    alone, looped, on_one_core = (
        plan(*day, {"kind": "routes", "method": method}, planner={"threads": threads}, sectors=4, **period)
        for method, threads in (("rkl", 2), ("rkl-cp", 2), ("rkl-cp", 1))
    )

    first, *_, last = looped.statistics["best price"]["against_time"]
    assert alone.total["price"] == first["price"] > last["price"] == looped.total["price"]
    assert looped.statistics["RKL"]["tries"] == alone.statistics["RKL"]["tries"]
    assert looped.to_geojson() == on_one_core.to_geojson()


def test_a_window_keeps_the_sectors_before_it_while_they_do(tmp_path):
    graph = {"blocks": write_blocks(tmp_path / "blocks.geojson", grid_blocks()), "method": "rkl-cp"}
    period = {"start": NOON, "end": format_time(hour(2).end)}

    result = plan(busy_traffic((20,)), airspace_of(), graph, sectors=3, **period)

    assert (result.total["sector_hours"], result.total["shapes"]) == (9, 3)


def test_windows_with_no_flight_get_the_sectors_that_are_asked_for():
    period = {"start": format_time(hour(-3).start), "end": format_time(hour(3).end)}

    result = plan(two_hubs(), airspace_of(), {"kind": "routes", "method": "rkl"}, sectors=2, **period)

    assert [window["sectors"] for window in result.windows] == [2] * 7
    assert result.windows[0]["flights"] == result.windows[-1]["flights"] == result.total["faults"] == 0


def test_a_deadline_that_has_passed_still_leaves_a_sound_plan(graph):
    result = plan(two_hubs(), airspace_of(), graph | {"method": "rkl-cp"}, planner={"deadline_seconds": 1e-6})
    assert (result.stopped, result.total["faults"], result.total["overloaded"]) == (True, 0, 0)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--method", "rkl"], "the method rkl needs the graph of routes, or a file of blocks"),
        (["--method", "rkl-cp", "--blocks", "b", "--catalogue", "c"], "takes no catalogue"),
        (["--method", "anneal"], "--method: graph.method: should be 'auto', 'rkl' or 'rkl-cp'"),
    ],
)
def test_a_method_that_cannot_run_is_refused(run, flags, words):
    result = run("plan", "traffic.csv", "--airspace", "a.geojson", "--out", "out.geojson", *flags)
    assert (result.exit_code, words in " ".join(result.stderr.split())) == (2, True)


@pytest.mark.slow
def test_a_simulated_day_runs_the_daemon_with_the_method(run, tmp_path, monkeypatch):
    monkeypatch.setattr("sectord.planning.loads.plan.LoadSearch", None)
    (tmp_path / "traffic.csv").write_text(traffic_to_csv(two_hubs()))
    (tmp_path / "settings.toml").write_text(SETTINGS)
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    day = tmp_path / "traffic.csv", "--airspace", airspace, "--from", NOON, "--to", ONE
    flags = "--config", tmp_path / "settings.toml", "--graph", "routes", "--method", "rkl-cp", "--json"

    total = json.loads(run("simulate", *day, *flags, "--out", tmp_path / "day").stdout)["total"]

    assert (total["faults"], total["overloaded"], total["sector_hours"] >= 2) == (0, 0, True)


@pytest.mark.slow
def test_on_real_airways_the_loop_lowers_the_price(shared):
    traffic = sectord.read_traffic(shared / "data/routed-2018-01-01.csv.gz")
    airspace = sectord.read_airspace(shared / "airspaces/bordeaux.geojson")
    period = {"start": "2018-01-01T06:00", "end": "2018-01-01T09:00"}

    alone, looped = (
        plan(traffic, airspace, {"kind": "routes", "flat": True, "method": method}, **period)
        for method in ("rkl", "rkl-cp")
    )

    assert looped.total["price"] < alone.total["price"]
    assert looped.total["faults"] == looped.total["overloaded"] == 0
