"""A real Prometheus, with the configuration that we ship, scrapes the running demo."""

import math
import re
import shutil
import socket
import subprocess

import httpx
import pytest
import yaml

from benchmarks.trials.rig import RunningDaemon, wait_for
from tests.deploy.files import DASHBOARDS, DEPLOY, ROOT, alert_rules, check, find_program, read_yaml

QUERIES = [
    target["expr"] for board in DASHBOARDS.values() for p in board["panels"] for target in p["targets"]
]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with RunningDaemon(
        ["demo"], tmp_path_factory.mktemp("demo"), forked=True, planner__effort=0.02
    ) as daemon:
        wait_for(lambda: "sectord_sector_load_ratio{" in daemon.http.get("/metrics").text, "a plan")
        yield daemon


@pytest.fixture(scope="module")
def prometheus(demo, tmp_path_factory):
    """A client for its API. Only the target and the pace differ from what we ship."""
    folder = shutil.copytree(DEPLOY / "prometheus", tmp_path_factory.mktemp("prometheus"), dirs_exist_ok=True)
    pace = {"global": {"scrape_interval": "1s", "evaluation_interval": "1s"}}
    (folder / "prometheus.yml").write_text(yaml.safe_dump(read_yaml("prometheus/prometheus.yml") | pace))
    (folder / "targets.yml").write_text(yaml.safe_dump([{"targets": [demo.url.removeprefix("http://")]}]))
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    flags = ["--config.file=prometheus.yml", "--storage.tsdb.path=data", f"--web.listen-address={address}"]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen([find_program("prometheus"), *flags], cwd=folder, stderr=log) as process,
        httpx.Client(base_url=f"http://{address}/api/v1", trust_env=False) as client,
    ):
        try:
            wait_for(lambda: "ready to receive" in (folder / "log").read_text(), "Prometheus to start", 60)
            # A quantile of cycle or solver times needs one to end between two scrapes.
            wait_for(
                lambda: values(client, "increase(sectord_solver_duration_seconds_count[1h]) > 0"),
                "a cycle",
                180,
            )
            yield client
        finally:
            process.kill()


def values(prometheus, query):
    result = prometheus.get("query", params={"query": query}).raise_for_status().json()["data"]["result"]
    return [value for series in result if math.isfinite(value := float(series["value"][1]))]


def test_every_query_of_both_dashboards_returns_data(prometheus):
    assert len(DASHBOARDS) == 2
    assert [query for query in QUERIES if not values(prometheus, query)] == []


def test_the_alerts_rest_on_metrics_that_exist(prometheus):
    names = {name for rule in alert_rules() for name in re.findall(r"sectord_\w+", rule["expr"])}
    assert [name for name in names if not values(prometheus, name)] == []
    rules = [rule for group in prometheus.get("rules").json()["data"]["groups"] for rule in group["rules"]]
    assert [(rule["name"], rule["health"]) for rule in rules] == [(r["alert"], "ok") for r in alert_rules()]


def test_promtool_accepts_the_metrics(demo):
    assert check("promtool", "check", "metrics", text=demo.http.get("/metrics").text) == ""


def test_the_manual_lists_exactly_the_metrics_that_are_served(demo):
    served = re.findall(r"^# TYPE (\w+)", demo.http.get("/metrics").text, re.M)
    listed = re.findall(r"^\| `(sectord_\w+)`", (ROOT / "docs" / "monitoring.md").read_text(), re.M)
    assert {name for name in served if not name.startswith("sectord_process_")} == set(listed)
