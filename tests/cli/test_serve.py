import json
import signal
import socket

import psutil
import pytest

from benchmarks.trials.rig import RunningDaemon, wait_for
from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, Window
from tests.builders import airspace_of, write_airspace

pytestmark = pytest.mark.slow

COMING = Window(MORNING - HOUR, MORNING + 4 * HOUR)


def test_from_the_inbox_to_a_schedule_that_outlasts_the_solver_and_the_daemon(tmp_path):
    database, inbox = f"sqlite:///{tmp_path}/centre.db", tmp_path / "inbox"
    settings = {"service__inbox": inbox, "service__inbox_settle_seconds": 0, "token": "s3cret"}
    with start_small(tmp_path, database, forked=False, **settings) as daemon:
        daemon.solver().kill()
        (inbox / "day.part").write_text(traffic_to_csv(small_traffic(COMING)))
        (inbox / "day.part").rename(inbox / "day.csv")
        wait_for(lambda: daemon.get("status")["revision"], "a plan")
        schedule, solver = daemon.get("schedule"), daemon.solver()
        assert daemon.end(signal.SIGTERM) == 0
    assert {feature["properties"]["start"][11:16] for feature in schedule["features"]} == {
        "07:00",
        "08:00",
        "09:00",
    }
    assert not solver.is_running()
    log = daemon.log_file.read_text()
    assert all(json.loads(line)["action"] for line in log.splitlines())
    assert "s3cret" not in log

    with start_small(tmp_path, database) as daemon:
        assert daemon.get("status")["planning"]
        assert daemon.get("schedule") == schedule
        assert daemon.end(signal.SIGINT) == 0


def test_the_demo_says_where_to_look_and_what_it_publishes(tmp_path):
    with RunningDaemon(
        ["demo"],
        tmp_path,
        forked=True,
        service__inbox=tmp_path / "real",
        planner__effort=0.01,
        service__horizon_hours=2,
    ) as demo:
        wait_for(lambda: "published 06:00-07:00" in demo.log_file.read_text(), "a configuration")
        assert demo.get("schedule")["features"][-1]["properties"]["overload_chance"] is not None
        assert demo.end(signal.SIGINT) == 0
    assert not (tmp_path / "real").exists()
    assert f"{demo.url}/metrics" in demo.log_file.read_text()


def test_the_solver_does_not_outlive_a_killed_daemon(tmp_path):
    with start_small(tmp_path, f"sqlite:///{tmp_path}/centre.db", forked=False) as daemon:
        solver = daemon.solver()
    wait_for(
        lambda: not solver.is_running() or solver.status() == psutil.STATUS_ZOMBIE, "the solver's end", 60
    )


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--host", "0.0.0.0"], "needs a token"),
        (["--speed", "60"], "--start-at"),
        (["--start-at", "dawn"], "--start-at: 'dawn' is not an ISO 8601 time"),
        (["--database", "centre.db"], "sqlite:///FILE"),
        (["--database", "sqlite:///no/such/folder.db"], "unable to open"),
        (["--inbox", "airspace.geojson"], "cannot be the inbox"),
        (["--inbox", "."], "airspace.geojson is in it"),
        (["--port", "{taken}"], "in use"),
    ],
)
def test_a_bad_start_gets_one_message(run, tmp_path, monkeypatch, flags, words):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sectord.service.logs.start_logging", lambda: None)
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    with socket.create_server(("127.0.0.1", 0)) as taken:
        flags = [flag.format(taken=taken.getsockname()[1]) for flag in flags]
        result = run("serve", "--airspace", airspace, "--port", 0, *flags)
    assert result.exit_code == 2
    assert words in result.stderr
