import pytest

from benchmarks.trials.rig import query_of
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


def pin(first, last, count):
    return {"kind": "pin", **query_of(hours(first, last)), "count": count}


def test_a_what_if_gives_its_windows_its_figures_and_the_orders_that_lock_it_whole(client, centre):
    plan(centre, 1, 1, 1)
    trial = client.post("/page/what-if", json={"orders": [pin(1, 3, 2)]}).json()
    assert [(each["start"], each["revision"]) for each in trial["windows"]] == [
        (NOON + n * HOUR, None) for n in (1, 2)
    ]
    assert [(change["giver"], change["taker"]) for change in trial["windows"][0]["changes"]] == [("S1", "S2")]
    assert trial["figures"][0] == ["Sector-hours", "3", "5"]
    client.post(
        "/page/orders", json={"orders": trial["locks"], "changes": trial["changes"]}
    ).raise_for_status()
    (lock,) = client.get("/api/v1/orders").json()
    assert lock.items() >= {"kind": "lock", "count": 2, **query_of(hours(1, 3))}.items()


def test_orders_are_given_together_or_not_at_all_and_only_as_they_were_on_show(client, centre):
    plan(centre, 1, 1, 1)
    changes = client.get("/page/status").json()["changes"]
    lock = {"kind": "lock", **query_of(hours(1, 2))}
    for refused in (
        {"orders": [pin(1, 3, 2), pin(2, 3, 3)]},
        {"orders": [pin(1, 3, 2)], "changes": changes - 1},
        {"orders": [lock], "shapes": ["those of an older plan"]},
    ):
        assert client.post("/page/orders", json=refused).status_code == 409
    assert client.get("/api/v1/order-log").json() == []


@pytest.mark.parametrize(("at", "status"), [("2001-01-01T00:00:00Z", 404), ("noon", 422)])
def test_traffic_is_only_of_a_published_window(client, at, status):
    assert client.get("/page/traffic", params={"at": at}).status_code == status
