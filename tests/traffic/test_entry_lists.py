"""Entry lists as NEST and people write them."""

import csv
import io
from datetime import date, datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from sectord.errors import InputError
from sectord.traffic.flights import Traffic
from sectord.traffic.joining import join_lists, with_blocks_named
from sectord.traffic.read import load_traffic, read_traffic
from sectord.windows import format_time
from tests.traffic.samples import CLEAN, CLEAN_ROWS, load, rows_of, workbook

HEADER = "flight_id,block,entry,exit"
SOUND = "A,N,2024-07-15T05:00Z,2024-07-15T05:10Z"
NIGHT = [("A", ["N 15T23:54 16T00:06", "S 16T00:06 16T00:20"])]


def listed(reading):
    """Each flight's id and rows, with times from the day to the minute."""
    return [
        (f.id, [" ".join([block, *(format_time(at)[8:16] for at in times)]) for block, *times in f.rows])
        for f in getattr(reading, "traffic", reading)
    ]


def lines(*rows, **settings):
    return load("".join(f"{row}\n" for row in rows), **settings)


def test_nests_date_is_that_of_the_take_off_and_its_block_is_in_the_name():
    rows = [
        ("Flight ID", "Call Sign", "Origin", "EOBT", "Date", "ETOT", "Entry time", "Exit time", "Entry FL"),
        ("1", "ZZA1", "XAAA", time(22, 40), date(2024, 7, 4), time(22, 50), time(0, 10), time(0, 20), 350),
        ("2", "ZZB2", None, time(23, 50), date(2024, 7, 5), time(0, 5), time(0, 30), time(0, 35), None),
    ]
    name = "EntryList_Original_Crossing_Sector_LXXXN_0000_2400.xlsx"
    traffic = load_traffic(workbook(List=rows), name=name).traffic
    assert listed(traffic) == [("1", ["LXXXN 05T00:10 05T00:20"]), ("2", ["LXXXN 05T00:30 05T00:35"])]
    assert traffic.details == (("ZZA1", "XAAA", "", (350,)), ("ZZB2", "", "", ()))


@pytest.mark.parametrize(
    "rows",
    [
        ("flight_id,block,date,entry,exit", "A,N,15.07.2024,23:54,00:06", "A,S,15.07.2024,00:06,00:20"),
        ("flight_id,block,date,entry,exit", "A,S,2024-07-15,00:06,00:20", "A,N,2024-07-15,23:54,00:06"),
        ("callsign,block,date,entry,exit", "A,N,20240715,2354,0006", "A,S,20240715,0006,0020"),
        ("callsign,block,date,entry,exit", "A,N,45488,23:54,24:06", "A,S,45488,24:06,24:20"),
        ("callsign,block,date,entry,exit", "A,N,45488,0.9958333,1.0041667", "A,S,45489,0.0041667,0.0138889"),
        ("callsign,block,entry,exit", "A,N,45488.9958333,45489.0041667", "A,S,45489.0041667,45489.0138889"),
        ("callsign,block,entry,exit", "A,N,2024-07-15 23:54,2024-07-15 00:06", "A,S,2024-07-16 00:06,00:20"),
        ("callsign,block,entry,exit", "A,N,2024-07-16T01:54+02:00,02:06", "A,S,2024-07-16T02:06+02:00,02:20"),
        ("callsign,block,entry (CEST),exit", "A,N,16.7.2024 1:54,2:06", "A,S,16.7.2024 2:06,16.7.2024 2:20"),
        (
            "callsign,block,eobt,entry,exit",
            "A,N,2024-07-15 23:00,23:54,0:06",
            "A,S,2024-07-15 23:00,0:06,0:20",
        ),
        (
            "callsign,block,entry date (UTC),eobt,entry,exit",
            "A,N,2024-07-15,23:00,23:54A,1900-01-01 00:06:00",
            "A,S,2024-07-16,23:00,00:06C,00:20",
        ),
        (
            "callsign,block,date,entry (local),entry (UTC),exit (UTC)",
            "A,N,2024-07-16,01:54,23:54,00:06",
            "A,S,2024-07-16,02:06,00:06,00:20",
        ),
    ],
)
def test_a_flights_rows_follow_each_other_over_midnight(rows):
    reading = lines(*rows)
    assert (listed(reading), reading.warning) == (NIGHT, None)


def test_so_do_the_points_of_a_track():
    rows = ("A,2024-06-01,23:55,46,7,35000", "A,2024-06-01,00:05,46,8.5,35000")
    assert [row[1] / 60 for row in rows_of(lines("callsign,date,time,lat,lon,alt", *rows))] == [715, 725]


@pytest.mark.parametrize("past", [timedelta(hours=24, minutes=6), datetime(1900, 1, 1, 0, 6)])  # noqa: DTZ001
def test_a_spreadsheets_time_past_24_hours_is_on_the_next_day(past):
    rows = [("callsign", "block", "date", "entry", "exit"), ("A", "S", date(2024, 7, 15), past, time(0, 20))]
    assert listed(load(workbook(List=rows))) == [("A", NIGHT[0][1][1:])]


