import pytest

from tests.traffic.samples import cruise, csv_of, load, rows_of

WESTBOUND = [(name, time, lat, 14 - lon, feet) for name, time, lat, lon, feet in cruise(points=60)]


@pytest.mark.parametrize("direction", [1, -1])
def test_the_first_report_of_each_minute_is_kept_whichever_way_the_file_runs(direction):
    cut = [(name, time - time % 60, *place) for name, time, *place in WESTBOUND]
    reading = load(csv_of(cut[::direction]))
    assert (rows_of(reading), reading.dropped) == (WESTBOUND[::6], {"seconds_lost": 50})


def test_copies_in_a_file_of_whole_minutes_are_duplicates():
    assert load(csv_of(WESTBOUND[::6] * 2)).dropped == {"duplicate": 10}
