"""PostgreSQL that stalls, and PgBouncer in between."""

from contextlib import closing

import psycopg
import pytest
from fastapi.testclient import TestClient
from sqlalchemy import make_url

from benchmarks.trials.proxy import through_proxy
from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.status import read_status
from sectord.store.database import Database, UnavailableError
from sectord.store.inputs import count_changes
from sectord.web.app import create_app
from tests.builders import NOON, airspace_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, traffic_for
from tests.programs import pgbouncer

pytestmark = pytest.mark.slow


def planned(database):
    centre = Centre(database, airspace_of(), quick_settings())
    accept_forecast(centre, traffic_for(1), NOON, period=hours(0, 1))
    run_cycle(centre, NOON, solve_in_strips)
    return centre


def test_a_read_that_waits_for_a_lock_fails_the_cycle_without_naming_the_host(postgresql, monkeypatch):
    with closing(Database(postgresql)) as database, psycopg.connect(postgresql) as other:
        centre = planned(database)
        other.execute("LOCK TABLE flights")
        with monkeypatch.context() as patch:
            patch.setattr("sectord.store.database._READ_SECONDS", 0.5)
            with pytest.raises(UnavailableError):
                run_cycle(centre, NOON, solve_in_strips)
        other.rollback()
        error = read_status(centre, NOON).cycle.error
    assert error == "the database cannot be reached or written: see the daemon's log"


def test_a_read_whose_answer_never_comes_is_given_up(postgresql, monkeypatch):
    with through_proxy(postgresql) as (proxy, url), closing(Database(url)) as database:
        with monkeypatch.context() as patch:
            patch.setattr("sectord.store.database._READ_SECONDS", 0.5)
            with (
                pytest.raises(UnavailableError, match="no answer"),
                database.reading() as connection,
                proxy.frozen(),
            ):
                count_changes(connection)
        database.check()


def test_a_pooler_may_give_each_transaction_another_connection(postgresql):
    with pgbouncer(postgresql) as (url, command), closing(Database(url)) as database:
        centre = planned(database)
        for _ in range(10):
            assert centre.take_lease()
        command("RECONNECT")
        assert centre.take_lease()


def test_behind_a_paused_pooler_there_is_the_last_schedule_or_503_and_no_host(postgresql, monkeypatch):
    with pgbouncer(postgresql) as (url, command), closing(Database(url)) as database:
        client = TestClient(create_app(planned(database), lambda: NOON), "http://localhost")
        schedule = client.get("/api/v1/schedule").content
        command("PAUSE")
        with monkeypatch.context() as patch:
            patch.setattr("sectord.store.postgresql._PING_SECONDS", 0.2)
            assert client.get("/api/v1/schedule").content == schedule
            assert "sectord_database_up 0" in client.get("/metrics").text
            for route in ("/readyz", "/api/v1/status", "/api/v1/traffic", "/page/status"):
                reply = client.get(route)
                assert (reply.status_code, make_url(url).host in reply.text) == (503, False)
        command("RESUME")
        assert client.get("/readyz").status_code == 200
