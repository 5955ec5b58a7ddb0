import pytest

from sectord.designs.days import find_days, read_hours
from sectord.errors import InputError
from sectord.windows import DAY, HOUR, Window, format_time
from sectord.workload.passages import find_passages
from tests.builders import airspace_of, eastbound, traffic_of


def days_of(flights, hours=None):
    """`flights` has their number for each day, and for each hour after noon."""
    tracks = [
        eastbound(f"{day} {hour} {n}", day * DAY + hour * HOUR + n)
        for (day, hour), count in flights.items()
        for n in range(1, count + 1)
    ]
    days = find_days(find_passages(traffic_of(*tracks), airspace_of()), hours and read_hours(hours), 60)
    return [[f"{format_time(day[0].start)[5:13]}+{len(day)}" for day in kind] for kind in days]


@pytest.mark.parametrize(
    ("text", "start", "end"),
    [("06-22", 6, 22), (" 5:30 \u2013 24 ", 5.5, 24), ("22-06", 22, 30), ("00-24", 0, 24)],
)
def test_hours_as_people_type_them(text, start, end):
    assert read_hours(text) == Window(start * HOUR, end * HOUR)


@pytest.mark.parametrize("text", ["", "6", "06-06", "06-25", "24-06", "06:60-07", "morning"])
def test_other_hours_are_refused(text):
    with pytest.raises(InputError, match="such as 06-22"):
        read_hours(text)


def test_days_need_not_follow_each_other_and_the_edge_of_one_is_no_day():
    both = ["06-01T12+3", "09-09T13+1"]
    assert days_of({(0, 0): 5, (0, 2): 5, (100, 1): 8, (101, 1): 1}) == [both, both, ["09-10T13+1"]]


def test_a_day_that_is_busy_at_midnight_is_one_day():
    assert days_of({(0, hour): 2 for hour in range(9, 16)})[0] == ["06-01T21+7"]
    assert days_of({(0, hour): 2 for hour in range(9, 16)}, "23-02")[0] == ["06-01T23+3"]


def test_one_day_in_four_is_held_out_and_never_the_busiest():
    designed, judged, _ = days_of({(day, 0): 10 + day for day in range(9)}, "12-14")
    assert (judged, len(designed), set(designed) & set(judged)) == (["06-04T12+2", "06-08T12+2"], 7, set())


def test_hours_without_flights_are_refused():
    with pytest.raises(InputError, match="no flight enters the airspace during these hours"):
        days_of({(0, 0): 3}, "02-04")
