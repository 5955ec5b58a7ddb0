"""Episodes and decisions in a daemon with a centre's file."""

from dataclasses import replace

import pytest

from benchmarks.trials.rig import query_of
from sectord.service.intake.ingest import accept_forecast
from sectord.traffic.flights import Details, Traffic
from tests.builders import NOON
from tests.centres import hours
from tests.rooms import Room
from tests.schemes import Files, minutes, rows_of
from tests.traffic.samples import flights_of

ONLY_SQLITE = pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)


@pytest.fixture
def room(database, tmp_path):
    """Block C has 36 entries in the hour from 13:00, which no configuration can share out."""
    room = Room(database, Files(tmp_path), uncertainty={"enabled": False})
    flights = list(flights_of(rows_of(60, 120, C1=12)))
    flights[0] = replace(flights[0], details=Details("VLG12", "LEBL", "LIRF", (350.0,)))
    accept_forecast(room.centre, Traffic.of(flights), NOON, period=hours(0, 3))
    room.cycle(0)
    return room


def decide(room, **body):
    return room.http.post("/api/v1/decisions", json={"sector": "ALL", **query_of(minutes(60, 120)), **body})


def test_episodes_have_their_flights_as_the_file_gave_them_and_their_metrics(room):
    (episode,) = room.get("hotspots").json()["episodes"]
    assert (episode["start"], episode["beyond_tolerance"], len(episode["flights"])) == (
        "2024-06-01T13:00:00Z",
        True,
        36,
    )
    assert episode["flights"][0].items() >= {"callsign": "VLG12", "level": 350, "destination": "LIRF"}.items()
    metrics = room.http.get("/metrics").text
    assert 'sectord_episodes{tolerance="beyond"} 1.0' in metrics
    assert 'sectord_episode_peak_ratio{rank="1",sector="ALL",tolerance="beyond"} 1.2' in metrics
    room.cycle(120)
    assert room.get("hotspots").json()["episodes"] == []


def test_a_decision_is_logged_with_its_estimate_and_moves_nothing(room):
    before = room.get("traffic").text, room.get("schedule").text
    # Flights come every 100 s and slots every 120 s, so flight n waits for 20 n seconds.
    logged = decide(room, rate=30, note="CB", by="FMP").json()
    assert (logged["delay_minutes"], logged["delayed_flights"]) == (sum(-(-n // 3) for n in range(36)), 35)
    assert decide(room).json()["words"] == "no measure for ALL"
    room.cycle(0)
    assert room.get("decisions").json()[1] == logged
    assert (room.get("traffic").text, room.get("schedule").text) == before


@ONLY_SQLITE
def test_what_cannot_be_decided_is_refused(room):
    room.cycle(30)
    for body, words in (
        ({"sector": "C"}, "no sector 'C' is open"),
        ({"rate": 0}, "rate"),
        ({"delays": [{"flight": "C1-60-1", "minutes": 5}]}, "too near to be held"),
        (query_of(minutes(0, 20)), "is over"),
    ):
        assert words in decide(room, **body).json()["detail"]
    assert room.get("decisions").json() == []


@ONLY_SQLITE
def test_a_what_if_has_its_figures_before_and_after(room):
    figures = room.http.post(
        "/api/v1/what-if", json={"kind": "pin", **query_of(minutes(60, 120)), "count": 3}
    ).json()["figures"]
    assert [(own["sector_hours"], own["excess"]) for own in figures.values()] == [(2, 6), (4, 6)]
