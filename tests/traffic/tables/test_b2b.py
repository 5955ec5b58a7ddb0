"""The Network Manager's replies."""

import re

import pytest

from sectord.errors import InputError
from sectord.traffic.read import load_traffic, read_traffic
from sectord.windows import Window
from tests.builders import NOON
from tests.traffic.samples import load, nm_flight, nm_reply


@pytest.mark.parametrize(("profiles", "late"), [("f", 0), ("fr", 1), ("fc", 1), ("frc", 2)])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_latest_profile_is_the_forecast_and_the_reply_has_its_terms(profiles, late, encoding):
    reply = nm_reply(nm_flight("X", **{kind: 60 * at for at, kind in enumerate(profiles)}))
    reading = load(reply.encode(encoding), time_zone="Europe/Zurich")
    (flight,) = reading.traffic
    assert (flight.id, flight.rows) == ("X", [("A1", NOON + 60 * late, NOON + 60 * late + 300)])
    assert flight.details == ("ZZA1", "XAAA", "", (350,))
    assert (reading.issued, reading.period, reading.warning) == (NOON - 600, Window(NOON, NOON + 7200), None)


def test_a_flight_with_no_profile_is_named():
    reading = load(nm_reply(nm_flight("X", f=0), nm_flight("Y")))
    assert reading.traffic.ids == ("X",)
    assert "1 of 2 flights have no airspace profile, such as 'Y'" in reading.warning


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (nm_reply(nm_flight("X")), "ask for the fields ftfmAirspaceProfile, rtfm"),
        (nm_reply().replace("OK</status>", "NOT_AUTHORISED</status><reason>No</reason>"), "'NOT_AUTH.*'No'"),
        (nm_reply(nm_flight("X", f=0))[:-30], "not valid XML, or cut short: .*line 2"),
        (nm_reply().replace("?>", '?><!DOCTYPE d [<!ENTITY a "a">]>'), "entities, which are refused"),
        (nm_reply("<a>" * 40), "nested deeper than the limit"),
        (re.sub("<unt>.*</unt>", "<unt>soon</unt>", nm_reply()), "effectiveTrafficWindow: .*soon"),
        ("<html><body>Bad gateway</body></html>", "no forecast of the Network Manager: it has no status"),
    ],
    ids=range(7),
)
def test_what_is_no_forecast_is_refused(reply, words):
    with pytest.raises(InputError, match=f"^day.csv: .*{words}"):
        load(reply)


def test_the_real_replies(shared):
    (flight,) = read_traffic(shared / "b2b/flight-with-profiles.xml")
    assert (len(flight.crossings), flight.details[:3]) == (10, ("HOP48YT", "LFLL", "LFJL"))
    assert ("LFFFLOW", 0, 68 * 60 + 7) in flight.crossings
    with pytest.raises(InputError, match=r"169 of 169 flights .* ask for the fields"):
        load_traffic(shared / "b2b/list-without-profiles.xml")
