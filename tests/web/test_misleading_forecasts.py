"""Forecasts that are cut off, about another day or issued ahead: the answer, the alarms, and the way back."""

import gzip
from dataclasses import replace

import pytest
from fastapi.testclient import TestClient

from benchmarks.trials.rig import query_of
from benchmarks.trials.scenes import SWISS_HOURS
from sectord.airspace.read import read_airspace
from sectord.service.centre import Centre
from sectord.service.cycle.run import run_cycle
from sectord.store.traffic import find_flights
from sectord.traffic.write import traffic_to_csv
from sectord.web.app import create_app
from sectord.windows import HOUR, format_time
from tests.builders import NOON, eastbound, flight, traffic_of
from tests.centres import hours, quick_settings
from tests.planners import solve_in_strips, traffic_for

pytestmark = pytest.mark.slow

URL = "/api/v1/forecasts"
NOW = NOON - 1800
DAY = traffic_to_csv(traffic_for(2, 2)).encode()
ROWS = DAY.splitlines(keepends=True)
FIRST_TENTH = b"".join(ROWS[:21])


def post(client, body=DAY, period=hours(0, 2), **query):  # noqa: B008
    content = body if isinstance(body, bytes) else traffic_to_csv(body)
    terms = (query_of(period) if period else {}) | query
    return client.post(URL, content=content, params=terms).raise_for_status().json()


def alarms(client):
    found = client.get("/api/v1/status").json()["alarms"]
    return [(alarm["kind"], alarm["forecast"]) for alarm in found if alarm["forecast"]]


def withdraw(client, receipt):
    assert client.delete(f"{URL}/{receipt['id']}").status_code == 204


def client_at(centre, now):
    return TestClient(create_app(centre, lambda: now), "http://localhost")


def counts(centre):
    run_cycle(centre, NOW, solve_in_strips)
    return [len(plan.configuration.sectors) for plan in centre.plans(hours(0, 2))]


DAMAGED = {
    "packed after the cut": gzip.compress(FIRST_TENTH[:-4]),
    "in UTF-16": FIRST_TENTH[:-4].decode().encode("utf-16"),
    "never written to its end": FIRST_TENTH + bytes(16),
    "with a spoilt row": FIRST_TENTH + b"H1N1,2024-06-01T13:00:00Z,north,east,30000\n",
    "with places lost": FIRST_TENTH + b"".join(b"X,2024-06-01T13:0%d:00Z,,,\n" % n for n in range(5)),
}


@pytest.mark.parametrize("body", DAMAGED.values(), ids=DAMAGED)
def test_a_damaged_file_cancels_nothing(client, body):
    post(client)
    receipt = post(client, body)
    assert len(client.get("/api/v1/traffic").text.splitlines()) == len(ROWS)
    assert (receipt["cancelled"], "cancels nothing" in receipt["warning"]) == (0, True)


def test_a_cut_anywhere_in_a_row_cancels_nothing(client):
    post(client)
    for kept in range(1, len(ROWS[22]) - 1):
        assert post(client, FIRST_TENTH + ROWS[21] + ROWS[22][:kept])["cancelled"] == 0, kept


def test_the_stub_of_a_track_does_not_replace_the_whole(client):
    whole = flight("A", (0, -1, 0, 300), (900, 1, 0, 300), (2700, 5, 0, 300))
    post(client, traffic_of(whole))
    before = client.get("/api/v1/traffic").text
    receipt = post(client, before.encode()[:-30])
    assert "1 of its tracks were left out" in receipt["warning"]
    assert client.get("/api/v1/traffic").text == before


@pytest.mark.parametrize("body", [b"".join(ROWS[:-2]).rstrip(), b"".join(ROWS[:-2] + ROWS[1:20])])
def test_repeated_rows_or_a_whole_last_row_without_a_line_break_are_no_damage(client, body):
    post(client)
    assert post(client, body)["cancelled"] == 1


