import json

import pytest

from benchmarks.trials.rig import wait_for
from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.windows import HOUR, Window
from tests.centres import closed_port  # noqa: F401

pytestmark = pytest.mark.slow

NINE = ("--from", "2024-06-01T09:00:00Z", "--to", "2024-06-01T10:00:00Z")
UNDER_WAY = ("--from", "2024-06-01T07:00:00Z", "--to", "2024-06-01T08:00:00Z")


@pytest.fixture
def daemon(tmp_path):
    period = Window(MORNING - HOUR, MORNING + 4 * HOUR)
    with start_small(tmp_path, f"sqlite:///{tmp_path}/centre.db", token="s3cret") as daemon:
        daemon.http.headers["Authorization"] = "Bearer s3cret"
        daemon.wait_until_planned(daemon.post(small_traffic(period), period))
        yield daemon


def sectors_at(schedule, hour):
    return {
        f["properties"]["sector"] for f in schedule["features"] if f["properties"]["start"][11:13] == hour
    }


def test_a_supervisor_tries_an_order_and_gives_it(daemon, run, monkeypatch, tmp_path):
    def order(*arguments):
        return run("order", *arguments, "--url", daemon.url)

    assert "set SECTORD_TOKEN" in order("pin", 4, *NINE).stderr
    monkeypatch.setenv("SECTORD_TOKEN", "s3cret")
    assert "2024-06-01 09:00-10:00 4" in " ".join(order("pin", 4, *NINE, "--what-if").stdout.split())
    assert order("list").stdout == "No order stands.\n"

    assert order("pin", 4, *NINE).stdout.startswith("Order 1: 4 sectors pinned from 2024-06-01T09:00:00Z")
    wait_for(lambda: len(sectors_at(daemon.get("schedule"), "09")) == 4, "the pinned count", 120)
    refused = order("positions", 3, "--from", "06:00", "--to", "22:00")
    assert (refused.exit_code, "only 3 positions" in refused.stderr) == (2, True)
    assert order("withdraw", 1).exit_code == 0

    tried = tmp_path / "tried.geojson"
    tried.write_text(order("pin", 5, *UNDER_WAY, "--what-if", "--json").stdout)
    assert order("lock", *UNDER_WAY, "--schedule", tried).exit_code == 0
    wait_for(lambda: len(sectors_at(daemon.get("schedule"), "07")) == 5, "the locked sectors", 120)
    assert [(o["kind"], o["count"]) for o in json.loads(order("list", "--json").stdout)] == [("lock", 5)]


def test_status_shows_the_plan_and_the_alarms(daemon, run):
    daemon.http.post(
        "/api/v1/orders", json={"kind": "pin", "from": UNDER_WAY[1], "to": UNDER_WAY[3], "count": 9}
    )
    shown = run("status", "--url", daemon.url).stdout
    assert "ALARM     2024-06-01T07:00:00Z: the count is pinned at 9" in shown
    assert "2024-06-01 09:00-10:00" in shown
    assert "no revision" in run("status", "--url", daemon.url, "--as-of", "2024-06-01T07:00:00Z").stderr


def test_without_a_daemon_there_is_one_message(run, closed_port):  # noqa: F811
    result = run("status", "--url", f"http://127.0.0.1:{closed_port}")
    assert (result.exit_code, "no daemon answers" in result.stderr) == (2, True)
