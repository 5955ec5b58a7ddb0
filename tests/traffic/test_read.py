import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from sectord.airspace.read import read_airspace
from sectord.errors import InputError, TooLargeError
from sectord.settings import Settings
from sectord.traffic.read import load_traffic, read_traffic
from sectord.windows import parse_time, windows_between
from sectord.workload.loads import sector_workloads
from sectord.workload.passages import find_demand
from tests.traffic.samples import CLEAN, CLEAN_ROWS, HEADER, cruise, csv_of, load, rows_of


def test_a_clean_file_is_read_as_it_is():
    reading = load(CLEAN)
    assert rows_of(reading) == CLEAN_ROWS
    assert (reading.dropped, reading.warning, reading.traffic.waypoint) == ({}, None, None)


def test_the_format_is_known_by_content_and_not_by_name(tmp_path):
    (tmp_path / "day.json").write_bytes(gzip.compress(CLEAN.encode()))
    assert rows_of(read_traffic(str(tmp_path / "day.json"))) == CLEAN_ROWS


def test_a_flight_runs_on_from_one_file_into_the_next(tmp_path):
    (tmp_path / "early.csv").write_text(csv_of(CLEAN_ROWS[::2]))
    late = [(*row[:4], row[4] / 100) for row in CLEAN_ROWS[1::2]]
    (tmp_path / "late.csv").write_text(csv_of(late, "id,time,lat,lon,flight level"))
    reading = load_traffic([tmp_path / "late.csv", tmp_path / "early.csv"])
    assert rows_of(reading) == CLEAN_ROWS
    assert [file.altitude_unit for file in reading.files] == ["FL", "ft"]


def test_an_error_names_the_member_of_an_archive():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("good.csv", CLEAN)
        archive.writestr("bad.csv", CLEAN.replace("latitude", "north"))
    with pytest.raises(InputError, match=r"day\.csv \(bad\.csv\), line 1: no column for latitude"):
        load(packed.getvalue())


@pytest.mark.parametrize("content", [HEADER, f"{HEADER},waypoint\n", f"{HEADER}\n,,,,\n\n", "[]"])
def test_a_table_with_no_rows_is_quiet_traffic(content):
    reading = load(content)
    assert (len(reading.traffic), reading.traffic.offsets.tolist(), reading.warning) == (0, [0], None)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "the file is empty"),
        (b"hello\n", "not traffic in a known format"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", "not text"),
        (csv_of(CLEAN_ROWS[::2]), r"no flight is left with two usable points \(lone point: 2\)"),
    ],
)
def test_what_holds_no_traffic_is_refused(content, cause):
    with pytest.raises(InputError, match=rf"^day\.csv: {cause}"):
        load(content)


def test_a_file_that_is_not_there_is_named(tmp_path):
    with pytest.raises(InputError, match=r"lost\.csv: no such file"):
        read_traffic(tmp_path / "lost.csv")
    with pytest.raises(InputError, match="a folder"):
        read_traffic(tmp_path)


@pytest.mark.parametrize(
    ("setting", "within", "beyond"),
    [("max_points", 4, 3), ("max_days", 0.011, 0.01), ("max_megabytes", 1e-3, 1e-4)],
)
def test_each_limit_names_its_setting(setting, within, beyond):
    assert rows_of(load(CLEAN, **{setting: within})) == CLEAN_ROWS
    with pytest.raises(TooLargeError, match=rf"input\.{setting}"):
        load(CLEAN, **{setting: beyond})


def test_one_wild_date_does_not_count_against_the_span():
    reading = load(CLEAN + "A1,1970-01-01T00:00:00Z,46,0,35000\n")
    assert (rows_of(reading), reading.dropped) == (CLEAN_ROWS, {"lone_point": 1})


def test_only_much_dirt_is_worth_a_warning():
    rows = cruise(points=100)
    assert load(csv_of(rows + rows[:2])).warning is None
    assert (
        load(csv_of(rows + rows[:3])).warning == "3 of the traffic's 103 points were dropped (duplicate: 3)"
    )


@pytest.mark.parametrize(
    ("day", "flights", "points", "parted", "lone"),
    [
        ("swiss-2018-08-01", 1244, 139_098, 0, 0),
        ("europe-2018-01-01", 9557, 113_975, 28, 11),
        ("routed-2018-01-01", 5516, 76_415, 0, 0),
    ],
)
def test_cleaning_only_parts_the_reference_days_at_their_stops(shared, day, flights, points, parted, lone):
    reading = load_traffic(shared / "data" / f"{day}.csv.gz")
    assert (len(reading.traffic), len(reading.traffic.time)) == (flights + parted - lone, points - lone)
    assert (reading.tally.dropped.total(), reading.tally.dropped["lone_point"]) == (lone, lone)


@pytest.mark.parametrize("without", [[], ["callsign"]])
def test_the_raw_swiss_day_gives_the_flights_and_workload_of_the_clean_one(shared, without):
    airspace, weights = read_airspace(shared / "airspaces" / "swiss.geojson"), Settings().workload
    windows = windows_between(parse_time("2018-08-01T05:00Z"), parse_time("2018-08-01T22:00Z"), 60)

    def figures(source):
        traffic = read_traffic(source)
        demand = find_demand(traffic, airspace, weights)
        return np.hstack(
            [
                len(traffic),
                *(sector_workloads(demand, w, {"all": airspace.volumes}, weights) for w in windows),
            ]
        )

    raw = shared / "data" / "swiss-2018-08-01.raw.json.gz"
    raw = pd.read_json(raw).drop(columns=without) if without else raw
    assert figures(raw) == pytest.approx(figures(shared / "data" / "swiss-2018-08-01.csv.gz"), rel=0.01)


def test_the_raw_european_day_keeps_its_flights_and_counts_its_dirt(shared):
    reading = load_traffic(shared / "data" / "europe-2018-01-01.raw.so6.gz")
    assert len({name.partition("#")[0] for name in reading.traffic.ids}) >= 10_500
    assert reading.dropped["backward_segment"] + reading.tally.repaired["over_midnight"] == 251
    assert reading.dropped.keys() >= {"wild_position", "impossible_altitude"}
    assert reading.traffic.waypoint is None
