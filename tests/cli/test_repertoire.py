"""`--repertoire`, and `repertoire=` in Python."""

import json
import subprocess
import sys

import pytest

import sectord
from sectord.airspace.schedule_file import schedule_to_geojson, write_schedule
from tests.builders import airspace_of, box, write_airspace, write_traffic
from tests.graph.builders import grid_blocks, write_blocks
from tests.planners import traffic_for
from tests.simulation.days import hourly

HALVES, WHOLE = {"W": box(east=2), "E": box(west=2)}, {"ALL": box()}
FILES = ("traffic.csv", "--airspace", "airspace.geojson")
QUICK = sectord.Settings(planner={"effort": 0.05})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An hour that takes two sectors, and then one that takes one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SECTORD_PLANNER__EFFORT", "0.05")
    write_traffic(tmp_path / "traffic.csv", traffic_for(2, 1))
    write_airspace(tmp_path / "airspace.geojson", airspace_of())
    write_schedule(tmp_path / "both.geojson", hourly(HALVES, WHOLE))
    write_schedule(tmp_path / "whole.geojson", hourly(WHOLE))
    (tmp_path / "design").mkdir()
    write_blocks(tmp_path / "design" / "blocks.geojson", grid_blocks(2, (200, 400)))
    (tmp_path / "design" / "catalogue.toml").write_text('W = ["A1"]\nE = ["B1"]\nALL = ["A1", "B1"]\n')


def shapes(result):
    assert result.exit_code == 0, result.stderr
    total = json.loads(result.stdout)["total"]
    return total["shapes"], total["new_shapes"]


@pytest.mark.parametrize("repertoire", ["both.geojson", "design"])
def test_a_plan_keeps_to_a_repertoire_that_suffices(run, tmp_path, repertoire):
    assert shapes(run("plan", *FILES, "--repertoire", repertoire, "--out", "plan", "--json")) == (3, 0)
    features = json.loads((tmp_path / "plan").read_text())["features"]
    known = schedule_to_geojson(hourly(HALVES, WHOLE))["features"]
    assert {f["properties"]["shape"] for f in features} == {f["properties"]["shape"] for f in known}
    assert {f["properties"]["new"] for f in features} == {False}


def test_what_a_repertoire_lacks_is_drawn_and_said_to_be_new(run, tmp_path):
    printed = run("plan", *FILES, "--repertoire", "whole.geojson", "--out", "plan", "--report", "report")
    assert "3 shapes, 2 of them new" in printed.stdout
    assert '"New shapes":"2"' in (tmp_path / "report").read_text()
    sectors = [feature["properties"] for feature in json.loads((tmp_path / "plan").read_text())["features"]]
    assert {(own["start"][11:16], own["new"]) for own in sectors} == {("12:00", True), ("13:00", False)}


@pytest.mark.parametrize(("repertoire", "new"), [(None, 3), ("whole.geojson", 2), ("design", 0)])
def test_evaluate_counts_the_shapes_outside_the_repertoire(run, repertoire, new):
    flags = ("--repertoire", repertoire) if repertoire else ()
    assert shapes(run("evaluate", *FILES, "--schedule", "both.geojson", *flags, "--json")) == (3, new)


@pytest.mark.parametrize(
    ("repertoire", "message"),
    [
        ("nowhere.geojson", "nowhere.geojson: no such file"),
        (".", "this folder has no blocks.geojson"),
        ("half.geojson", "do not fit this airspace"),
    ],
)
@pytest.mark.parametrize(
    "command",
    [
        ("plan", *FILES, "--out", "out"),
        ("evaluate", *FILES, "--schedule", "both.geojson"),
        ("simulate", *FILES, "--out", "out"),
    ],
    ids=lambda command: command[0],
)
def test_each_command_refuses_a_bad_repertoire(run, tmp_path, command, repertoire, message):
    write_schedule(tmp_path / "half.geojson", hourly({"W": box(east=2)}))
    result = run(*command, "--repertoire", repertoire)
    assert (result.exit_code, message in result.stderr) == (2, True)


@pytest.mark.slow
def test_a_daemon_does_not_start_on_a_bad_repertoire():
    command = [sys.executable, "-m", "sectord", "serve", *FILES[1:], "--port", "0", "--repertoire", "."]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, "this folder has no blocks.geojson" in done.stderr) == (2, True)


def test_a_plan_is_not_written_over_its_repertoire(run):
    result = run("plan", *FILES, "--repertoire", "both.geojson", "--out", "both.geojson")
    assert (result.exit_code, "would overwrite" in result.stderr) == (2, True)


def test_python_takes_a_path_a_result_or_geojson_before_the_setting():
    def new_shapes(repertoire, settings=QUICK):
        given = "traffic.csv", airspace_of(), "both.geojson", settings
        return sectord.evaluate(*given, repertoire=repertoire).total["new_shapes"]

    whole = sectord.evaluate("traffic.csv", airspace_of(), "whole.geojson")
    assert [new_shapes(each) for each in ("whole.geojson", whole, whole.to_geojson())] == [2, 2, 2]
    designed = sectord.Settings(graph={"repertoire": "design"})
    assert (new_shapes(None, designed), new_shapes(whole, designed)) == (0, 2)
    planned = sectord.plan("traffic.csv", airspace_of(), QUICK, repertoire="design").total
    assert (planned["shapes"], planned["new_shapes"]) == (3, 0)


@pytest.mark.slow
def test_a_simulated_daemon_starts_from_the_repertoire():
    simulation = {"forecast_minutes": 60, "lead_hours": 1, "error_scale": 0}
    settings = sectord.Settings(planner=QUICK.planner, simulation=simulation, uncertainty={"enabled": False})
    total = sectord.simulate("traffic.csv", airspace_of(), settings, repertoire="both.geojson").total
    assert (total["shapes"], total["new_shapes"]) == (3, 0)
