import pytest

from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.windows import HOUR, format_time
from tests.builders import NOON
from tests.centres import hours
from tests.planners import solve_in_strips, traffic_for

EARLY = NOON - HOUR / 2


def plan(centre, *counts, now=EARLY):
    accept_forecast(centre, traffic_for(*counts), now, period=hours(0, len(counts)))
    run_cycle(centre, now, solve_in_strips)


@pytest.mark.parametrize("path", ["/", "/docs", "/static/page/index.html", "/static/views/map.js"])
def test_files_come_under_the_policy_and_are_never_stale(client, path):
    headers = client.get(path).raise_for_status().headers
    assert {"default-src 'none'", "frame-ancestors 'none'"} <= set(
        headers["content-security-policy"].split("; ")
    )
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["cache-control"] == "no-cache"


def test_what_is_remembered_gives_way_to_a_new_forecast(client, centre):
    def shown():
        first = client.get("/page/plan").json()["windows"][0]
        traffic = client.get("/page/traffic", params={"at": format_time(NOON)}).json()
        return len(first["sectors"]), len(traffic["tracks"])

    plan(centre, 1)
    version = client.get("/page/status").json()["version"]
    assert shown() == (1, 24)
    plan(centre, 2, now=EARLY + 1)
    assert shown() == (2, 48)
    assert client.get("/page/status").json()["version"] != version


def test_a_window_with_no_forecast_has_no_figures(client, centre):
    plan(centre, 2)
    unknown = client.get("/page/plan").json()["windows"][1]
    assert [unknown["score"], *(sector["score"] for sector in unknown["sectors"])] == [None] * 3


def test_a_what_if_gives_only_the_windows_that_would_change(client, centre):
    plan(centre, 1, 1, 1)
    order = {"kind": "pin", "from": format_time(NOON + HOUR), "to": format_time(NOON + 2 * HOUR), "count": 2}
    (changed,) = client.post("/page/what-if", json=order).json()
    assert (changed["start"], changed["revision"]) == (NOON + HOUR, None)
    assert [(change["giver"], change["taker"]) for change in changed["changes"]] == [("S1", "S2")]


@pytest.mark.parametrize(("at", "status"), [("2001-01-01T00:00:00Z", 404), ("noon", 422)])
def test_traffic_is_only_of_a_published_window(client, at, status):
    assert client.get("/page/traffic", params={"at": at}).status_code == status