def test_the_callsign_of_last_nights_flight_stays_on_its_date():
    reading = lines("callsign,block,date,entry,exit", "A,S,45488,00:06,00:20", "A,N,45488,23:54,00:06")
    assert listed(reading) == [("A", ["S 15T00:06 15T00:20"]), ("A", ["N 15T23:54 16T00:06"])]


@pytest.mark.parametrize(
    ("entries", "days", "doubted"),
    [
        (("00:30", "22:40"), [15, 15], False),
        (("22:40", "00:30"), [15, 16], False),
        (("00:10", "22:40", "00:30"), [15, 15, 15], True),
    ],
)
def test_a_list_with_no_dates_begins_on_the_day_of_the_setting(entries, days, doubted):
    reading = lines(HEADER, *(f"F{n},N,{at},{at}" for n, at in enumerate(entries)), date="2024-07-15")
    assert [int(rows[0][2:4]) for _, rows in sorted(listed(reading))] == days
    assert ("not in order of time" in (reading.warning or "")) == doubted


@pytest.mark.parametrize(
    ("name", "first", "second", "minutes", "flights"),
    [
        ("callsign", ",", ",", 25, 1),
        ("callsign", ",", ",", 35, 2),
        ("registration", ",", ",", 35, 2),
        ("callsign", "XAAA,XBBB", "xaaa,XBBB.", 0, 1),
        ("callsign", "XAAA,XBBB", "XAAA,XBBB", 55, 1),
        ("callsign", "XAAA,XBBB", "XAAA,XBBB", 65, 2),
        ("callsign", "XAAA,XBBB", "XBBB,XAAA", 0, 2),
        ("callsign", "XAAA,XBBB", "XAAA,XCCC", 0, 2),
        ("callsign", ",", "XAAA,XBBB", 0, 1),
        ("flight_id", "XAAA,XBBB", "XAAA,XCCC", 170, 1),
        ("flight_id", "XAAA,XBBB", "XBBB,XAAA", 0, 2),
        ("flight_id", ",", ",", 190, 2),
    ],
)
def test_which_rows_are_one_flight_in_a_file_and_among_stored_lists(name, first, second, minutes, flights):
    header, later = f"{name},adep,ades,block,entry,exit", 1721023800 + 60 * minutes
    rows = f"A,{first},N,1721023200,1721023800", f"A,{second},S,{later},{later + 60}"
    whole = lines(header, *rows).traffic
    joined, _ = join_lists(Traffic.of(f for row in rows for f in lines(header, row).traffic), np.zeros(2))
    assert len(whole) == flights
    assert (listed(joined), joined.details) == (listed(whole), whole.details)


def test_another_airport_of_departure_parts_a_track_too():
    rows = [f"A,2024-06-01T12:0{n}:00Z,46,7.{n},35000,{'XBBB' if n > 1 else 'XAAA'}" for n in range(4)]
    traffic = lines("callsign,time,lat,lon,alt,origin", *rows).traffic
    assert traffic.details == (("A", "XAAA", "", ()), ("A", "XBBB", "", ()))


def test_levels_stay_with_their_blocks_when_those_are_renamed_or_left_out():
    rows = (f"A,{block},{1721023200 + n},1721024000,{n}5000" for n, block in enumerate(("X", "LXXXN"), 2))
    traffic = lines(f"{HEADER},entry altitude", *rows, "B,X,1721023200,1721024000,").traffic
    (flight,) = with_blocks_named(traffic, {"LXXXN": "N"})
    assert (flight.rows, flight.details.levels) == ([("N", 1721023203, 1721024000)], (350,))


@pytest.mark.parametrize(
    ("row", "reason", "words"),
    [
        ("X,N,2024-07-15T06:00Z,2024-07-15T05:10Z", "impossible_exit", "within a day after the entry"),
        ("X,N,1970-01-01T00:00Z,2024-07-15T05:10Z", "impossible_exit", "within a day after the entry"),
        ("X,N,soon,2024-07-15T07:00Z", "missing_time", "'soon', not a date and time"),
        ("X,N,,2024-07-15T07:00Z", "missing_time", "'entry' is ''"),
        ("X,N,2024-07-15T06:00Z,later", "missing_time", "'later'"),
        ("X,,2024-07-15T06:00Z,2024-07-15T07:00Z", "missing_block", "'block' is ''"),
        (",N,2024-07-15T06:00Z,2024-07-15T07:00Z", "missing_id", "'flight_id' is ''"),
        ("X,N", "malformed_row", "has 2 cells"),
    ],
)
def test_a_bad_row_is_dropped_with_its_line_and_many_are_refused(row, reason, words):
    reading = lines(HEADER, SOUND, ",,,", row)
    assert (reading.traffic.ids, reading.dropped, len(reading.tally.unreadable)) == (("A",), {reason: 1}, 1)
    assert all(part in reading.warning for part in ("1 of the traffic's 2 rows", "day.csv, line 4", words))
    with pytest.raises(InputError, match=f"day.csv, line 3.*{words}.*3 of 4 rows"):
        lines(HEADER, SOUND, row, row, row)


