"""Databases and centres for the tests of the daemon. Whatever takes `database_url` runs on both kinds."""

import socket

import pytest
from sqlalchemy import delete, update

from benchmarks.trials.databases import scratch_database, why_no_postgresql
from sectord.service.centre import Centre
from sectord.settings import Settings
from sectord.store import tables
from sectord.store.database import Database
from sectord.windows import HOUR, Window
from tests.builders import NOON, airspace_of


def hours(first, last):
    """The period between so many hours after noon."""
    return Window(NOON + first * HOUR, NOON + last * HOUR)


def quick_settings(**changed):
    """Little search, certain traffic, and three hours ahead."""
    tables = {"planner": {"effort": 0.05}, "uncertainty": {"enabled": False}, "service": {"horizon_hours": 3}}
    for name, value in changed.items():
        tables[name] = tables.get(name, {}) | value if isinstance(value, dict) else value
    return Settings.model_validate(tables)


def empty(database):
    with database.writing() as connection:
        for table in reversed(tables.metadata.sorted_tables):
            if table not in (tables.inputs, tables.lease):
                connection.execute(delete(table))
        connection.execute(
            update(tables.lease).values(holder="", expires=0, last_cycle=None, cycle_ended=None)
        )


def expire_lease(database):
    with database.writing() as connection:
        connection.execute(update(tables.lease).values(expires=0))


@pytest.fixture(scope="session", params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def database_kind(request):
    if request.param == "postgresql" and (reason := why_no_postgresql()):
        pytest.skip(reason)
    return request.param


@pytest.fixture
def database_url(database_kind, tmp_path):
    """A database that nothing has opened yet."""
    with scratch_database(database_kind, tmp_path) as url:
        yield url


@pytest.fixture
def sqlite(tmp_path):
    return f"sqlite:///{tmp_path}/centre.db"


@pytest.fixture
def postgresql(tmp_path):
    if reason := why_no_postgresql():
        pytest.skip(reason)
    with scratch_database("postgresql", tmp_path) as url:
        yield url


@pytest.fixture(scope="module")
def reused_database(database_kind, tmp_path_factory):
    with scratch_database(database_kind, tmp_path_factory.mktemp("database")) as url:
        database = Database(url)
        yield database
        database.close()


@pytest.fixture
def database(reused_database):
    empty(reused_database)
    return reused_database


@pytest.fixture
def centre(database):
    return Centre(database, airspace_of(), quick_settings(service={"lease_seconds": 600}))


@pytest.fixture
def closed_port():
    """A port of our own on which nothing listens."""
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        yield unheard.getsockname()[1]
