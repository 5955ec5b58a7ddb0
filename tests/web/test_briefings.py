import pytest

from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from sectord.windows import HOUR, format_time
from tests.builders import NOON
from tests.centres import hours
from tests.planners import solve_in_strips, traffic_for

PIN = {"kind": "pin", "from": format_time(NOON + HOUR), "to": format_time(NOON + 2 * HOUR), "count": 2}


def test_a_briefing_is_empty_unless_sectors_change_at_that_very_moment(client, centre):
    def names(**query):
        return [sector["name"] for sector in client.get("/api/v1/briefing", params=query).json()["sectors"]]

    assert client.get("/api/v1/briefing").json()["at"] is None
    accept_forecast(centre, traffic_for(1, 1, 2), NOON - HOUR, period=hours(0, 3))
    run_cycle(centre, NOON, solve_in_strips)
    assert [names(at=format_time(NOON + n * HOUR)) for n in (0, 1, 2, 2.5, 99)] == [
        [],
        [],
        ["S1", "S2"],
        [],
        [],
    ]
    assert names() == ["S1", "S2"]
    assert "ISO 8601" in client.get("/api/v1/briefing?at=noon").json()["detail"]


def test_the_log_keeps_orders_that_were_replaced(client):
    client.post("/api/v1/orders", json=PIN | {"note": " Orage à l'est ", "by": "Watch B"})
    client.post("/api/v1/orders", json=PIN | {"note": "", "by": None})
    new, old = client.get("/api/v1/order-log").json()
    assert (old["note"], old["by"], old["withdrawn"]) == ("Orage à l'est", "Watch B", new["given"])
    assert (new["withdrawn"], new.keys() & {"note", "by"}) == (None, set())


@pytest.mark.parametrize("note", ["two\nlines", "\x1b[2J", "\0", "x" * 501])
def test_a_note_is_one_short_line(client, note):
    assert "note" in client.post("/api/v1/orders", json=PIN | {"note": note}).json()["detail"]
