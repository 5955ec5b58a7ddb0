"""Entry lists as NEST and people write them."""

import numpy as np
import openpyxl
import pytest

from sectord.errors import InputError
from sectord.traffic.flights import Details, Flight, Traffic
from sectord.traffic.joining import join_lists
from sectord.traffic.read import read_traffic
from sectord.windows import format_time


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_nests_date_is_that_of_the_take_off_and_its_block_is_in_the_name(tmp_path):
    path = workbook(
        tmp_path / "EntryList_Original_Crossing_Sector_LXXXN2_0000_2400.xlsx",
        ("Flight ID", "Date", "ETOT", "Entry time", "Exit time"),
        ("OVERNIGHT", "2024-07-04", "22:50:00", "00:10:00", "00:20:00"),
        ("LATE", "2024-07-05", "23:00:00", "23:55:00", "00:05:00"),
    )
    assert {
        f.id: [(block, *map(format_time, times)) for block, *times in f.rows] for f in read_traffic(path)
    } == {
        "OVERNIGHT": [("LXXXN2", "2024-07-05T00:10:00Z", "2024-07-05T00:20:00Z")],
        "LATE": [("LXXXN2", "2024-07-05T23:55:00Z", "2024-07-06T00:05:00Z")],
    }


def test_another_workbook_is_to_be_saved_as_csv(tmp_path):
    with pytest.raises(InputError, match="save it as CSV"):
        read_traffic(workbook(tmp_path / "tracks.xlsx", ("flight_id", "timestamp", "latitude")))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("X,N2,2024-07-05T06:00Z,2024-07-05T05:00Z", "before the entry"),
        ("X,N2,soon,2024-07-05T07:00Z", "soon"),
        ("X,,2024-07-05T06:00Z,2024-07-05T07:00Z", "where a name is needed"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(tmp_path, row, words):
    path = tmp_path / "entries.csv"
    path.write_text(f"flight_id,block,entry,exit\nA,N2,2024-07-05T05:00Z,2024-07-05T05:10Z\n{row}\n")
    with pytest.raises(InputError, match=f"entries.csv, line 3.*{words}"):
        read_traffic(path)


def test_details_stay_with_a_flight_that_is_selected_and_joined():
    north = Flight.listed("A", [("N", 60, 120)], Details("ZZA1", "XAAA", "XBBB", (350,)))
    south = Flight.listed("A", [("S", 0, 60)])
    traffic = Traffic.of([Flight.listed("B", [("N", 0, 60)]), north, south]).select(np.array([1, 2]))
    (flight,), _ = join_lists(traffic, np.array([0.0, 1.0]))
    assert (flight.rows[1], flight.details) == (("N", 60, 120), ("ZZA1", "XAAA", "XBBB", (None, 350)))
