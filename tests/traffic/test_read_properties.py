"""Any traffic in any spelling reads back the same, and damaged bytes give our own error."""

import csv
import gzip
import io
import json
import zipfile
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText

from sectord.errors import InputError
from sectord.traffic.cleaning.positions import reach_nm
from sectord.traffic.flights import MAX_GAP_SECONDS
from sectord.traffic.points import Points
from sectord.traffic.write import traffic_to_csv
from tests.builders import NOON
from tests.traffic.samples import cruise, csv_of, load, rows_of, workbook

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::RuntimeWarning")]

NAMES = st.sampled_from(["007", "3e1234", "NA", "null", "=1+1", 'a, "b", c;', "Zürich"]) | st.text(
    "AB12", min_size=1
)
INDIA = timezone(timedelta(hours=5, minutes=30))
TIMES = {
    "iso": lambda t: t.strftime("%Y-%m-%dT%H:%M:%SZ"),
    "offset": lambda t: t.astimezone(INDIA).isoformat(" "),
    "zoneless": lambda t: t.strftime("%Y/%m/%d %H:%M:%S"),
    "compact": lambda t: t.strftime("%Y%m%dT%H%M%SZ"),
    "seconds": lambda t: int(t.timestamp()),
    "milliseconds": lambda t: int(t.timestamp()) * 1000,
    "day-first": lambda t: t.strftime("%d/%m/%Y %H:%M:%S"),
    "month-first": lambda t: t.strftime("%m/%d/%Y %I:%M:%S %p"),
    "named": lambda t: t.strftime("%d %b %Y %H:%M:%S"),
}
HEADERS = [
    (("flight_id", "timestamp", "latitude", "longitude", "altitude"), 1),
    (("CALLSIGN", " Time ", "Lat", "Lng", "Altitude (m)"), 0.3048),
    (("Flight ID", "DateTime", "lat_deg", "lon_deg", "FL"), 0.01),
    (("icao24", "time", "lat", "lon", "baroaltitude"), 0.3048),
]
LIST = [
    ("007", "N", 0, 600),
    ("007", "01", 600, 900),
    ("=1+1", "Süd", 301, 305),
    ('a, "b", c;', "N", 42_900, 43_500),
    ('a, "b", c;', "Süd", 43_500, 44_000),
    ("NA", "N", 50_000, 50_000),
]
"""One flight passes midnight."""
LIST_HEADERS = [
    ("flight_id", "block", "entry", "exit"),
    ("CALLSIGN", " Sector ", "Entry time", "Exit time"),
    ("arcid", "sector_name", "entry_timestamp", "exit_timestamp"),
]


@st.composite
def flights(draw):
    """Rows of flights anywhere on Earth, in the order in which they are read."""
    rows = []
    for name in sorted(draw(st.sets(NAMES, min_size=1, max_size=3))):
        time, feet = draw(st.integers(-86_400, 86_400)), 100 * draw(st.integers(200, 400))
        north, east = draw(st.integers(-85_000, 85_000)), draw(st.integers(-179_999, 180_000))
        for seconds in draw(st.lists(st.integers(60, 600), min_size=2, max_size=5)):
            rows.append((name, time, north / 1000, east / 1000, feet))
            time, feet, north = time + seconds, feet + 25, north + 11
            east = 180_000 - (180_000 - east - seconds) % 360_000
    return rows


def as_csv(header, cells, draw):
    separator = draw(st.sampled_from(",;\t|"))
    mark = draw(st.sampled_from(".,"))
    text = io.StringIO()
    quoting, ending = (
        draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
        draw(st.sampled_from(["\n", "\r\n", "\r"])),
    )
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows([*draw(st.sampled_from([[], [["Traffic of the day"], []]])), header])
    writer.writerows([str(cell).replace(".", mark) for cell in row] for row in cells)
    writer.writerows(draw(st.sampled_from([[], [[""] * len(header)], [[], ["Total", len(cells)]]])))
    return text.getvalue().encode(
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    )


def as_json(header, cells, draw):
    records = [dict(zip(header, row, strict=True)) for row in cells]
    shapes = [
        json.dumps(records),
        json.dumps(records, indent=2, ensure_ascii=False),
        json.dumps({"count": len(records), "points": records}),
        "\n".join(map(json.dumps, records)),
        pd.DataFrame(records).to_json(),
        pd.DataFrame(records).to_json(orient="split"),
    ]
    return draw(st.sampled_from(shapes)).encode(draw(st.sampled_from(["utf-8", "utf-16"])))


def as_parquet(header, cells, draw):
    return pd.DataFrame(cells, columns=header).to_parquet(compression=draw(st.sampled_from([None, "snappy"])))


