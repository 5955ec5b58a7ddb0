import gzip
import ssl
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import certifi
import pytest

from sectord.service.centre import Centre
from sectord.service.intake.feed import Feed
from sectord.store.database import UnavailableError
from sectord.store.traffic import find_coverage
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, MINUTE, parse_time
from tests.builders import NOON, airspace_of, eastbound, traffic_of
from tests.centres import hours, quick_settings
from tests.programs import check, make_certificate
from tests.traffic.samples import nm_reply


def csv(*names, hour=0):
    return traffic_to_csv(traffic_of(*(eastbound(name, hour * HOUR + 60) for name in names))).encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        self.server.asked.append((query["a"][0], query["b"][0], self.headers["Authorization"]))
        self.server.reply(self, round((parse_time(query["a"][0]) - NOON) / HOUR))

    def send(self, body, status=200, length=None, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": length or len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def healthy(handler, hour):
    handler.send(gzip.compress(csv(f"A{hour}", f"B{hour}", hour=hour)), **{"Content-Encoding": "gzip"})


@pytest.fixture
def source():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.reply, server.handle_error = [], healthy, lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def centre(database):
    service = {"horizon_hours": 1.5, "feed_token": "t0ken", "max_body_megabytes": 0.01}
    return Centre(database, airspace_of(), quick_settings(service=service))


@pytest.fixture
def feed(centre, source):
    return Feed(centre, f"http://127.0.0.1:{source.server_port}/?key=s3cret&a={{from}}&b={{to}}")


def stored(centre):
    return sorted(centre.traffic(hours(0, 9)).ids)


def test_each_coming_window_is_asked_for_with_the_token_at_each_interval(feed, source, centre):
    feed.poll(NOON)
    feed.poll(NOON + 4 * MINUTE)
    assert source.asked == [
        ("2024-06-01T12:00:00Z", "2024-06-01T13:00:00Z", "Bearer t0ken"),
        ("2024-06-01T13:00:00Z", "2024-06-01T14:00:00Z", "Bearer t0ken"),
    ]
    assert stored(centre) == ["A0", "A1", "B0", "B1"]
    source.reply = lambda handler, hour: handler.send(csv(f"A{hour}", hour=hour))
    feed.poll(NOON + 5 * MINUTE)
    assert stored(centre) == ["A0", "A1"]


def test_a_reply_of_the_network_manager_covers_its_own_period(feed, source, centre):
    feed.poll(NOON)
    source.reply = lambda handler, hour: handler.send(b"" if hour else nm_reply(sent=60).encode())
    feed.poll(NOON + 5 * MINUTE)
    assert stored(centre) == []


BAD_REPLIES = {
    "nothing": lambda handler, _: handler.send(b""),
    "a header": lambda handler, _: handler.send(csv()),
    "not found": lambda handler, _: handler.send(b"", 404),
    "an error": lambda handler, hour: handler.send(csv("C", hour=hour), 500),
    "a redirect": lambda handler, _: handler.send(b"", 302, Location="/elsewhere"),
    "a login page": lambda handler, _: handler.send(b"<html><body>Please log in</body></html>"),
    "cut short": lambda handler, hour: handler.send(csv(f"A{hour}", hour=hour), length=9000),
    "another day": lambda handler, hour: handler.send(csv("C", hour=hour - 24)),
    "too large": lambda handler, hour: handler.send(csv(*map(str, range(200)), hour=hour)),
    "a hang-up": lambda *_: None,
}


@pytest.mark.parametrize("reply", BAD_REPLIES.values(), ids=BAD_REPLIES)
def test_an_empty_or_broken_reply_cancels_and_covers_nothing(feed, source, centre, reply, caplog):
    feed.poll(NOON)
    source.reply = reply
    feed.poll(NOON + HOUR)
    assert stored(centre) == ["A0", "A1", "B0", "B1"]
    with centre.database.reading() as connection:
        assert find_coverage(connection, hours(-48, 48)) == [hours(0, 2)]
    assert not any(secret in caplog.text for secret in ("s3cret", "t0ken"))


def test_a_reply_with_unreadable_rows_is_used_but_cancels_nothing(feed, source, centre, caplog):
    feed.poll(NOON)
    source.reply = lambda handler, hour: handler.send(csv(*"CDEFG", hour=hour) + b"B0,2024-06-0")
    feed.poll(NOON + 5 * MINUTE)
    assert stored(centre) == ["A0", "A1", "B0", "B1", *"CDEFG"]
    assert "forecast_incomplete" in caplog.text


def test_an_error_for_one_window_does_not_hide_the_others(feed, source, centre):
    source.reply = lambda handler, hour: healthy(handler, hour) if hour else handler.send(b"", 400)
    feed.poll(NOON)
    assert stored(centre) == ["A1", "B1"]


def test_a_feed_that_fails_is_asked_ever_more_rarely_until_it_recovers(feed, source, centre):
    source.reply = BAD_REPLIES["an error"]
    tries = []
    for second in range(0, 300, 5):
        feed.poll(NOON + second)
        tries += [second] * (len(source.asked) // 2 - len(tries))
    assert tries == [0, 15, 45, 105, 225]
    source.reply = healthy
    feed.poll(NOON + 465)
    assert len(stored(centre)) == 4


def test_a_reply_that_trickles_in_is_given_up(source, database, caplog):
    def trickle(handler, _):
        handler.send(b"", length=10_000)
        while True:
            handler.wfile.write(b" ")
            time.sleep(0.02)

    source.reply = trickle
    centre = Centre(database, airspace_of(), quick_settings(service={"feed_timeout_seconds": 0.2}))
    Feed(centre, f"http://127.0.0.1:{source.server_port}/?a={{from}}&b={{to}}").poll(NOON)
    assert "Timeout" in caplog.text


def test_a_round_that_could_not_be_stored_is_not_done(feed, centre, monkeypatch):
    def away():
        raise UnavailableError("away")

    with monkeypatch.context() as patch:
        patch.setattr(centre.database, "writing", away)
        with pytest.raises(UnavailableError):
            feed.poll(NOON)
    feed.poll(NOON + 15)
    assert len(stored(centre)) == 4


@pytest.mark.parametrize("first_reply", [healthy, BAD_REPLIES["an error"]])
def test_a_clock_that_is_set_back_does_not_silence_it(feed, source, first_reply):
    source.reply = first_reply
    feed.poll(NOON + HOUR)
    source.asked.clear()
    feed.poll(NOON)
    assert len(source.asked) == 2


def test_the_systems_certificates_are_trusted(source, centre, tmp_path, monkeypatch, caplog):
    certificate, key = make_certificate(tmp_path)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    source.socket = tls.wrap_socket(source.socket, server_side=True)
    url = f"https://127.0.0.1:{source.server_port}/?a={{from}}&b={{to}}"
    # httpx by itself reads this one file. OpenSSL is told to find the system's folder among the test's.
    monkeypatch.setenv("SSL_CERT_FILE", certifi.where())
    Feed(centre, url).poll(NOON)
    assert (stored(centre), "ConnectError" in caplog.text) == ([], True)
    name = check("openssl", "x509", "-hash", "-noout", "-in", certificate).strip()
    certificate.rename(tmp_path / f"{name}.0")
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path))
    Feed(centre, url).poll(NOON)
    assert len(stored(centre)) == 4
