import json

import pytest

from sectord.errors import InputError
from tests.builders import NOON
from tests.traffic.samples import CLEAN_ROWS, load, rows_of

RECORDS = [
    {"flight_id": name, "timestamp": NOON + time, "latitude": lat, "longitude": lon, "altitude": feet}
    for name, time, lat, lon, feet in CLEAN_ROWS
]


@pytest.mark.parametrize(
    "document",
    [
        [{**record, "sensors": [{"id": 1}, {"id": 2}]} for record in RECORDS],
        [{**record, "remark": "},{"} for record in RECORDS],
        [*RECORDS[:3], {**RECORDS[3], "altitude": "31000", "timestamp": "2024-06-01T12:15:00Z"}],
        {key: [record[key] for record in RECORDS] for key in RECORDS[0]},
        {"schema": {"fields": []}, "data": RECORDS},
    ],
)
def test_records_of_any_shape_read_the_same(document):
    assert rows_of(load(json.dumps(document))) == CLEAN_ROWS


def test_a_key_that_first_comes_late_is_not_overlooked():
    records = [*RECORDS[:3], *[{}] * 40_000, {**RECORDS[3], "waypoint": "ALPHA"}]
    reading = load("\n".join(map(json.dumps, records)))
    assert reading.traffic.waypoint.tolist() == ["", "", "", "ALPHA"]


def test_a_long_number_as_an_id_keeps_its_digits():
    records = [{**record, "flight_id": 2**60 + n // 2} for n, record in enumerate(RECORDS)]
    assert load(json.dumps(records)).traffic.ids == (str(2**60), str(2**60 + 1))


def test_snapshots_of_openskys_live_states_make_flights():
    snapshots = (
        {
            "time": NOON + t,
            "states": [["4b1805", "SWR12   ", "Switzerland", NOON + t, NOON + t, lon, 46.5, 10668.0, False]],
        }
        for t, lon in ((0, 7.0), (60, 7.2))
    )
    reading = load("\n".join(map(json.dumps, snapshots)))
    assert rows_of(reading) == [("SWR12-4b1805", 0, 46.5, 7, 35000), ("SWR12-4b1805", 60, 46.5, 7.2, 35000)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(RECORDS, indent=1)[:-30], r"line \d+, column \d+: not valid JSON"),
        (json.dumps(RECORDS[0]) + "\nnull\n", "record 2: None is not an object"),
        ("// today\n" + json.dumps(RECORDS), "line 1, column 1: not valid JSON"),
        ('{"type": "FeatureCollection", "features": []}', "this is GeoJSON"),
        (json.dumps([{**record, "altitude": True} for record in RECORDS]), "record 1: 'altitude' is 'true'"),
    ],
)
def test_bad_json_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        load(text)
