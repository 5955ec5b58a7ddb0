import re

import pytest
from fastapi.testclient import TestClient

from sectord.errors import InputError
from sectord.service.centre import Centre
from sectord.store.database import Database
from sectord.web.app import create_app
from sectord.web.guard import check_exposure
from tests.builders import NOON, airspace_of
from tests.centres import quick_settings

PIN = {"kind": "pin", "from": "2024-06-01T13:00:00Z", "to": "2024-06-01T14:00:00Z", "count": 2}
BEARER = {"Authorization": "Bearer s3cret"}


@pytest.fixture
def client_with(tmp_path):
    database = Database(f"sqlite:///{tmp_path}/centre.db")

    def make(**settings):
        centre = Centre(database, airspace_of(), quick_settings(**settings))
        return TestClient(create_app(centre, lambda: NOON), "http://localhost:8080")

    yield make
    database.close()


def operations(client):
    paths = client.get("/openapi.json").json()["paths"]
    return [(method, re.sub(r"{\w+}", "1", path)) for path in paths for method in paths[path]]


@pytest.mark.parametrize(
    "given", [None, "Bearer wrong", "Bearer s3cre", "Basic s3cret", "s3cret", b"Bearer \xe9"]
)
def test_once_a_token_is_set_every_write_needs_it(client_with, given):
    client = client_with(token="s3cret")
    writes = [(method, path) for method, path in operations(client) if method != "get"]
    headers = {"Authorization": given} if given else {}
    assert [client.request(*write, headers=headers, json=PIN).status_code for write in writes] == [401] * 7
    assert client.get("/api/v1/orders").json() == []
    assert client.post("/api/v1/orders", json=PIN, headers=BEARER).status_code == 201


def test_a_private_daemon_opens_only_what_holds_no_data(client_with):
    client = client_with(token="s3cret", service={"private": True})
    reads = [path for method, path in operations(client) if method == "get"]
    assert {path for path in reads if client.get(path).status_code != 401} <= {
        "/healthz",
        "/readyz",
        "/",
        "/docs",
    }
    assert client.get("/readyz").status_code == 200
    assert client.get("/metrics").status_code == 401
    assert client.get("/api/v1/schedule", headers=BEARER).status_code == 200


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 201),
        ({"Origin": "http://localhost:8080", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Host": "[::1]:8080"}, 201),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Host": "other.example:8080", "Origin": "http://other.example:8080"}, 403),
        ({"Host": "[oops"}, 403),
        ({"X-Forwarded-For": "192.0.2.1"}, 403),
        ({"Forwarded": "for=192.0.2.1"}, 403),
        ({"X-Real-IP": "192.0.2.1"}, 403),
        ({"Via": "1.1 proxy"}, 403),
    ],
)
def test_without_a_token_neither_another_sites_page_nor_a_proxy_can_write(client_with, headers, status):
    assert client_with().post("/api/v1/orders", json=PIN, headers=headers).status_code == status


@pytest.mark.parametrize(
    "settings",
    [
        {"service": {"host": "0.0.0.0"}},
        {"service": {"host": "::"}},
        {"service": {"private": True}},
        {"token": ""},
    ],
)
def test_settings_that_would_leave_the_daemon_open_are_refused(settings):
    with pytest.raises(InputError, match="token"):
        check_exposure(quick_settings(**settings))
    check_exposure(quick_settings(**settings | {"token": "s3cret"}))


@pytest.mark.parametrize("header", ["X-Forwarded-For", "Forwarded", "X-Real-IP", "Via"])
@pytest.mark.parametrize("path", ["/api/v1/schedule", "/api/v1/traffic", "/metrics", "/page/status"])
def test_without_a_token_nothing_is_read_by_way_of_a_proxy(client_with, header, path):
    headers = {"Host": "localhost", header: "192.0.2.1"}
    assert client_with().get(path, headers=headers).status_code == 403
    assert client_with(token="s3cret").get(path, headers=headers).status_code == 200
