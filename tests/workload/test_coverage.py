import pytest

from sectord.workload.coverage import bounds_of, explain_no_traffic
from tests.builders import flight, hour, traffic_of

TRAFFIC = traffic_of(flight("A1", (0, 5, 46, 350), (1800, 11, 47, 350)))
ALPS = (7, 45, 9, 48)


@pytest.mark.parametrize(
    ("bounds", "levels", "period", "named"),
    [
        ((-9, 45, -7, 48), (200, 400), hour(), {"place"}),
        ((45, 7, 48, 9), (200, 400), hour(), {"place", "swapped"}),
        (ALPS, (100, 350), hour(), {"level"}),
        (ALPS, (200, 400), hour(24), {"date"}),
        (ALPS, (400, 600), hour(24), {"level", "date"}),
    ],
)
def test_it_names_what_is_off_and_nothing_else(bounds, levels, period, named):
    explanation = explain_no_traffic(TRAFFIC, bounds, levels, period)
    assert {word for word in ("place", "swapped", "level", "date") if word in explanation} == named


def test_the_way_from_one_flight_to_the_next_is_no_leg():
    west, east = (flight(f"at {lon}", (0, lon, 46, 350), (600, lon + 1, 46, 350)) for lon in (0, 20))
    assert "the traffic lies at" in explain_no_traffic(traffic_of(west, east), ALPS, (200, 400))


def test_the_180th_meridian_is_no_edge():
    traffic = traffic_of(flight("A1", (0, 179, -20, 350), (900, -179, -21, 350)))
    assert bounds_of(traffic) == (179, -21, -179, -20)
    assert explain_no_traffic(traffic, (179.5, -25, 185, -15), (0, 100)).startswith("the level is off")
    assert explain_no_traffic(traffic, (-5, -25, 5, -15), (0, 100)).startswith("the place is off")
