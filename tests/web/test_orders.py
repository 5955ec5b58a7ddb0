import pytest

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import schedule_from_geojson, schedule_to_geojson
from sectord.orders.instructions import Instruction
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.ingest import accept_forecast
from tests.builders import NOON, box, hour
from tests.centres import hours
from tests.planners import solve_in_strips, strips, traffic_for

URL = "/api/v1/orders"
PERIOD = {"from": "2024-06-01T13:00:00Z", "to": "2024-06-01T14:00:00Z"}


def geojson(sectors):
    return schedule_to_geojson(Schedule((Configuration(hour(), sectors),)))


@pytest.fixture
def planned(centre):
    accept_forecast(centre, traffic_for(1, 2, 1), NOON - 1800, period=hours(0, 3))
    run_cycle(centre, NOON - 1800, solve_in_strips)


def test_orders_are_listed_as_given_and_can_be_withdrawn(client):
    night = {"kind": "positions", "from": "22:00", "to": "06:00", "count": 2}
    pin = {"kind": "pin", **PERIOD, "count": 3}
    first, second = (client.post(URL, json=order).json()["id"] for order in (night, pin))
    assert client.get(URL).json() == [
        {"id": first, **night, "suspended": False},
        {"id": second, **pin, "suspended": False},
    ]
    assert client.post(URL, json={**night, "from": "00:00", "to": "24:00"}).status_code == 409
    assert [client.delete(f"{URL}/{second}").status_code for _ in range(2)] == [204, 404]


def test_an_order_is_listed_for_as_long_as_it_rules_a_window(client, centre):
    give_order(centre, Instruction("pin", hours(-1, -0.75), 2), NOON - 3600)
    assert [order["to"] for order in client.get(URL).json()] == ["2024-06-01T11:15:00Z"]


@pytest.mark.usefixtures("planned")
def test_a_lock_takes_the_published_sectors_or_those_that_are_sent(client, centre):
    client.post(URL, json={"kind": "lock", **PERIOD})
    assert centre.orders([hour(1)]) == {hour(1): Order(locked=strips(2))}
    client.post(URL, json={"kind": "lock", **PERIOD, "sectors": geojson(strips(4))})
    assert centre.orders([hour(1)]) == {hour(1): Order(locked=strips(4))}


@pytest.mark.usefixtures("planned")
def test_a_what_if_shows_the_price_of_an_order(client):
    published = client.get("/api/v1/schedule").json()
    tried = client.post("/api/v1/what-if", json={"kind": "positions", **PERIOD, "count": 1}).json()
    assert [len(configuration.sectors) for configuration in schedule_from_geojson(tried)] == [1, 1, 1]
    assert tried["features"][1]["properties"]["load"] == pytest.approx(1, abs=0.02)
    assert (client.get("/api/v1/schedule").json(), client.get(URL).json()) == (published, [])


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ({"kind": "pin", **PERIOD}, "need a `count`"),
        ({"kind": "pin", **PERIOD, "count": 0}, "count"),
        ({"kind": "pin", **PERIOD, "count": True}, "count"),
        ({"kind": "pin", "from": "13:00", "to": "14:00", "count": 2}, "every day"),
        ({"kind": "positions", "from": "13:00", "to": "25:00", "count": 2}, "ISO 8601"),
        ({"kind": "lock", **PERIOD}, "no sectors are published"),
        ({"kind": "lock", **PERIOD, "sectors": {"features": 3}}, "sectors"),
        ({"kind": "lock", **PERIOD, "sectors": geojson({"W": (box(east=2),)})}, "cannot be locked"),
    ],
)
def test_a_bad_order_gets_words(client, order, words):
    reply = client.post(URL, json=order)
    assert reply.status_code == 422
    assert words in reply.json()["detail"]


def test_a_huge_order_is_not_read(client):
    assert client.post(URL, json={"kind": " " * 8_000_001}).status_code == 413
