"""Storms, short staff and broken lists, in a daemon with the real planner."""

import random
from dataclasses import replace

import pytest
from fastapi.testclient import TestClient

from benchmarks.trials.rig import query_of
from sectord.airspace.schedule import Schedule
from sectord.centre.load import repertoire_of
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.traffic.write import traffic_to_csv
from sectord.web.app import create_app
from sectord.windows import HOUR, format_time
from tests.builders import NOON, airspace_of, box, busy_traffic, configuration_of
from tests.centres import hours, quick_settings
from tests.planners import traffic_for
from tests.rooms import Room
from tests.schemes import CENTRE, Files, minutes, rows_of
from tests.written_orders import storm

pytestmark = pytest.mark.slow

on_sqlite = pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
CERTAIN = {"uncertainty": {"enabled": False}}
BUSY = rows_of(0, 180, A1=9, B1=9, C1=9)


def rostered(count):
    return CENTRE + f'[positions]\n"00:00" = {count}'


def restart(room, files, **tables):
    room.centre.resign()
    restarted = Room(room.centre.database, files, **tables)
    restarted.now = room.now
    return restarted


def test_an_order_on_a_sector_that_is_not_open_lowers_whichever_holds_its_blocks(database, tmp_path):
    room = Room(database, Files(tmp_path, rostered(2)), **CERTAIN)
    room.post(rows_of(0, 180, A1=8, C1=8))
    area = storm(hours(0, 3), bounds=(3, 0, 3.1, 0.1))["area"]
    places = [{"sector": "B"}, {"area": area}, {"blocks": ["A1"]}]
    for place, share in zip(places, (0.4, 0.6, 0.9), strict=True):
        room.order("capacity", 0, 180, share=share, **place).raise_for_status()
    room.cycle(0)
    (plan,) = room.centre.plans(minutes(60, 70))
    assert {name: sector.limit for name, sector in plan.score.sectors.items()} == {"WEST": 4, "C": 6}
    listed = restart(room, Files(tmp_path)).get("orders").json()
    assert [next(key for key in ("sector", "area", "blocks") if key in each) for each in listed] == [
        "sector",
        "area",
        "blocks",
    ]


@on_sqlite
def test_the_daemon_draws_around_a_storm_and_then_goes_back_to_the_known_sectors(database):
    halves = Schedule((configuration_of(W=box(east=2), E=box(west=2)),))
    airspace = replace(airspace_of(), repertoire=repertoire_of(halves, airspace_of(), "known"))
    centre = Centre(database, airspace, quick_settings(planner={"effort": 0.2}, service={"horizon_hours": 2}))
    client = TestClient(create_app(centre, lambda: NOON - 1800, roll), "http://localhost")
    client.post(
        "/api/v1/forecasts", params=query_of(hours(0, 7)), content=traffic_to_csv(traffic_for(*[2] * 7))
    )
    tried = client.post("/api/v1/what-if", json=storm(hours(1, 5))).json()["features"]
    assert any("load_limit" in feature["properties"] for feature in tried)
    client.post("/api/v1/orders", json=storm(hours(1, 5))).raise_for_status()
    for hour in range(7):
        run_cycle(centre, NOON - 1800 + hour * HOUR, roll)
    plans, known = centre.plans(hours(0, 7)), set(halves.configurations[0].sectors.values())
    assert [set(plan.configuration.sectors.values()) == known for plan in plans] == [
        True,
        *[False] * 4,
        True,
        True,
    ]
    assert not any(plan.score.overloaded for plan in plans)


def test_a_restart_with_a_roster_below_what_is_frozen_gets_the_alarm(database, tmp_path):
    room = Room(database, Files(tmp_path), **CERTAIN)
    room.post(BUSY)
    room.cycle(0, 72)
    room = restart(room, Files(tmp_path, rostered(2)), **CERTAIN)
    room.cycle(72)
    assert room.runs() == [(0, "3A"), (90, "2A")]
    assert room.alarms("order")[0].startswith("positions are down to 2, but the window is frozen with 3 open")


@on_sqlite
def test_positions_cannot_be_withdrawn_from_under_a_lock_but_from_under_what_is_only_frozen(
    database, tmp_path
):
    room = Room(database, Files(tmp_path, rostered(2)), **CERTAIN)
    room.post(BUSY)
    positions, lock = room.order("positions", 0, 180, count=3), room.order("lock", 0, 180, configuration="3A")
    room.cycle(0, 72)
    assert room.withdraw("orders", positions).status_code == 409
    assert [room.withdraw("orders", each).status_code for each in (lock, positions)] == [204, 204]
    room.cycle(72)
    assert (room.runs(), len(room.alarms("order"))) == ([(0, "3A"), (90, "2A")], 2)