def test_a_row_with_no_exit_lasts_as_others_do_or_until_the_next_entry():
    reading = lines(HEADER, SOUND, "B,N,2024-07-15T06:00Z,", "B,S,2024-07-15T06:04Z")
    assert listed(reading)[1] == ("B", ["N 15T06:00 15T06:04", "S 15T06:04 15T06:14"])
    assert "line 3: 'exit' is '': rows with no exit (2)" in reading.warning


def test_a_row_with_times_is_neither_a_total_nor_a_comment():
    rows = "SUM,N,2024-07-15T05:00Z,2024-07-15T05:10Z", "#1,N,2024-07-15T06:00Z,", "# checked,,,", "Sum,2,,"
    reading = lines("Entries", HEADER, *rows)
    assert (reading.traffic.ids, reading.dropped) == (("SUM", "#1"), {})


def test_settings_name_the_columns():
    rows = "Flug;Sektor;Tag;Ein;Aus", "A;N;15.07.2024;05:00;05:10"
    columns = {"flight_id": "Flug", "block": "Sektor", "date": "Tag", "entry": "Ein", "exit": "Aus"}
    assert listed(lines(*rows, columns=columns)) == listed(lines(HEADER, SOUND))
    with pytest.raises(InputError, match=r"line 1: no column for exit .*input\.columns\.exit"):
        lines(*rows, columns=columns | {"exit": None})


@pytest.mark.parametrize("content", [HEADER, f"{HEADER},adep,entry fl\n,,,,,\n", "callsign,block,entry,exit"])
def test_a_list_with_no_rows_is_quiet_traffic(content):
    assert (len(load(content).traffic), load(content).warning) == (0, None)


def test_a_frame_may_have_typed_dates_and_times_of_day():
    times = {"date": pd.to_datetime(["2024-07-15"]), "entry": [time(5)], "exit": [time(5, 10)]}
    frame = pd.DataFrame({"flight_id": ["A"], "block": ["N"], "origin": [{"code": "XAAA"}], **times})
    for source in (frame, frame.to_parquet(), frame.to_json(date_format="iso").encode()):
        assert listed(load_traffic(source)) == listed(lines(HEADER, SOUND))


def test_each_sheet_is_read_or_named():
    rows = [("flight_id", "entry", "exit"), ("A", 1721019600, 1721020200)]
    reading = load(workbook(Notes=[("By the flow unit",)], N=rows, S=rows, Hidden=rows, Empty=[]))
    assert (reading.traffic.blocks, reading.traffic.only_blocks) == ({"N", "S"}, ("N", "S"))
    assert reading.warning.endswith("passed over: day.csv (Notes), day.csv (Hidden)")
    assert load_traffic(workbook(Notes=[("Ours",)], List=rows), name="N.xlsx").traffic.blocks == {"N"}


def test_a_workbook_may_hold_tracks():
    assert rows_of(load(workbook(Day=csv.reader(io.StringIO(CLEAN))))) == CLEAN_ROWS


@pytest.mark.parametrize("formulas", [("=A2", "=B2", "=C2", "=D2"), ("=A2", *SOUND.split(",")[1:])])
def test_a_row_of_formulas_without_values_is_named(formulas):
    reading = load(workbook(List=[HEADER.split(","), (*SOUND.split(","), "=D2-C2"), formulas]))
    assert len(reading.traffic) == 1
    assert "row 3" in reading.warning
    assert "a formula that was saved without its value" in reading.warning


def test_tracks_and_lists_do_not_mix():
    sheets = {"Tracks": csv.reader(io.StringIO(CLEAN)), "List": [HEADER.split(","), SOUND.split(",")]}
    with pytest.raises(InputError, match="give one kind"):
        load(workbook(**sheets))


def test_nests_crossings_are_a_list_with_levels(shared):
    (flight,) = read_traffic(shared / "nest/fragment.t5")
    assert (flight.rows[0], flight.details.levels[0]) == (("EHAMCR1", 1513288140, 1513288226), 0)


@pytest.mark.slow
def test_barcelonas_lists_give_the_same_flights_without_their_ids(shared, tmp_path):
    by_id = {}
    for path in (shared / "nest").glob("EntryList_*.xlsx"):
        header, *rows = openpyxl.load_workbook(path).active.values
        (tmp_path / path.name).write_bytes(workbook(List=[row[1:] for row in (header, *rows)]))
        for row in rows:
            by_id.setdefault(row[0], []).append(f"{row[8]:%H:%M}")
    traffic = read_traffic(list(tmp_path.iterdir()))
    assert len(traffic) == 2038
    found = (sorted(row.split()[1][3:] for row in rows) for _, rows in listed(traffic))
    assert sorted(found) == sorted(map(sorted, by_id.values()))
