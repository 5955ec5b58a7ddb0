import pytest

from tests.traffic.samples import cruise, csv_of, load, rows_of

ROWS = cruise()
FIELDS = ("name", "time", "latitude", "longitude", "feet")


def spoiled(at, rows=ROWS, **changes):
    """The reading of rows of which some were changed, and the rows that were not."""
    changed = [
        tuple({**dict(zip(FIELDS, row, strict=True)), **changes}.values()) if n in at else row
        for n, row in enumerate(rows)
    ]
    return load(csv_of(changed)), [row for n, row in enumerate(rows) if n not in at]


@pytest.mark.parametrize("at", [[0], [1], [9], [18], [19], [3, 12]])
@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"name": ""}, "missing_id"),
        ({"longitude": ""}, "missing_position"),
        ({"feet": ""}, "missing_altitude"),
        ({"latitude": 91}, "impossible_position"),
        ({"feet": 99999}, "impossible_altitude"),
        ({"latitude": 46.5}, "wild_position"),
        ({"latitude": 0, "longitude": 0}, "wild_position"),
        ({"feet": 12000}, "wild_altitude"),
    ],
)
def test_a_bad_point_is_dropped_and_counted_and_its_flight_kept(at, changes, reason):
    reading, good = spoiled(at, **changes)
    assert (rows_of(reading), reading.dropped) == (good, {reason: len(at)})


def test_a_burst_of_wild_points_is_dropped():
    reading, good = spoiled([8, 9, 10], latitude=50)
    assert (rows_of(reading), reading.dropped) == (good, {"wild_position": 3})


def test_scattered_wild_points_make_no_flight_of_their_own():
    reading, good = spoiled([10, 30, 50, 70, 90], cruise(points=100), latitude=50)
    assert (rows_of(reading), reading.dropped) == (good, {"wild_position": 5})


def test_a_wild_point_that_could_be_reached_but_not_left_is_dropped():
    rows = cruise(points=5) + cruise(points=120)[110:]
    reading, good = spoiled([5], rows, latitude=47)
    assert (rows_of(reading), reading.dropped) == (good, {"wild_position": 1})


def test_rows_out_of_order_and_twice_give_the_same_flight():
    reading = load(csv_of(ROWS[::-1] + ROWS[:5]))
    assert (rows_of(reading), reading.dropped) == (ROWS, {"duplicate": 5})


@pytest.mark.parametrize("at", [range(6, 12), range(15, 20), range(1, 6), [6, 7]])
def test_a_frozen_position_keeps_only_its_first_report(at):
    reading, good = spoiled(at, longitude=ROWS[at[0] - 1][3])
    assert (rows_of(reading), reading.dropped) == (good, {"frozen_position": len(at)})


def test_a_hold_and_an_aircraft_that_never_moved_are_not_frozen():
    holding = [
        ("A1", 0, 46, 7, 35000),
        ("A1", 600, 46, 8, 35000),
        ("A1", 900, 46, 8, 35000),
        ("A1", 1500, 46, 9, 35000),
    ]
    hovering = [("B2", 10 * n, 46, 7, 35000) for n in range(9)]
    assert rows_of(load(csv_of(holding + hovering))) == holding + hovering


@pytest.mark.parametrize(("gap", "flights"), [(3 * 3600, 1), (3 * 3600 + 1, 2)])
def test_an_id_that_returns_after_three_hours_is_another_flight(gap, flights):
    assert load(csv_of(ROWS + cruise(start=190 + gap, latitude=66))).traffic.ids == ("A1",) * flights


@pytest.mark.parametrize("start", [0, 5, 105, 200])
def test_two_aircraft_under_one_callsign_become_two_flights(start):
    reading = load(csv_of(ROWS + cruise(start=start, latitude=50)))
    assert (rows_of(reading), reading.dropped) == (ROWS + cruise("A1#2", start=start, latitude=50), {})


def test_a_spike_in_a_thinned_track_is_doubtful_and_dropped_only_on_request():
    rows = [cruise(points=200)[n] for n in (0, 60, 99, 100, 101, 150, 199)]
    spiked = [*rows[:3], (*rows[3][:4], 12000), *rows[4:]]
    reading = load(csv_of(spiked))
    assert (rows_of(reading), +reading.tally.doubtful) == (spiked, {"altitude_spike": 1})
    assert rows_of(load(csv_of(spiked), drop_all_spikes=True)) == rows[:3] + rows[4:]


def test_spikes_close_together_are_dropped_from_a_sensors_track():
    reading, good = spoiled([8, 11], feet=12000)
    assert (rows_of(reading), reading.dropped) == (good, {"wild_altitude": 2})


def test_a_leg_over_the_pole_or_the_180th_meridian_is_short():
    rows = [
        ("A1", 0, 89.9, 10, 35000),
        ("A1", 90, 89.9, -170, 35000),
        ("B2", 0, 0, 179.9, 35000),
        ("B2", 90, 0, -179.9, 35000),
    ]
    assert rows_of(load(csv_of(rows))) == rows
