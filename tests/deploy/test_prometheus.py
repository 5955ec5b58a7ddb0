"""A real Prometheus, with the configuration that we ship, scrapes the running demo."""

import re
from functools import partial

import pytest

from benchmarks.trials.rig import RunningDaemon, wait_for
from sectord.windows import DAY, Window
from tests.deploy.files import (
    DASHBOARDS,
    ROOT,
    alert_rules,
    dashboard_queries,
    needs_a_centres_file,
    needs_an_episode,
)
from tests.deploy.prometheus import scraping, values
from tests.programs import check
from tests.written_orders import order

pytestmark = pytest.mark.slow

QUERIES = [
    query for query in dashboard_queries() if not (needs_a_centres_file(query) or needs_an_episode(query))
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
    with scraping(demo, tmp_path_factory.mktemp("prometheus")) as client:
        # A quantile of cycle or solver times needs one to end between two scrapes, and an order starts one.
        wait_for(lambda: values(client, "sectord_solver_duration_seconds_count"), "a scrape")
        weather = order("capacity", Window(demo.now(), demo.now() + 30 * DAY), share=0.95)
        demo.http.post("/api/v1/orders", json=weather).raise_for_status()
        timed = (f"increase(sectord_{name}_duration_seconds_count[1h]) > 0" for name in ("solver", "cycle"))
        for query in (*timed, "sectord_planned_lowered_use_ratio"):
            wait_for(partial(values, client, query), query, 180)
        yield client


def test_every_query_of_both_dashboards_returns_data(prometheus):
    assert len(DASHBOARDS) == 2
    assert [query for query in QUERIES if not values(prometheus, query)] == []


def test_the_alerts_rest_on_metrics_that_exist(prometheus):
    names = {name for rule in alert_rules() for name in re.findall(r"sectord_\w+", rule["expr"])}
    assert [name for name in names if not needs_a_centres_file(name) and not values(prometheus, name)] == []
    rules = [rule for group in prometheus.get("rules").json()["data"]["groups"] for rule in group["rules"]]
    assert [(rule["name"], rule["health"]) for rule in rules] == [(r["alert"], "ok") for r in alert_rules()]


def test_promtool_accepts_the_metrics(demo):
    assert check("promtool", "check", "metrics", text=demo.http.get("/metrics").text) == ""


def test_the_manual_lists_exactly_the_metrics_that_are_served(demo):
    served = re.findall(r"^# TYPE (\w+)", demo.http.get("/metrics").text, re.M)
    manual = (ROOT / "docs" / "monitoring.md").read_text()
    # The demo has no centre's file. The tests of opening schemes read the metrics that need one.
    listed = re.findall(r"^\| `(sectord_\w+)`(?!.*\| with a \[?centre's file)", manual, re.M)
    assert {name for name in served if not name.startswith("sectord_process_")} == set(listed)
