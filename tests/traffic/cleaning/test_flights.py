"""Which points are one flight."""

import pytest

from sectord.errors import InputError
from tests.traffic.samples import HEADER, cruise, csv_of, load, rows_of

BY_ADDRESS = HEADER.replace("flight_id", "callsign,icao24")


def track(*spells, step=10):
    """Rows of one id to the east along the equator, from spells of (seconds, knots, feet)."""
    rows, time, east = [], 0, 0.0
    for seconds, knots, feet in spells:
        for _ in range(seconds // step):
            rows.append(("A1", time, 0, round(east, 6), feet))
            time, east = time + step, east + knots * step / 3600 / 60
    return rows


def spans(reading):
    return [(flight.id, flight.time[-1] - flight.time[0]) for flight in reading.traffic]


def with_callsigns(*runs):
    callsigns = [callsign for callsign, count in runs for _ in range(count)]
    rows = zip(callsigns, cruise(points=len(callsigns)), strict=True)
    return [(f"{callsign},4b1805", *row[1:]) for callsign, row in rows]


@pytest.mark.parametrize(
    ("stop", "step"), [((600, 12, 1400), 10), ((600, 12, 1400), 1), ((1800, 0, 1400), 60), ((120, 12, 0), 10)]
)
def test_a_stop_parts_two_flights_and_is_not_flown(stop, step):
    reading = load(csv_of(track((300, 150, 1525), stop, (300, 150, 1525), step=step)))
    assert spans(reading) == [("A1", pytest.approx(300, abs=step))] * 2
    assert (reading.dropped.keys(), reading.warning) == ({"on_ground"}, None)


def test_a_short_hover_is_flown():
    assert spans(load(csv_of(track((300, 100, 1525), (120, 5, 1525), (300, 100, 1525))))) == [("A1", 710)]


def test_an_aircraft_that_only_taxies_is_no_flight():
    with pytest.raises(InputError, match=r"no flight is left .*\(on ground: 60\)"):
        load(csv_of(track((600, 12, 1425))))


def test_a_flight_plans_time_from_gate_to_runway_is_not_flown():
    rows = [("A1", 0, 0, 0, 0), ("A1", 900, 0, 0.02, 0), ("A1", 2100, 0, 2, 33000), ("A1", 3600, 0, 4, 0)]
    assert rows_of(load(csv_of(rows))) == rows[1:]


@pytest.mark.parametrize(
    ("minutes", "knots", "feet", "flights", "doubts"),
    [
        (90, 100, 35000, 2, 0),
        (35, 200, 35000, 2, 0),
        (12, 5, 1525, 2, 0),
        (20, 20, 9025, 1, 1),
        (60, 270, 35000, 1, 1),
        (60, 380, 35000, 1, 0),
        (8, 0.1, 35000, 1, 0),
    ],
)
def test_a_slow_gap_parts_two_flights_if_there_is_time_to_land(minutes, knots, feet, flights, doubts):
    pace = 450 if feet > 20000 else 200
    rows = track((300, pace, feet), (60 * minutes, knots, feet), (300, pace, feet))
    reading = load(csv_of(rows[:31] + rows[-30:]))
    assert (len(reading.traffic), reading.tally.doubtful.total()) == (flights, doubts)
    assert ("slow gap: 1, as in 'A1' at 2024-06-01T12:05:00Z" in (reading.warning or "")) == bool(doubts)


def test_the_long_legs_of_a_slow_aircraft_are_no_gaps():
    reading = load(csv_of(track((4 * 3600, 140, 21000), step=3600)))
    assert (spans(reading), reading.warning) == ([("A1", 3 * 3600)], None)


@pytest.mark.parametrize(
    "runs",
    [
        [("SW#", 2), ("SWR12", 38)],
        [("SWR12", 35), ("SW#", 3), ("S", 2)],
        [("SWR12", 1), ("SWR012", 1)] * 19 + [("SWR12", 2)],
        [("SWR12", 12), ("OTHER", 16), ("SWR12", 12)],
    ],
)
def test_a_wrong_callsign_makes_no_second_aircraft(runs):
    reading = load(csv_of(with_callsigns(*runs), BY_ADDRESS))
    assert (spans(reading), reading.dropped) == ([("SWR12-4b1805", 390)], {})


def test_an_address_also_mends_ids():
    rows = with_callsigns(("SWR12", 20), ("SW#", 3), ("SWR12", 17))
    assert spans(load(csv_of(rows, BY_ADDRESS.replace("callsign", "flight_id")))) == [("SWR12", 390)]


def test_a_callsign_that_lasts_is_another_flight():
    reading = load(csv_of(with_callsigns(("OUT1", 100), ("X", 2), ("BACK2", 40)), BY_ADDRESS))
    assert spans(reading) == [("BACK2-4b1805", 400), ("OUT1-4b1805", 1000)]


def test_a_receiver_that_is_late_makes_no_second_aircraft():
    rows = cruise(points=60)
    reading = load(csv_of(rows + [(name, time + 75, *place) for name, time, *place in rows[:40]]))
    assert (rows_of(reading), reading.dropped) == (rows, {"wild_position": 40})


def test_two_aircraft_with_one_address_keep_their_callsigns():
    rows = cruise("ONE,000000", step=60) + cruise("TWO,000000", step=60, start=5, latitude=46.2)
    assert spans(load(csv_of(rows, BY_ADDRESS))) == [("ONE-000000", 1140), ("TWO-000000", 1140)]
