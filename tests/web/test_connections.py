"""Clients that are many, slow or silent, and a large answer."""

import resource
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from dataclasses import replace

import httpx
import numpy as np
import pytest

from benchmarks.trials.rig import wait_for
from sectord.service.centre import Centre
from sectord.service.intake.ingest import accept_forecast
from sectord.store.database import Database, UnavailableError
from sectord.traffic.write import traffic_to_csv
from sectord.web import connections, traffic
from sectord.web.app import create_app
from sectord.web.server import listen, url_of, web_server
from tests.builders import NOON, airspace_of, eastbound, traffic_of
from tests.centres import hours, quick_settings

pytestmark = pytest.mark.slow


@pytest.fixture
def centre(sqlite):
    with closing(Database(sqlite)) as database:
        centre = Centre(database, airspace_of(), quick_settings())
        # Only the last piece has a waypoint, or a fraction of a second.
        last = replace(eastbound("Z", 500.5), waypoint=np.array(["WEST", ""], object))
        accept_forecast(centre, traffic_of(*(eastbound(f"F{n}", n) for n in range(250)), last), NOON)
        yield centre


@pytest.fixture
def served(centre):
    """A client of a real server, whose listener starts under the usual limit of open files."""
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, limits[1]))
    server = web_server(create_app(centre, lambda: NOON))
    with listen("127.0.0.1", 0) as listener:
        # So that a small answer is enough to fill what lies between it and a client that does not read.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        url, thread = url_of(listener), threading.Thread(target=server.run, args=([listener],))
        thread.start()
        with httpx.Client(base_url=url, timeout=60, trust_env=False) as client:
            yield client
        server.should_exit = True
        thread.join()
    resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def connect(served):
    return socket.create_connection(("127.0.0.1", served.base_url.port), timeout=60)


def is_hung_up_on(connection):
    with suppress(ConnectionResetError):
        return connection.recv(1) == b""
    return True


def test_the_traffic_comes_in_pieces_that_make_one_file(served, centre):
    reply = served.get("/api/v1/traffic")
    assert reply.headers["transfer-encoding"] == "chunked"
    assert reply.text == traffic_to_csv(centre.traffic(hours(0, 9)))


def test_only_two_read_the_traffic_at_once_and_the_others_wait(served, monkeypatch):
    def write_when_allowed(piece, **options):
        writing.append(piece)
        allowed.wait()
        return traffic_to_csv(piece, **options)

    writing, allowed = [], threading.Event()
    monkeypatch.setattr(traffic, "traffic_to_csv", write_when_allowed)
    with ThreadPoolExecutor(5) as pool:
        replies = pool.map(served.get, ["/api/v1/traffic"] * 5)
        try:
            wait_for(lambda: len(writing) >= 2, "two readers", 60)
            assert [served.get("/api/v1/status").status_code for _ in range(20)] == [200] * 20
            assert len(writing) == 2
        finally:
            allowed.set()
        assert {reply.text.count("\n") for reply in replies} == {1 + 2 * 251}


def test_traffic_that_the_database_cuts_short_does_not_pass_for_whole(served, monkeypatch, caplog):
    def fail(*_, **__):
        raise UnavailableError("away")

    monkeypatch.setattr(traffic, "traffic_to_csv", fail)
    with pytest.raises(httpx.RemoteProtocolError):
        served.get("/api/v1/traffic")
    assert "Traceback" not in caplog.text


def test_a_thousand_idle_connections_do_not_stop_the_probes(served):
    with ExitStack() as idle:
        for _ in range(1000):
            idle.enter_context(connect(served))
        assert served.get("/readyz").status_code == 200


@pytest.mark.parametrize(
    "sent",
    [
        b"",
        b"GET / HTTP/1.1\r\nHo",
        b"POST /api/v1/forecasts HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\na",
    ],
)
def test_a_client_that_falls_silent_is_hung_up_on(served, monkeypatch, sent):
    monkeypatch.setattr(connections, "_TICK_SECONDS", 0.05)
    with connect(served) as silent:
        silent.sendall(sent)
        assert is_hung_up_on(silent)


def test_clients_that_do_not_read_lose_their_turn_and_one_that_waits_for_it_does_not(served, monkeypatch):
    pieces = []
    monkeypatch.setattr(connections, "_TICK_SECONDS", 0.25)
    monkeypatch.setattr(traffic, "traffic_to_csv", lambda *_, **__: pieces.append(1) or "\n" + "x" * 500_000)
    with connect(served) as first, connect(served) as second:
        for deaf in (first, second):
            deaf.sendall(b"GET /api/v1/traffic HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert deaf.recv(12) == b"HTTP/1.1 200"
        assert len(served.get("/api/v1/traffic").content) > 1_500_000