def as_workbook(header, cells, draw):
    # openpyxl would save one name as a formula.
    cells = [[CellRichText(cell) if cell == "=1+1" else cell for cell in row] for row in cells]
    cover = draw(st.sampled_from([{}, {"Notes": [["By the flow unit"]]}]))
    return workbook(**cover, Day=[*draw(st.sampled_from([[], [["Traffic of the day"], []]])), header, *cells])


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("day"), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def save(header, rows, draw):
    """A file with these rows, whose times are datetimes, and the settings that it needs."""
    times, order = draw(st.sampled_from(sorted(TIMES))), draw(st.permutations(range(len(header) + 1)))
    cells = [
        (*(TIMES[times](cell) if isinstance(cell, datetime) else cell for cell in row), "x")
        for row in draw(st.permutations(rows))
    ]
    header, *cells = ([row[at] for at in order] for row in [(*header, "remark"), *cells])
    data = draw(st.sampled_from([as_csv, as_csv, as_json, as_parquet, as_workbook]))(header, cells, draw)
    pack = draw(st.sampled_from([bytes, bytes, lambda plain: gzip.compress(plain, mtime=0), zipped]))
    return pack(data), {"date_order": times} if times.endswith("first") else {}


def at(seconds):
    return datetime.fromtimestamp(NOON + seconds, UTC)


def spell(rows, draw):
    header, per_foot = draw(st.sampled_from(HEADERS))
    cells = [(name, at(time), lat, lon, round(feet * per_foot, 2)) for name, time, lat, lon, feet in rows]
    return save(header, cells, draw)


def spell_list(draw):
    cells = [(name, block, at(enter), at(leave)) for name, block, enter, leave in LIST]
    return save(draw(st.sampled_from(LIST_HEADERS)), cells, draw)


def damage(content, draw):
    data = bytearray(content)
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.randoms(use_true_random=True)).randrange(len(data) + 1)
        patch = st.binary(max_size=3) | st.sampled_from(
            [b'"', b"\n", b",", b"null", b"e999", b"-", b"{", b"9" * 30]
        )
        data[at : at + draw(st.sampled_from([0, 1, 1, 8, len(data)]))] = draw(patch)
    return bytes(data)


def assert_sound(traffic):
    """What the rest of the package takes for granted of any traffic."""
    for flight in traffic:
        seconds, legs = np.diff(flight.time), np.arange(len(flight.time) - 1)
        points = Points([], legs, flight.time, flight.latitude, flight.longitude, flight.altitude)
        assert len(seconds) > 0
        assert ((seconds > 0) & (seconds <= MAX_GAP_SECONDS)).all()
        assert (points.distance_nm(legs, legs + 1) <= reach_nm(seconds) * 1.001).all()
        assert (np.abs([flight.latitude * 2, flight.longitude]) <= 180).all()
        assert np.isfinite(flight.altitude).all()


@settings(max_examples=150)
@given(flights(), st.data())
def test_any_traffic_in_any_spelling_reads_back_the_same(rows, data):
    content, needed = spell(rows, data.draw)
    reading = load(content, **needed)
    assert (rows_of(reading), reading.dropped) == (rows, {})
    assert rows_of(load(traffic_to_csv(reading.traffic))) == rows


@settings(max_examples=80)
@given(st.data())
def test_a_list_reads_back_the_same_in_every_way_that_tracks_are_saved(data):
    content, needed = spell_list(data.draw)
    reading = load(content, **needed)
    rows = [
        (f.id, block, enter - NOON, leave - NOON) for f in reading.traffic for block, enter, leave in f.rows
    ]
    assert (rows, len(reading.traffic), reading.dropped) == (LIST, 4, {})


@settings(max_examples=60)
@given(st.data())
def test_a_damaged_list_gives_sound_crossings_or_our_own_error(data):
    content, needed = spell_list(data.draw)
    try:
        traffic = load(damage(content, data.draw), **needed).traffic
    except InputError as error:
        message = str(error)
    else:
        assert all(
            flight.id and block and enter <= leave
            for flight in traffic
            for block, enter, leave in flight.rows
        )
        return
    assert message.startswith("day.csv")


SO6 = b"".join(
    b"AAA_BBB LSZH EGLL A320 12%02d00 12%02d00 350 350 2 SWR12 240601 240601 2760 %d 2760 %d 77 1 7 0\n"
    % (n, n + 1, 420 + 9 * n, 429 + 9 * n)
    for n in range(6)
)


@settings(max_examples=400)
@given(st.data())
def test_damaged_bytes_give_sound_traffic_or_our_own_error(data):
    content, needed = (SO6, {}) if data.draw(st.integers(0, 5)) == 5 else spell(cruise(points=6), data.draw)
    try:
        assert_sound(load(damage(content, data.draw), **needed).traffic)
    except InputError as error:
        message = str(error)
    else:
        return
    assert message.startswith("day.csv")


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(
            st.sampled_from("AB"),
            st.integers(0, 40),
            st.sampled_from([46, 46.01, 46.2, 50]),
            st.integers(0, 3),
            st.sampled_from([35000, 35000, 2000]),
        ),
        max_size=40,
    )
)
def test_any_points_become_sound_flights_and_each_is_accounted_for(points):
    rows = [(name, 10 * step, lat, 7 + east / 50, feet) for name, step, lat, east, feet in points] + cruise(
        "C"
    )
    reading = load(csv_of(rows))
    assert_sound(reading.traffic)
    assert len(reading.traffic.time) + sum(reading.dropped.values()) == len(rows)
