import pytest

from sectord.errors import InputError
from tests.traffic.samples import load, rows_of


def segment(name, start, end, west, east, dates="240601 240601", number=77):
    """A segment along 46 N at FL350. Longitudes are in minutes."""
    places = f"2760 {west} 2760 {east}"
    return f"{name} LSZH EGLL A320 {start} {end} 350 350 2 SWR12 {dates} {places} {number} 1 42 0\n"


ROUTE = segment("ALPHA_$aBcd", "120000", "121000", -30, 60) + segment(
    "$aBcd_BRAVO", "121000", "122000", 60, 150
)
ROUTE_ROWS = [
    ("SWR12-77", 0, 46, -0.5, 35000),
    ("SWR12-77", 600, 46, 1, 35000),
    ("SWR12-77", 1200, 46, 2.5, 35000),
]
MIDNIGHT = 12 * 3600


@pytest.mark.parametrize(
    "text", [ROUTE, ROUTE.replace(" ", "  ").replace("\n", " \r\n"), ROUTE.replace(" ", "\t")]
)
def test_segments_become_points_and_their_names_waypoints(text):
    reading = load(text)
    assert (rows_of(reading), reading.dropped, reading.files[0].format) == (ROUTE_ROWS, {}, "SO6")
    assert reading.traffic.waypoint.tolist() == ["ALPHA", "", "BRAVO"]


def test_a_flights_airports_are_no_waypoints():
    assert load(segment("LSZH_EGLL", "120000", "121000", 0, 60)).traffic.waypoint is None


def test_the_flight_number_tells_flights_of_one_callsign_apart():
    text = segment("A_B", "120000", "121000", 0, 60) + segment("A_B", "120000", "121000", 0, 60, number=78)
    assert load(text).traffic.ids == ("SWR12-77", "SWR12-78")


@pytest.mark.parametrize(
    ("dates", "repaired"), [(("240601 240602", "240602 240602"), 0), (("240601 240601", "240601 240601"), 1)]
)
def test_a_flight_goes_on_over_midnight_whether_or_not_the_date_does(dates, repaired):
    reading = load(
        segment("A_B", "235500", "000500", 0, 90, dates[0])
        + segment("B_C", "000500", "001500", 90, 180, dates[1])
    )
    assert reading.traffic.time.tolist() == [reading.traffic.time[0] + step for step in (0, 600, 1200)]
    assert rows_of(reading)[0][1] == MIDNIGHT - 300
    assert reading.tally.repaired["over_midnight"] == repaired


def test_a_leap_at_midnight_joins_the_flights_of_two_nights_and_is_dropped():
    reading = load(
        segment("A_B", "235000", "235950", 0, 90)
        + segment("B_C", "235950", "000010", 90, 400)
        + segment("C_D", "000010", "001000", 400, 490)
    )
    assert [row[1] for row in rows_of(reading)] == [
        10 - MIDNIGHT,
        600 - MIDNIGHT,
        MIDNIGHT - 600,
        MIDNIGHT - 10,
    ]
    assert reading.dropped == {"backward_segment": 1}


def test_a_backward_segment_is_dropped_and_the_flight_kept():
    reading = load(ROUTE + segment("BRAVO_C", "122000", "110000", 150, 200))
    assert (rows_of(reading), reading.dropped) == (ROUTE_ROWS, {"backward_segment": 1})


def test_a_line_that_lacks_a_field_is_not_read_askew():
    reading = load(ROUTE + segment("BRAVO_C", "122000", "123000", 150, 200).replace("A320 ", ""))
    assert (rows_of(reading), reading.dropped) == (ROUTE_ROWS, {"malformed_row": 1})
    assert "line 3" in reading.warning


def test_many_bad_fields_stop_the_reading():
    with pytest.raises(InputError, match="line 3: 'start longitude' is 'east'"):
        load(ROUTE + 3 * segment("B_C", "122000", "123000", "east", 200))
