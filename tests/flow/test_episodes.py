import json
from dataclasses import replace

import pytest

import sectord
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.traffic.flights import Details, Traffic
from sectord.windows import MINUTE
from tests.builders import NOON, airspace_of, box, configuration_of, hour
from tests.planners import traffic_for
from tests.schemes import CENTRE, Files, minutes, rows_of
from tests.traffic.samples import flights_of
from tests.written_orders import order


def episodes(files, rows, *runs, **more):
    traffic = rows if isinstance(rows, Traffic) else files.entries(rows)
    return sectord.evaluate(traffic, files.airspace(), files.scheme(*runs), files.settings(), **more).episodes


def brief(episode):
    peak = episode["peak"]
    period = episode["start"][11:16], episode["end"][11:16]
    return (
        episode["sector"],
        *period,
        peak["kind"],
        peak["demand"],
        peak["limit"],
        episode["beyond_tolerance"],
    )


def test_one_long_peak_is_one_episode_and_the_worst_comes_first(files):
    rows = rows_of(0, 20, C1=15) + rows_of(60, 140, A1=12)
    found = episodes(files, rows, (0, "2A"))
    assert [*map(brief, found)] == [
        ("WEST", "13:00", "14:20", "hour", 36, 30, True),
        ("C", "12:00", "12:20", "count", 15, 10, False),
    ]
    assert [len(each["flights"]) for each in found] == [48, 15]


def test_an_hour_may_take_a_tenth_more_and_lowered_capacity_counts(files):
    rows = rows_of(0, 60, A1=11)
    assert [*map(brief, episodes(files, rows, (0, "1A")))] == [
        ("ALL", "12:00", "13:00", "count", 11, 10, False)
    ]
    storm = [order("capacity", minutes(0, 30), share=0.8)]
    (lowered,) = episodes(files, rows, (0, "1A"), orders=storm)
    assert brief(lowered) == ("ALL", "12:00", "13:00", "hour", 33, 27, True)


def test_an_episode_lasts_only_while_its_sector_is_open(files):
    (found,) = episodes(files, rows_of(60, 80, C1=16), (0, "1A"), (60, "3A"), (70, "2A"))[:1]
    assert brief(found) == ("C", "13:00", "13:20", "count", 16, 10, False)
    (found,) = episodes(files, rows_of(60, 80, A1=16), (0, "3A"), (70, "2A"))[:1]
    assert brief(found) == ("A", "13:00", "13:10", "count", 8, 5, False)


def test_crowding_has_its_place_its_time_and_its_flights(tmp_path):
    files = Files(tmp_path, CENTRE.replace('["C1"], capacity = 30', '["C1"], capacity = 30, occupancy = 2'))
    stays = {"F1": (0, 30), "F2": (10, 40), "F3": (25.5, 50), "F4": (45, 55)}
    told = Details("VLG12", "LEBL", "LIRF", (350.0,))
    first, *others = flights_of(
        [(name, "C1", NOON + a * MINUTE, NOON + b * MINUTE) for name, (a, b) in stays.items()]
    )
    (found,) = episodes(files, Traffic.of([replace(first, details=told), *others]), (0, "2A"))
    assert brief(found) == ("C", "12:25", "12:30", "occupancy", 3, 2, False)
    assert [each["callsign"] for each in found["flights"]] == ["VLG12", "F2", "F3"]
    assert found["flights"][0] == {
        "flight": "F1",
        "callsign": "VLG12",
        "entry": "2024-06-01T12:00:00Z",
        "exit": "2024-06-01T12:30:00Z",
        "level": 350,
        "departure": "LEBL",
        "destination": "LIRF",
    }


def test_with_loads_it_is_a_run_of_overloaded_windows_and_names_its_flights():
    schedule = Schedule(tuple(configuration_of(hour(n), S1=box()) for n in range(4)))
    found = sectord.evaluate(traffic_for(2, 3, 1, 2), airspace_of(), schedule_to_geojson(schedule)).episodes
    assert [*map(brief, found)] == [
        ("S1", "12:00", "14:00", "load", pytest.approx(1.5, abs=0.01), 0.7, True),
        ("S1", "15:00", "16:00", "load", pytest.approx(1, abs=0.01), 0.7, True),
    ]
    assert [len(each["flights"]) for each in found] == [120, 48]
    assert (found[0]["flights"][1]["callsign"], found[0]["flights"][1]["level"]) == ("H0N1", 220)


def test_the_terminal_and_the_json_list_them(files, run):
    words = [
        "evaluate",
        files.entries(rows_of(60, 140, A1=12)),
        *files.flags,
        "--schedule",
        files.scheme((0, "1A")),
    ]
    assert (
        "ALL from 13:00 to 14:20: 36 entries in 60 min against 30, beyond the tolerance" in run(*words).stdout
    )
    assert [each["sector"] for each in json.loads(run(*words, "--json").stdout)["episodes"]] == ["ALL"]
