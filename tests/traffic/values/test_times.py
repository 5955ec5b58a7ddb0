import pytest

from sectord.errors import InputError
from sectord.windows import parse_time
from tests.traffic.samples import HEADER, load


def times_of(*cells, **settings):
    rows = "".join(f'A1,"{cell}",46,{7 + n / 100},35000\n' for n, cell in enumerate(cells))
    return load(f"{HEADER}\n{rows}", **settings).traffic.time.tolist()


@pytest.mark.parametrize(
    "cell",
    [
        "2024-06-13T12:30:00Z",
        "2024-06-13 12:30",
        "2024-06-13T07:00:00.000-0530",
        "2024-06-13 14:30:00 +02",
        "2024-06-13 12:30:00 UTC",
        "20240613123000",
        "13.06.2024 12:30",
        "13/6/2024 12:30:00",
        "6/13/2024 12:30 PM",
        "Thu, 13 Jun 2024 12:30:00 GMT",
        "June 13, 2024 12:30",
        "13-Jun-24 12:30",
        "1718281800",
        "1718281800000",
        "1718281800000000000",
        "1718281800,0",
    ],
)
def test_each_spelling_gives_the_same_moment(cell):
    assert times_of(cell, "2024-06-13T13:00:00Z") == [1718281800, 1718283600]


@pytest.mark.parametrize(
    "cells", [("01/02/2024 12:00", "01/02/2024 12:10"), ("13/02/24 12:00", "13/02/24 12:10")]
)
def test_where_the_file_cannot_settle_day_and_month_it_asks(cells):
    with pytest.raises(InputError, match=rf"line 2: 'timestamp' is '{cells[0]}'.*input\.date_order"):
        times_of(*cells)


@pytest.mark.parametrize(("order", "day"), [("day-first", "2024-02-01"), ("month-first", "2024-01-02")])
def test_the_setting_settles_day_and_month(order, day):
    assert times_of("01/02/24 00:00", "01/02/2024 12:10 AM", date_order=order) == [
        parse_time(day),
        parse_time(day) + 600,
    ]


def test_one_date_settles_the_others():
    assert times_of("12/02/2024 23:55", "13/02/2024 00:05")[0] == parse_time("2024-02-12T23:55")


def test_a_date_against_the_setting_is_refused():
    with pytest.raises(
        InputError, match="line 3: 'timestamp' is '13/02/2024 00:05', which is not month-first"
    ):
        times_of("12/02/2024 23:55", "13/02/2024 00:05", date_order="month-first")


def test_the_zone_applies_only_to_times_that_state_none():
    times = times_of("2024-06-13 14:30:00.5", "2024-06-13T13:00:00Z", time_zone="Europe/Zurich")
    assert times == [1718281800.5, 1718283600]


def test_a_local_time_that_clocks_show_twice_is_refused():
    with pytest.raises(InputError, match=r"line 3: .* clocks in Europe/Zurich skip or show twice"):
        times_of("2024-10-27 01:50", "2024-10-27 02:30", time_zone="Europe/Zurich")


@pytest.mark.parametrize(
    "cell", ["45456.52", "43200", "12:30:00", "2024-02-30 12:00", "2024-06-13 12:30 soon"]
)
def test_what_is_no_moment_is_refused(cell):
    with pytest.raises(InputError, match=f"line 2: 'timestamp' is '{cell}', not a date and time"):
        times_of(cell, cell, cell)


def test_date_and_time_may_stand_in_two_columns():
    text = "id,Date,Time,lat,lon,alt\nA1,13.06.2024,12:30,46,7,35000\nA1,13.06.2024,13:00,46,8,35000\n"
    assert load(text).traffic.time.tolist() == [1718281800, 1718283600]
