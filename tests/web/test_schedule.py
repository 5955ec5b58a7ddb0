import pytest
from fastapi.testclient import TestClient

from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store.database import UnavailableError
from sectord.web import geojson
from sectord.web.app import create_app
from sectord.windows import HOUR
from tests.builders import NOON, airspace_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, strips, traffic_for


def publish(centre, now, *counts):
    accept_forecast(centre, traffic_for(*counts), now, period=hours(0, len(counts)))
    run_cycle(centre, now, solve_in_strips)


def counts(reply):
    return [len(configuration.sectors) for configuration in schedule_from_geojson(reply.json())]


def test_the_schedule_is_a_schedule_file_that_marks_unknown_windows(client, centre):
    assert client.get("/api/v1/schedule").json() == {"type": "FeatureCollection", "features": []}
    publish(centre, NOON - HOUR / 2, 1, 2)
    reply = client.get("/api/v1/schedule")
    assert [c.sectors for c in schedule_from_geojson(reply.json())] == [strips(1), strips(2), strips(2)]
    properties = [feature["properties"] for feature in reply.json()["features"]]
    assert [p["unknown"] for p in properties] == [False, False, False, True, True]
    assert properties[0]["load"] == pytest.approx(0.5, abs=0.01)
    assert properties[0].keys() >= set(geojson.Properties.model_json_schema()["required"])
    assert counts(client.get("/api/v1/schedule?from=2024-06-01T12:59Z&to=2024-06-01T14:00Z")) == [1, 2]


def test_while_the_database_is_away_the_last_answer_is_given_with_its_age(client, centre, monkeypatch):
    def away():
        raise UnavailableError("away")

    publish(centre, NOON - HOUR / 2, 1, 2, 1)
    fresh = client.get("/api/v1/schedule")
    monkeypatch.setattr(centre.database, "reading", away)
    stale = client.get("/api/v1/schedule")
    assert (stale.content, "Age" in stale.headers, "Age" in fresh.headers) == (fresh.content, True, False)
    assert client.get("/api/v1/schedule?from=2024-06-01").status_code == 503


def test_a_replayed_day_is_still_served_when_the_clock_is_real_again(centre):
    publish(centre, NOON - HOUR / 2, 1, 2, 1)
    client = TestClient(create_app(centre, lambda: NOON + 50_000 * HOUR), "http://localhost")
    assert counts(client.get("/api/v1/schedule")) == [1, 2, 1]


def test_a_past_plan_comes_with_what_stood_behind_it(client, centre):
    publish(centre, NOON - 2400, 1, 2, 1)
    publish(centre, NOON - 1800, 1, 3, 1)
    assert counts(client.get("/api/v1/schedule?as_of=2024-06-01T11:25Z")) == [1, 2, 1]
    assert client.get("/api/v1/schedule?as_of=2024-06-01T11:00Z").status_code == 404

    second, first = client.get("/api/v1/revisions").json()
    change = "the forecast changed; from 2 to 3 sectors"
    assert second["changes"] == [
        {"from": "2024-06-01T13:00:00Z", "to": "2024-06-01T14:00:00Z", "change": change}
    ]
    assert (first["seed"], first["version"]) == (0, centre.setup.version)
    assert first["settings"]["planner"]["effort"] == 0.05
    assert first["last_forecast"] == client.get("/api/v1/forecasts").json()[1]["id"]
    rows = [len(client.get(f"/api/v1/traffic?revision={r['id']}").text.splitlines()) for r in (first, second)]
    assert rows == [1 + 2 * 24 * 4, 1 + 2 * 24 * 5]


def test_no_secret_is_kept_with_a_revision(database):
    feed = {"feed_url": "http://localhost/s3cret?{from}{to}", "feed_token": "s3cret"}
    service = {"database": "postgresql://me:s3cret@localhost/db", **feed}
    centre = Centre(database, airspace_of(), quick_settings(token="s3cret", service=service))
    publish(centre, NOON, 1)
    reply = TestClient(create_app(centre, lambda: NOON), "http://localhost").get("/api/v1/revisions")
    assert len(reply.json()) == 1
    assert "s3cret" not in reply.text


def test_the_status_tells_of_alarms(client, centre):
    publish(centre, NOON - 3 * HOUR, 1)
    publish(centre, NOON - 2 * HOUR, 1)
    publish(centre, NOON - 60, 2)
    status = TestClient(create_app(centre, lambda: NOON), "http://localhost").get("/api/v1/status").json()
    assert (status["planning"], status["stale"], status["freeze_until"]) == (
        True,
        False,
        "2024-06-01T12:20:00Z",
    )
    assert [(alarm["kind"], alarm["window"]["from"]) for alarm in status["alarms"]] == [
        ("overload", "2024-06-01T12:00:00Z")
    ]


def test_no_other_query_costs_the_schedule_that_is_kept_for_an_outage(client, centre, monkeypatch):
    def away():
        raise UnavailableError("the database postgresql://db.example/centre is unavailable")

    def ask_much(query):
        return {client.get(f"/api/v1/schedule?{query}{number}").status_code for number in range(10, 40)}

    publish(centre, NOON - HOUR / 2, 1, 2, 1)
    plain = client.get("/api/v1/schedule")
    assert ask_much("from=2024-06-01T12:") == {200}
    assert ask_much("revision=9999") == {404}
    monkeypatch.setattr(centre.database, "reading", away)
    assert ask_much("from=2024-06-01T13:") == {503}
    assert client.get("/api/v1/schedule").content == plain.content
    assert client.get("/api/v1/schedule?from=2024-06-01T12:39").status_code == 200
