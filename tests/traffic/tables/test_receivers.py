"""What receivers and tracking sites write."""

import json

import pytest

from sectord.errors import InputError
from sectord.traffic.read import load_traffic
from tests.builders import NOON
from tests.traffic.samples import load, rows_of

ROWS = [("SWR12-4b1805", 30 * n, 46.5, 7 + n / 16, 9000) for n in range(4)]
SBS = """\
AIR,,5,179,4b1805,10103,2024/06/01,13:59:58.000,2024/06/01,13:59:58.000
MSG,3,5,211,4b1805,10057,2024/06/01,14:00:00.000,2024/06/01,14:05:00.000,,9000,,,46.5,7.0,,,0,0,0,0
MSG,4,5,211,4b1805,10057,2024/06/01,14:00:01.000,2024/06/01,14:05:01.000,,,308.3,90,,,64,,,,,
MSG,1,5,211,4b1805,10057,2024/06/01,14:00:02.000,2024/06/01,14:05:02.000,SWR12   ,,,,,,,,,,,
MSG,5,5,211,4b1805,10057,2024/06/01,14:00:03.000,2024/06/01,14:05:03.000,,9000,,,,,,,0,,0,0
STA,,5,179,4b1805,10103,2024/06/01,14:00:04.000,2024/06/01,14:05:04.000,OK
MSG,3,5,211,4b1805,10057,2024/06/01,14:00:30.000,2024/06/01,14:05:30.000,,9000,,,46.5,7.0625,,,0,0,0,0
MSG,2,5,212,3c6444,10058,2024/06/01,14:00:40.000,2024/06/01,14:05:40.000,,,12,90,47.45,8.55,,,,,,-1
MSG,3,5,211,4b1805,10057,2024/06/01,14:01:00.000,2024/06/01,14:06:00.000,,9000,,,46.5,7.125,,,0,0,0,0
MSG,3,5,211,4b1805,10057,2024/06/01,14:01:30.000,2024/06/01,14:06:30.000,,9000,,,46.5,7.1875,,,0,0,0,0
"""


def snapshots(key="aircraft", per_second=1):
    """The first lacks the callsign. Each also lists an aircraft with no position."""
    for _, time, lat, lon, feet in ROWS:
        heard = {"hex": "4b1805", "t": "A320", "alt_baro": feet, "lat": lat, "lon": lon, "seen_pos": 2.5}
        callsign = {"flight": "SWR12   "} if time else {}
        yield {
            "now": (NOON + time + 2.5) * per_second,
            key: [heard | callsign, {"hex": "3c6444", "mlat": []}],
        }


@pytest.mark.parametrize("text", [SBS, SBS.replace(",", ", "), SBS[20:].replace("MSG", "msg", 1)])
def test_sbs_gathers_an_aircrafts_messages(text):
    reading = load(text, time_zone="Europe/Zurich")
    assert (rows_of(reading), reading.dropped, reading.warning) == (ROWS, {"on_ground": 1}, None)


def test_sbs_says_that_its_zone_is_open():
    assert "taken as UTC; set input.time_zone" in load(SBS).warning


def test_a_bad_sbs_message_is_named_by_its_line():
    assert "line 9: 'latitude' is '4x'" in load(SBS.replace("46.5,7.125", "4x,7.125")).warning


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(json.dumps, snapshots())),
        json.dumps(list(snapshots())),
        "\n".join(map(json.dumps, snapshots("ac", per_second=1000))),
        "\n".join(json.dumps({"now": each["now"], **each["aircraft"][0]}) for each in snapshots()),
    ],
)
def test_readsbs_positions_are_as_old_as_it_says(text):
    reading = load(text)
    assert (rows_of(reading), reading.dropped, reading.warning) == (ROWS, {}, None)


def test_a_file_for_each_snapshot_makes_one_flight(tmp_path):
    for number, snapshot in enumerate([*snapshots(), {"now": NOON, "aircraft": []}]):
        (tmp_path / f"history_{number}.json").write_text(json.dumps(snapshot))
    assert rows_of(load_traffic(list(tmp_path.iterdir()))) == ROWS


def test_a_trace_counts_from_its_own_time_and_leaves_out_the_ground():
    entries = [[time + 600, lat, lon, feet, 310, 90, 0, 0, None] for _, time, lat, lon, feet in ROWS]
    entries[1][8] = {"type": "adsb_icao", "flight": "SWR12   "}
    parked = [[0, 46.5, 6.9, "ground", 0, 0, 1, None, None]]
    reading = load(
        json.dumps({"icao": "4b1805", "t": "A320", "timestamp": NOON - 600, "trace": parked + entries})
    )
    assert (rows_of(reading), reading.dropped) == (ROWS, {"on_ground": 1})


def test_a_bad_entry_of_a_trace_is_named():
    with pytest.raises(InputError, match=r"day\.csv, entry 2: \[5, 46\] is not seconds"):
        load(json.dumps({"icao": "4b1805", "timestamp": NOON, "trace": [[0, 46, 7, 9000], [5, 46]]}))


@pytest.mark.parametrize(("column", "cell"), [("Position", '"{},{}"'), ("WKT", "POINT ({1} {0})")])
def test_a_position_may_stand_in_one_column(column, cell):
    rows = (f"{NOON + t},{'SWR12' * bool(t)},{cell.format(lat, lon)},35000\n" for _, t, lat, lon, _ in ROWS)
    reading = load(f"Timestamp,Callsign,{column},Altitude\n{''.join(rows)}")
    assert rows_of(reading) == [("SWR12", *row[1:4], 35000) for row in ROWS]
