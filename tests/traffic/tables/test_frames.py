import io

import pandas as pd
import pytest

from sectord.errors import InputError, TooLargeError
from sectord.traffic.read import read_traffic
from tests.traffic.samples import CLEAN, CLEAN_ROWS, load, rows_of


@pytest.fixture
def frame():
    return pd.read_csv(io.StringIO(CLEAN), parse_dates=["timestamp"])


CHANGES = {
    "as it is": lambda f: f,
    "time as the index": lambda f: f.set_index("timestamp"),
    "another zone": lambda f: f.assign(timestamp=f.timestamp.dt.tz_convert("Asia/Tokyo").dt.as_unit("ns")),
    "no zone": lambda f: f.assign(timestamp=f.timestamp.dt.tz_localize(None)),
    "other types": lambda f: f.astype({"flight_id": "category", "latitude": "float32", "altitude": "Int32"}),
    "Arrow's types": lambda f: f.convert_dtypes(dtype_backend="pyarrow"),
    "text": lambda f: f.astype(str),
    "objects": lambda f: f.astype(object),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_data_frame_and_its_parquet_file_read_like_the_csv(frame, change):
    frame = CHANGES[change](frame)
    assert rows_of(read_traffic(frame)) == CLEAN_ROWS
    assert rows_of(load(frame.to_parquet())) == CLEAN_ROWS


def test_cells_of_mixed_kinds_are_read_one_by_one(frame):
    frame = pd.concat([frame, frame[:1]]).assign(altitude=[35000, "FL360", 31000.0, "31000", pd.NA])
    assert rows_of(read_traffic(frame)) == CLEAN_ROWS


def test_the_users_frame_is_left_alone(frame):
    frame["longitude"] %= 360
    before = frame.copy()
    assert rows_of(read_traffic(frame)) == CLEAN_ROWS
    pd.testing.assert_frame_equal(frame, before)


def test_parquet_is_measured_before_it_is_spelled_out(frame):
    many = frame.loc[[0] * 20_000].assign(flight_id="A" * 100).to_parquet()
    assert len(many) < 10_000
    with pytest.raises(TooLargeError, match=r"input\.max_megabytes"):
        load(many, max_megabytes=2)
    with pytest.raises(TooLargeError, match=r"input\.max_points"):
        load(many, max_points=1000)


def test_parquet_that_is_cut_short_is_refused(frame):
    with pytest.raises(InputError, match="damaged or cut short"):
        load(frame.to_parquet()[:-20])