@on_sqlite
def test_orders_that_other_files_have_overtaken_get_the_alarm_and_block_no_other(database, tmp_path):
    room = Room(database, Files(tmp_path), **CERTAIN)
    room.post(BUSY)
    room.order("lock", 60, 120, configuration="3A").raise_for_status()
    room.order("capacity", 0, 180, share=0.5, sector="WEST").raise_for_status()
    room = restart(room, Files(tmp_path, rostered(2).replace("WEST", "W")), **CERTAIN)
    room.order("pin", 150, 160, count=1).raise_for_status()
    room.cycle(0)
    lost_place, lock = room.alarms("order")
    assert "no longer have its place" in lost_place
    assert "3 sectors are ordered, but the roster can staff only 2" in lock


FILES = [
    CENTRE,
    rostered(1),
    rostered(2),
    CENTRE.replace("WEST", "W"),
    CENTRE.replace('1A = ["ALL"]', "") + '[positions]\n"00:00" = 1',
    CENTRE.replace('3A = ["A", "B", "C"]', ""),
    'A = ["A1"]\nB = ["B1"]\nC = ["C1"]\nWEST = ["A1", "B1"]',
    'ALL = ["A1", "B1", "C1"]',
]


@on_sqlite
@pytest.mark.parametrize("seed", range(4))
def test_no_state_of_orders_files_and_frozen_windows_halts_a_cycle(database, tmp_path, seed):
    chance, room, given = random.Random(seed), Room(database, Files(tmp_path), **CERTAIN), []
    room.post(BUSY)
    for minute in range(0, 120, 6):
        first = minute + chance.randrange(30)
        kind, terms = chance.choice([
            ("pin", {"count": chance.randint(1, 3)}),
            ("positions", {"count": chance.randint(1, 3)}),
            ("lock", {"configuration": f"{chance.randint(1, 3)}A"}),
            ("capacity", {"share": 0.5, "sector": "WEST"}),
        ])  # fmt: skip
        if (answer := room.order(kind, first, first + chance.randint(5, 60), **terms)).is_success:
            given.append(answer)
        if given and chance.random() < 0.3:
            assert room.withdraw("orders", chance.choice(given)).status_code in (204, 404, 409)
        if chance.random() < 0.4:
            planner = {"window_minutes": chance.choice([10, 20, 30]), "effort": 0.05}
            room = restart(room, Files(tmp_path, chance.choice(FILES)), planner=planner, **CERTAIN)
        room.cycle(minute)
        status = room.get("status").json()
        assert (status["cycle"]["error"], status["planned_until"] >= format_time(room.now + 2 * HOUR)) == (
            "",
            True,
        )


def send_block(room, block, rows):
    lines = (f"{name},{format_time(a)},{format_time(b)}\n" for name, own, a, b in rows if own == block)
    return room.send("flight_id,entry,exit\n" + "".join(lines), block=block, **query_of(hours(0, 3)))


@pytest.mark.parametrize("uncertain", [False, True])
def test_the_list_of_one_block_as_a_header_alone_raises_the_alarm_and_closes_nothing(
    database, tmp_path, uncertain
):
    room = Room(database, Files(tmp_path), uncertainty={"enabled": uncertain})
    for block in ("A1", "B1", "C1"):
        send_block(room, block, BUSY)
    room.cycle(0)
    empty = send_block(room, "B1", [])
    room.cycle(0, 10, 20)
    assert "flights of B1 in the hour from 12:00" in empty.json()["warning"]
    assert (room.runs(), len(room.alarms("flights_lost"))) == ([(0, "3A")], 1)
    send_block(room, "B1", BUSY)
    assert room.alarms("flights_lost") == []


def test_a_whole_list_after_the_lists_of_its_blocks_loses_no_flight(database, tmp_path):
    room = Room(database, Files(tmp_path))
    rows = [
        (name, block, enter + 240 * n, leave + 240 * n)
        for name, _, enter, leave in rows_of(0, 160, A1=20)
        for n, block in enumerate(("A1", "B1", "C1"))
    ]
    for block in ("A1", "B1", "C1"):
        send_block(room, block, rows)
    assert (room.post(rows).json()["warning"], room.alarms("flights_lost")) == (None, [])
    tracks = room.send(traffic_to_csv(busy_traffic((60, 60, 60))), **query_of(hours(0, 3)))
    assert tracks.json()["warning"] is None


@on_sqlite
def test_hotspots_are_not_all_clear_before_the_first_plan(database, tmp_path):
    room = Room(database, Files(tmp_path), **CERTAIN)
    room.post(BUSY)
    assert room.get("hotspots").status_code == 404
    room.cycle(0)
    assert room.get("hotspots").json() == {
        "episodes": [],
        "hotspots": [],
        "shortages": [],
        "covered_until": format_time(NOON + 2 * HOUR),
    }
