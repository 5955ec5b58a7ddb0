import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import closing

import httpx
import pytest
from sqlalchemy import select

from sectord.airspace.schedule_file import write_schedule
from sectord.store.database import Database
from sectord.store.tables import statements
from tests.builders import airspace_of, box, busy_traffic, hour, write_airspace, write_traffic
from tests.simulation.days import hourly

pytestmark = pytest.mark.slow

PERIOD = ("--from", "2024-06-01T12:00Z", "--to", "2024-06-01T14:00Z")
SETTINGS = """
planner = { effort = 0.05 }
service = { horizon_hours = 2 }
simulation = { forecast_minutes = 60, lead_hours = 1 }
"""


@pytest.fixture
def day(tmp_path):
    """The arguments that say what to simulate."""
    (tmp_path / "settings.toml").write_text(SETTINGS)
    return (
        write_traffic(tmp_path / "traffic.csv", busy_traffic((25, 60))),
        *("--airspace", write_airspace(tmp_path / "airspace.geojson", airspace_of())),
        *("--config", tmp_path / "settings.toml"),
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_same_seed_gives_the_same_files_paced_or_not(run, day, tmp_path):
    for name, seed in (("first", 1), ("again", 1), ("other", 2)):
        result = run("simulate", *day, *PERIOD, "--out", tmp_path / name, "--seed", seed)
        assert (result.exit_code, result.stderr) == (0, "")
    first = contents(tmp_path / "first")
    assert first.keys() == {"report.html", "report.json", "schedule.geojson"}
    assert first == contents(tmp_path / "again")
    run("simulate", *day, *PERIOD, "--out", tmp_path / "paced", "--seed", 1, "--speed", 100_000, "--port", 0)
    assert first == contents(tmp_path / "paced")
    windows = [json.loads(contents(tmp_path / name)["report.json"])["windows"] for name in ("first", "other")]
    assert windows[0] != windows[1]


def test_policies_are_compared_and_the_figures_are_those_of_evaluate(run, day, tmp_path):
    write_schedule(tmp_path / "own.geojson", hourly({"A": box()}, {"A": box()}))
    out, compare = tmp_path / "out", ("--compare", "--schedule", tmp_path / "own.geojson")
    figures = json.loads(run("simulate", *day, *PERIOD, *compare, "--out", out, "--json").stdout)
    assert figures == json.loads((out / "report.json").read_text())
    comparison = figures["comparison"]
    assert list(comparison) == [
        "ours",
        "uncertainty_ignored",
        "fixed",
        "cold",
        "perfect_forecast",
        "schedule",
    ]
    assert (comparison["schedule"]["sector_hours"], comparison["schedule"]["overloaded"]) == (2, 1)
    evaluated = json.loads(run("evaluate", *day, "--schedule", out / "schedule.geojson", "--json").stdout)
    assert evaluated["total"].items() <= figures["total"].items()
    assert "Your schedule" in (out / "report.html").read_text()


def test_bad_input_is_refused_before_anything_is_written(run, day, tmp_path):
    write_schedule(tmp_path / "short.geojson", hourly({"A": box()}))
    out = ("--out", tmp_path / "out")
    for arguments, message in (
        ((*out, *PERIOD, "--schedule", tmp_path / "short.geojson"), "none covers 2024-06-01T13:00:00Z"),
        ((*out, "--scenario", tmp_path / "none.toml"), "none.toml: cannot be read"),
        ((*out, "--from", "2020-01-01", "--to", "2020-01-02"), "no flight enters"),
        ((*out, "--port", 0), "give --speed too"),
        (("--out", tmp_path / "traffic.csv"), "it is a file"),
    ):
        result = run("simulate", *day, *arguments)
        assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_paced_run_serves_the_page_until_it_is_interrupted_and_leaves_nothing_behind(day, tmp_path, how):
    (temporary := tmp_path / "temporary").mkdir()
    command = [sys.executable, "-m", "sectord", "simulate", *day, *PERIOD, "--out", tmp_path / "out"]
    with subprocess.Popen(
        [*command, "--speed", "2", "--port", "0"],
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(temporary)},
    ) as paced:
        try:
            url = re.search(r"http://127.0.0.1:\d+", paced.stderr.readline())[0]
            with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
                while not client.get("/api/v1/schedule").json()["features"]:
                    time.sleep(0.1)
                assert client.get("/api/v1/status").json()["now"].startswith("2024-06-01T11:")
                assert "sectord_" in client.get("/metrics").text
                assert client.get("/").headers["content-type"].startswith("text/html")
            assert list(temporary.iterdir())
            paced.send_signal(how)
            assert "Traceback" not in paced.communicate(timeout=60)[1]
        finally:
            paced.kill()
    assert list(temporary.iterdir()) == []


def test_the_store_is_kept_with_its_record_of_chances_and_is_not_used_twice(run, day, tmp_path, database_url):
    arguments = "simulate", *day, *PERIOD, "--out", tmp_path / "out", "--database", database_url, "--json"
    first, _ = json.loads(run(*arguments).stdout)["windows"]
    with closing(Database(database_url)) as database, database.reading() as connection:
        rows = connection.execute(select(statements).where(statements.c.ends == hour(0).end)).all()
    assert (
        {row.sector: row.chance for row in rows if row.event == "overload"} == first["overload_chance"] != {}
    )
    again = run(*arguments)
    assert (again.exit_code, "needs a new one" in again.stderr) == (2, True)
