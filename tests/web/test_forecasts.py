import gzip

import pytest
from fastapi.testclient import TestClient

from sectord.service.centre import Centre
from sectord.traffic.write import traffic_to_csv
from sectord.web.app import create_app
from sectord.windows import HOUR
from tests.builders import NOON, airspace_of, eastbound, traffic_of
from tests.centres import quick_settings

URL = "/api/v1/forecasts"


def csv(*flights):
    return traffic_to_csv(traffic_of(*flights)).encode()


def test_a_forecast_is_stored_and_accounted_for(client):
    body = gzip.compress(csv(eastbound("A"), eastbound("B", latitude=30)))
    query = "issued=2024-06-01T13:00:00+02:00&from=2024-06-01T11:00Z&to=2024-06-01T15:00"
    reply = client.post(f"{URL}?{query}", content=body)
    assert reply.status_code == 201
    listed = {
        "id": reply.json()["id"],
        "issued": "2024-06-01T11:00:00Z",
        "received": "2024-06-01T11:30:00Z",
        "source": "api",
        "flights": 2,
        "update": False,
        "covers": {"from": "2024-06-01T11:00:00Z", "to": "2024-06-01T15:00:00Z"},
        "cancelled": 0,
        "acknowledged": None,
        "withdrawn": None,
    }
    assert reply.json() == listed | {"entering": 1, "outdated": 0, "dropped": {}, "warning": None}
    assert client.get(URL).json() == [listed]
    assert client.get("/api/v1/traffic").content == csv(eastbound("A"))


@pytest.mark.parametrize(
    ("query", "body", "words"),
    [
        ("", b"", "empty"),
        ("", b"flight_id,timestamp,longitude,altitude\nA,2024-06-01T12:00Z,1,35000\n", "latitude"),
        ("", gzip.compress(csv(eastbound("A")))[:-20], "the forecast"),
        ("", csv(eastbound("A", latitude=30)), "no flight enters"),
        ("from=2024-06-01T12:00Z", csv(eastbound("A")), "go together"),
        ("from=2024-06-01T12:00Z&to=2024-06-01T12:00Z", csv(eastbound("A")), "after"),
        ("issued=noon", csv(eastbound("A")), "ISO 8601"),
        ("issued=0001-01-01", csv(eastbound("A")), "year"),
        ("updat=true", csv(eastbound("A")), "updat"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_words_and_stores_nothing(client, query, body, words):
    reply = client.post(f"{URL}?{query}", content=body)
    assert reply.status_code == 422
    assert words in reply.json()["detail"]
    assert client.get(URL).json() == []


def test_a_form_gets_a_hint(client):
    assert "--data-binary" in client.post(URL, files={"file": csv(eastbound("A"))}).json()["detail"]


@pytest.mark.parametrize(
    ("body", "setting"),
    [
        (b" " * 11_000, "service.max_body_megabytes"),
        ([b" " * 1000] * 11, "service.max_body_megabytes"),
        (gzip.compress(b" " * 2_000_000), "input.max_megabytes"),
        (csv(*(eastbound(name) for name in "ABCDEF")), "input.max_points"),
        (csv(eastbound("A"), eastbound("B", 72 * HOUR)), "input.max_days"),
    ],
    ids=["body", "chunked body", "unpacked", "points", "span"],
)
def test_each_limit_gives_413_and_is_named(database, body, setting):
    limits = {"max_megabytes": 1, "max_points": 10, "max_days": 2}
    centre = Centre(
        database, airspace_of(), quick_settings(input=limits, service={"max_body_megabytes": 0.01})
    )
    reply = TestClient(create_app(centre, lambda: NOON), "http://localhost").post(URL, content=body)
    assert (reply.status_code, setting in reply.json()["detail"]) == (413, True)
