"""Databases that released versions made open whole."""

from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from fastapi.testclient import TestClient

from sectord.planning.orders import Order
from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store.database import Database
from sectord.store.tables import metadata
from sectord.web.app import create_app
from tests.builders import NOON, airspace_of, eastbound, hour, traffic_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, strips
from tests.store.old import load_dump


@pytest.fixture(params=["0.1.0"])
def old(request, database_url):
    load_dump(request.param, database_url)
    with closing(Database(database_url)) as database:
        yield Centre(database, airspace_of(), quick_settings())


def test_all_that_was_stored_is_still_there(old):
    with old.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    assert old.traffic(hours(0, 3)).ids == ("B", "D", "C")
    assert old.orders([hour(1), hour(11)]) == {hour(1): Order(locked=strips(2)), hour(11): Order(positions=2)}
    plans = old.plans(hours(0, 3))
    assert [(p.coverage, len(p.configuration.sectors)) for p in plans] == [
        ("full", 1),
        ("full", 2),
        ("none", 2),
    ]
    assert "near_boundary" in [violation.kind for violation in plans[1].score.violations]
    assert [len(plan.configuration.sectors) for plan in old.plans(hours(0, 3), NOON - 1700)] == [1, 1, 1]

    client = TestClient(create_app(old, lambda: NOON - 1200), "http://localhost")
    assert [revision["version"] for revision in client.get("/api/v1/revisions").json()] == ["0.1.0"] * 2
    assert "WEST" in client.get("/api/v1/traffic?revision=1").text
    assert client.get("/api/v1/status").json()["cycle"]["error"] == ""


def test_the_daemon_goes_on_from_there(old):
    published = [plan.configuration.sectors for plan in old.plans(hours(0, 3))]
    accept_forecast(old, traffic_of(eastbound("D", 4200)), NOON, update=True)
    assert run_cycle(old, NOON + 60, solve_in_strips) == 1
    assert [plan.configuration.sectors for plan in old.plans(hours(0, 3))] == published
    assert old.traffic(hours(0, 3)).ids == ("B", "D", "C")


def test_a_forecast_from_then_can_be_withdrawn_and_its_past_stays(old):
    client = TestClient(create_app(old, lambda: NOON - 1200), "http://localhost")
    routes = [f"/api/v1/{route}?revision={number}" for route in ("traffic", "schedule") for number in (1, 2)]
    past = [client.get(route).raise_for_status().text for route in routes]
    assert client.delete("/api/v1/forecasts/2").status_code == 204
    run_cycle(old, NOON - 1200, solve_in_strips)
    assert old.traffic(hours(0, 3)).ids == ("A", "B", "C")
    assert [client.get(route).text for route in routes] == past