def test_the_swiss_day_and_then_its_first_tenth(database, shared):
    centre = Centre(database, read_airspace(shared / "airspaces/swiss.geojson"), quick_settings())
    client = client_at(centre, SWISS_HOURS.start + 5.5 * HOUR)
    day = gzip.decompress((shared / "data/swiss-2018-08-01.csv.gz").read_bytes())
    post(client, day, SWISS_HOURS)
    whole, line_end = centre.traffic(SWISS_HOURS), day.index(b"\n", len(day) // 10)
    for cut in (line_end - 20, line_end - 2):
        assert post(client, day[:cut], SWISS_HOURS)["cancelled"] == 0
        assert len(centre.traffic(SWISS_HOURS).time) == len(whole.time)
    between_rows = post(client, day[: line_end + 1], SWISS_HOURS)
    assert between_rows["cancelled"] > 0.85 * len(whole)
    assert alarms(client) == [("flights_lost", between_rows["id"])]


@pytest.mark.parametrize("ending", ["acknowledged", "withdrawn", "restored"])
def test_taking_most_flights_away_raises_an_alarm_until_it_is(client, centre, ending):
    post(client)
    cut = post(client, FIRST_TENTH)
    assert (cut["cancelled"], "took away 38 of the 48 flights" in cut["warning"]) == (86, True)
    post(client, traffic_of(eastbound("A")), update=True)
    assert (alarms(client), counts(centre)) == ([("flights_lost", cut["id"])], [1, 1])
    assert alarms(client_at(centre, NOON + 2 * HOUR)) == []
    {
        "acknowledged": lambda: client.post(f"{URL}/{cut['id']}/acknowledge"),
        "withdrawn": lambda: withdraw(client, cut),
        "restored": lambda: post(client),
    }[ending]()
    assert (alarms(client), counts(centre)) == ([], [1, 1] if ending == "acknowledged" else [2, 2])


def test_losing_half_or_losing_from_a_quiet_window_is_no_alarm(client):
    post(client, traffic_for(2))
    for flights in (24, 12, 0):
        assert post(client, b"".join(ROWS[: 1 + 2 * flights]))["warning"] is None
    assert alarms(client) == []


def test_the_alarm_follows_whichever_forecast_keeps_the_flights_away(client):
    post(client)
    first, second, whole = post(client, FIRST_TENTH), post(client, FIRST_TENTH), post(client)
    withdraw(client, whole)
    assert alarms(client) == [("flights_lost", first["id"])]
    withdraw(client, first)
    assert alarms(client) == [("flights_lost", second["id"])]
    withdraw(client, second)
    assert alarms(client) == []


def test_a_withdrawal_leaves_the_past_as_it_stood(client, centre):
    def past():
        revisions = [revision["id"] for revision in client.get("/api/v1/revisions").json()][-2:]
        return [
            client.get(f"/api/v1/{r}?revision={n}").text for r in ("traffic", "schedule") for n in revisions
        ]

    post(client)
    traffic, _ = client.get("/api/v1/traffic").text, counts(centre)
    cut = post(client, FIRST_TENTH)
    _, before = counts(centre), past()
    withdraw(client, cut)
    assert (client.get("/api/v1/traffic").text, counts(centre), past()) == (traffic, [2, 2], before)
    assert client.get(URL).json()[0]["withdrawn"] == format_time(NOW)
    assert [client.delete(f"{URL}/{key}").status_code for key in (cut["id"], cut["id"] + 1)] == [404, 404]


def test_without_its_only_forecast_there_is_no_plan_and_it_can_be_sent_again(client, centre):
    only = post(client, issued=format_time(NOW))
    assert counts(centre) == [2, 2]
    withdraw(client, only)
    assert (counts(centre), client.get("/api/v1/status").json()["stale"]) == ([], True)
    post(client, issued=format_time(NOW))
    assert counts(centre) == [2, 2]


@pytest.mark.parametrize("days", [-1, 1])
@pytest.mark.parametrize("update", [False, True])
def test_a_forecast_for_another_day_is_not_fresh(client, centre, days, update):
    today = traffic_for(1, 1, 1)
    post(client, today, None)
    later = client_at(centre, NOW + 2 * HOUR)
    receipt = post(later, replace(today, time=today.time + days * 24 * HOUR), None, update=update)
    status = later.get("/api/v1/status").json()
    assert (status["stale"], status["forecast_issued"]) == (True, format_time(NOW))
    assert "about other times" in status["alarms"][-1]["message"]
    assert "does not count as fresh" in receipt["warning"]
    assert post(later, today, None, update=update)["warning"] is None
    assert not later.get("/api/v1/status").json()["stale"]


CORRECTIONS = {"moves": traffic_of(eastbound("A", 600)), "cancels": traffic_of()}


@pytest.mark.parametrize("correction", CORRECTIONS.values(), ids=CORRECTIONS)
def test_a_forecast_issued_ahead_and_the_correction_that_it_outranks(client, centre, correction):
    ahead = post(client, traffic_of(eastbound("A", 60)), issued=format_time(NOW + 2 * HOUR))
    assert "may be local time" in ahead["warning"]
    assert alarms(client) == [("issued_ahead", ahead["id"])]
    assert "outranks the newer forecast" in post(client, correction)["warning"]
    assert alarms(client) == [("issued_ahead", ahead["id"]), ("outranked", ahead["id"])]

    client.post(f"{URL}/{ahead['id']}/acknowledge")
    assert alarms(client) == []
    post(client, correction)
    assert alarms(client) == [("outranked", ahead["id"])]
    withdraw(client, ahead)
    assert (alarms(client), client.get("/api/v1/traffic").text) == ([], traffic_to_csv(correction))


def test_a_clock_a_little_ahead_or_a_late_older_forecast_is_no_alarm(client):
    assert post(client, issued=format_time(NOW + 30))["warning"] is None
    late = post(client, issued=format_time(NOW - 600))
    assert (late["outdated"], late["warning"], alarms(client)) == (96, None, [])


def test_the_swiss_day_in_order_of_time_and_cut_between_rows_leaves_the_tracks_whole(database, shared):
    centre = Centre(database, read_airspace(shared / "airspaces/swiss.geojson"), quick_settings())
    client = client_at(centre, SWISS_HOURS.start + 1.5 * HOUR)
    head, *rows = gzip.decompress((shared / "data/swiss-2018-08-01.csv.gz").read_bytes()).splitlines(True)
    post(client, b"".join([head, *rows]), SWISS_HOURS)

    def seconds_inside():
        with database.reading() as connection:
            return {
                each.name: round(each.leaves - each.enters) for each in find_flights(connection, SWISS_HOURS)
            }

    whole = seconds_inside()
    for side, words in ((bytes.__lt__, "it ends at 09:19"), (bytes.__gt__, "it begins at 09:20")):
        kept = (row for row in rows if side(row.split(b",")[1], b"2018-08-01T09:19:59"))
        assert words in post(client, b"".join([head, *kept]), None)["warning"]
        assert seconds_inside() == whole


def test_a_diversion_and_what_is_left_of_flights_under_way_are_no_stubs(client, centre):
    def tracks(*points):
        return [flight(name, *points) for name in "ABC"]

    post(client, traffic_of(*tracks((-3000, -1, 0, 300), (-300, 5, 0, 300))), None)
    rest = tracks((-1800, 1.7, 0, 300), (-300, 5, 0, 300))
    assert post(client, traffic_of(*rest), None)["warning"] is None
    diverts = flight("A", (-1800, 1.7, 0, 300), (-1500, 2, 0, 300))
    assert (
        post(client, traffic_of(diverts, flight("D", (-1900, 1, 0, 300), (-1500, 2, 0, 300))), None)[
            "warning"
        ]
        is None
    )
