import json

import pytest

from sectord.errors import InputError
from tests.traffic.samples import load, rows_of


def file_of(column="time", title="", cell="", hour=14, other=("", ""), day="2024-06-01"):
    rows = (f"A1,{day} {hour:02}:{n}0:00{cell},46,{7 + n},35000{other[1]}\n" for n in range(2))
    return f"{title}\nid,{column},lat,lon,alt{other[0]}\n{''.join(rows)}"


def seconds_after_noon(text, **settings):
    return [row[1] for row in rows_of(load(text, **settings))]


@pytest.mark.parametrize(
    "text",
    [
        file_of("Time (UTC+2)"),
        file_of("Timestamp [GMT+02:00]"),
        file_of("time_utc-4", hour=8),
        file_of("time_utc_plus_2"),
        file_of("DateTimeCEST"),
        file_of("UTC+0200"),
        file_of("Time (Europe/Zurich)"),
        file_of("Local time (EDT)", hour=8),
        file_of("UTCTime", hour=12),
        file_of(cell=" CEST"),
        file_of(cell=" Europe/Zurich"),
        file_of(cell="+02:00[Europe/Zurich]"),
        file_of(title="All times are in CEST"),
        file_of("local_time", title="Saved 2024-06-03 09:00 CEST\n# time zone: Europe/Zurich"),
        file_of() + "# times in UTC+2\n",
        file_of(other=(",tz", ",Europe/Zurich")),
        file_of("Local Time", other=(",UTC offset", ",2")),
        file_of(hour=8, other=(",timezone", ",-04:00")),
        file_of().replace("alt\n", "alt\n,UTC+2,deg,deg,ft\n"),
        file_of("time_utc", title="All times are in CEST", hour=12),
        "id,Date,Time (UTC+2),lat,lon,alt\nA1,1.6.2024,14:00,46,7,35000\nA1,1.6.2024,14:10,46,8,35000\n",
        json.dumps(
            {
                "timezone": "Europe/Zurich",
                "points": [
                    {"id": 1, "time": f"2024-06-01 14:{n}0", "lat": 46, "lon": 7 + n, "alt": 35000}
                    for n in (0, 1)
                ],
            }
        ),
    ],
)
def test_a_zone_that_the_file_states_wins_over_the_setting(text):
    assert seconds_after_noon(text) == seconds_after_noon(text, time_zone="Asia/Tokyo") == [0, 600]


@pytest.mark.parametrize(
    "text",
    [
        file_of("Local Time"),
        file_of("time_local"),
        file_of("Time (CET)"),
        file_of("Time (IST)"),
        file_of(cell=" CST"),
        file_of("Time (UTC+530)"),
        file_of(title="Time zone: Swiss"),
        file_of(other=(",utc_offset", ",-120")),
        file_of(title="Times are local"),
        file_of(title="Saved 2024-06-03 09:00 CEST"),
        file_of(other=(",tz", ",Mitteleuropa")),
    ],
)
def test_an_ambiguous_zone_is_asked_about(text):
    with pytest.raises(InputError, match=r"line 3: .* does not settle .* set input\.time_zone"):
        load(text)
    assert seconds_after_noon(text, time_zone="Europe/Zurich") == [0, 600]
    assert seconds_after_noon(text, time_zone="UTC") == [7200, 7800]


def test_cet_is_clear_in_winter():
    assert seconds_after_noon(file_of("Time (CET)", hour=13, day="2024-12-01"))[0] == 183 * 86400


@pytest.mark.parametrize(
    "title", ["Sector WEST", "Local traffic, est. 2024-06-01", "Flights (+3 late)", "In/Out"]
)
def test_other_words_in_a_title_are_no_zone(title):
    assert seconds_after_noon(file_of(title=title, hour=12)) == [0, 600]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("timestamp,UTC", "2024-06-02 00:{0}0,2024-06-01 12:{0}0"),
        ("edt,time", "2024-06-02 00:{0}0,2024-06-01 12:{0}0"),
        ("local_time,time", "2024-06-02 00:{0}0,2024-06-01 12:{0}0"),
        ("datetime,unix time", "2024-06-02 00:{0}0,171724{1}"),
        ("date,time,time (UTC)", "2024-06-02,00:{0}0,12:{0}0"),
        ("date,time,date_utc,time_utc", "2024-06-02,00:{0}0,2024-06-01,12:{0}0"),
    ],
)
def test_utc_wins_over_local_time_also_past_local_midnight(header, cells):
    rows = "".join(f"A1,{cells.format(n, 3200 + 600 * n)},46,{7 + n},35000\n" for n in range(2))
    assert seconds_after_noon(f"id,{header},lat,lon,alt\n{rows}") == [0, 600]
