"""Databases that released versions made open whole."""

from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from fastapi.testclient import TestClient
from sqlalchemy import MetaData, select

from sectord.airspace.orders import Order
from sectord.airspace.volumes import Airspace
from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.store.database import Database
from sectord.store.engines import make_engine, parse_url
from sectord.store.orders import list_instructions
from sectord.store.shapes import find_served
from sectord.store.tables import metadata, shapes
from sectord.web.app import create_app
from sectord.windows import HOUR
from tests.builders import NOON, airspace_of, eastbound, hour, traffic_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, strips
from tests.schemes import Files
from tests.store.old import load_dump


@pytest.fixture
def old(request, database_url):
    load_dump(getattr(request, "param", "0.1.0"), database_url)
    with closing(Database(database_url)) as database:
        yield Centre(database, airspace_of(), quick_settings())


@pytest.mark.parametrize("old", ["0.1.0", "0.2.0"], indirect=True)
def test_the_migrated_schema_is_the_declared_one(old):
    with old.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


@pytest.mark.parametrize("version", ["0.1.0", "0.2.0"])
def test_the_migrations_only_add_to_what_was_stored(version, database_url):
    def stored():
        engine = make_engine(parse_url(database_url))
        with engine.connect() as connection:
            found = MetaData()
            found.reflect(connection, only=lambda name, _: name != "alembic_version")
            rows = {
                name: [
                    dict(row) for row in connection.execute(t.select().order_by(*t.primary_key)).mappings()
                ]
                for name, t in found.tables.items()
            }
        engine.dispose()
        return rows

    load_dump(version, database_url)
    before = stored()
    Database(database_url).close()
    assert before["plans"]
    assert set(leaves(before)) - set(leaves(stored())) == set()


def test_an_order_that_was_replaced_is_told_from_one_that_was_withdrawn(database_url):
    load_dump("0.2.0", database_url)
    engine = make_engine(parse_url(database_url))
    with engine.begin() as connection:
        # Lock 5 came just as lock 4 ended. Now it is for the same period.
        connection.exec_driver_sql("UPDATE orders SET withdrawn = 1717245000 WHERE id IN (2, 4)")
        connection.exec_driver_sql("UPDATE orders SET starts = 1717250400, ends = 1717254000 WHERE id = 5")
    engine.dispose()
    with closing(Database(database_url)) as database, database.reading() as connection:
        logged = list_instructions(connection, 5, 5)
    assert {key: each.replaced_by for key, each in logged.items() if each.replaced_by} == {4: 5}


def leaves(document, *path):
    if isinstance(document, dict | list):
        for key, value in document.items() if isinstance(document, dict) else enumerate(document):
            yield from leaves(value, *path, key)
    else:
        yield *path, document


@pytest.mark.parametrize("old", ["0.2.0"], indirect=True)
def test_stored_scores_get_the_limits_that_held_for_them(old):
    """The first hour had a centre's file. Then the load limit was 0.6, and in the second hour 2 % of that."""
    sectors = [next(iter(plan.score.sectors.values())) for plan in old.plans(hours(0, 3))]
    assert [(s.demand, s.limit, s.unit, s.occupancy_limit, s.is_overloaded) for s in sectors] == [
        (4, 3, "entries", 1, True),
        (pytest.approx(75.05), pytest.approx(43.2), "seconds", 12, True),
        (pytest.approx(120.05), pytest.approx(2160), "seconds", 12, False),
    ]


@pytest.mark.parametrize("old", ["0.2.0"], indirect=True)
def test_the_repertoire_begins_with_the_windows_that_had_been_in_force(old, tmp_path):
    old = Centre(old.database, Files(tmp_path).airspace(), old.settings)
    with old.database.reading() as connection:
        assert find_served(connection, old.setup.airspace, 10) == [strips(2), strips(1)]
        rows = connection.execute(select(shapes.c.first_served - NOON, shapes.c.last_served - NOON)).all()
    assert sorted(rows) == [(0, 3 * HOUR), (HOUR, 2 * HOUR), (HOUR, 2 * HOUR)]
    uncatalogued = Centre(old.database, Airspace("", old.airspace.volumes), old.settings)
    assert [len(plan.configuration.new) for plan in uncatalogued.plans(hours(0, 4))] == [1, 2, 0, 3]


def test_all_that_was_stored_is_still_there(old):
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
