"""The daemon in a centre's own terms, with the real planner."""

from dataclasses import replace
from functools import partial

import pytest

from benchmarks.trials.rig import query_of
from sectord.airspace.schedule import Schedule
from sectord.planning.planner import plan_windows
from sectord.service.cycle import urgency
from sectord.service.cycle.problem import Inputs
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.cycle.worker import answer
from sectord.service.intake.inbox import Inbox
from sectord.traffic.write import entry_list_to_csv, traffic_to_csv
from sectord.windows import MINUTE, format_time
from tests.builders import NOON
from tests.centres import hours
from tests.planners import traffic_for
from tests.rooms import Room
from tests.schemes import CENTRE, Files, minutes, rows_of, rush

pytestmark = pytest.mark.slow


@pytest.fixture
def room(database, tmp_path):
    return Room(database, Files(tmp_path))


@pytest.mark.parametrize(("ordered", "closes"), [(15, 80), (25, 90)])
def test_minimum_durations_count_from_what_is_in_force(room, database, tmp_path, ordered, closes):
    room.post(rows_of(0, 180, A1=2))
    room.cycle(0)
    room.order("lock", 20, 30, configuration="2A").raise_for_status()
    room.cycle(ordered)
    assert room.runs() == [(0, "1A"), (max(20, ordered), "2A"), (closes, "1A")]
    restarted = Room(database, Files(tmp_path))
    room.centre.resign()
    restarted.cycle(60)
    assert restarted.runs() == [(0, "1A"), (max(20, ordered), "2A"), (closes, "1A")]


def test_windows_that_were_settled_make_way_for_a_rush_at_the_horizon(database, tmp_path):
    room = Room(database, Files(tmp_path, CENTRE + '[positions]\n"00:00" = 3\n"14:20" = 1'))
    room.post(rush(120, 140))
    room.cycle(0, 10, 20, 30)
    assert room.runs() == [(0, "1A"), (80, "2A"), (140, "1A")]


def test_positions_wait_for_the_rules_and_a_lock_does_not(room):
    room.post(rows_of(0, 180, A1=2))
    room.cycle(0)
    room.order("lock", 10, 20, configuration="2A")
    room.cycle(10)
    room.order("positions", 30, 180, count=1)
    room.cycle(10)
    assert room.runs() == [(0, "1A"), (10, "2A"), (70, "1A")]
    (waiting,) = room.centre.plans(minutes(40, 50))
    assert "_minutes, positions" in waiting.configuration.misses[0]
    room.order("lock", 50, 60, configuration="1A")
    room.cycle(10)
    assert room.runs() == [(0, "1A"), (10, "2A"), (50, "1A")]


def test_a_what_if_does_not_undo_what_has_just_opened(room):
    room.post(rows_of(0, 180, A1=2))
    room.order("pin", 10, 20, count=2)
    room.order("pin", 0, 10, count=1)
    room.cycle(0, 15)
    room.http.delete(f"/api/v1/orders/{room.get('orders').json()[0]['id']}")
    tried = room.http.post("/api/v1/what-if", json={"kind": "positions", **query_of(hours(0, 3)), "count": 1})
    names = {
        f["properties"]["start"][11:16]: f["properties"]["configuration"] for f in tried.json()["features"]
    }
    assert [names[start] for start in ("12:10", "13:00", "13:10")] == ["2A", "2A", "1A"]


def test_a_change_that_comes_too_late_still_lasts_its_minimum(room):
    room.post(rows_of(0, 180, A1=2))
    room.cycle(0)
    room.post(rows_of(0, 20, A1=2) + rows_of(20, 40, A1=9, C1=9) + rows_of(40, 180, A1=2))
    run_cycle(room.centre, NOON + 9 * MINUTE, roll, lambda: NOON + 11 * MINUTE)
    room.cycle(11)
    assert room.runs() == [(0, "1A"), (30, "2A"), (90, "1A")]


def test_windows_without_a_forecast_keep_the_sectors_as_far_as_the_roster_allows(database, tmp_path):
    room = Room(database, Files(tmp_path, CENTRE + '[positions]\n"00:00" = 3\n"13:30" = 1'))
    room.send(entry_list_to_csv(rows_of(0, 40, A1=8, C1=8)), **query_of(minutes(0, 40)))
    room.cycle(0)
    assert room.runs() == [(0, "2A"), (90, "1A")]


def test_lower_capacity_opens_a_sector_and_is_told_in_the_centres_words(database, tmp_path):
    room = Room(database, Files(tmp_path), uncertainty={"enabled": False})
    room.post(rows_of(0, 180, A1=6, C1=2))
    room.cycle(0)
    assert room.runs() == [(0, "1A")]
    given = room.order("capacity", 0, 180, share=0.2, sector="C").json()
    room.cycle(0)
    assert room.runs() == [(0, "1A"), (10, "2A")]
    (hotspot,) = room.get("hotspots").json()["hotspots"]
    assert (hotspot["sector"], hotspot["entries"], hotspot["capacity"], len(hotspot["flights"])) == (
        "ALL",
        4,
        1,
        4,
    )
    assert (
        room.get("status").json()["alarms"][0]["message"]
        == "ALL has 4 entries from 12:00 to 12:20, over 1 for the 10 min that it is open"
    )
    first = room.get("schedule").json()["features"][0]["properties"]
    assert (first["configuration"], first["blocks"], first["excess"]) == ("1A", ["A1", "B1", "C1"], 3)
    metrics = room.http.get("/metrics").text
    for line in (
        'configuration_info{configuration="1A"} 1',
        'sector_entries{sector="ALL"} 4',
        'sector_capacity_entries{sector="ALL"} 1',
    ):
        assert f"sectord_{line}" in metrics
    assert "sectord_load_limit_ratio" not in metrics
    room.http.delete(f"/api/v1/orders/{given['id']}")
    room.cycle(0)
    assert room.runs() == [(0, "1A")]


def test_forecast_error_opens_a_sector_where_the_entries_come_near_the_capacity(room):
    """Eight in each count, of ten: taken as certain, as above, one sector carries them."""
    room.post(rows_of(0, 180, A1=4, C1=4))
    room.cycle(0)
    assert "2A" in dict(room.runs()).values()


def test_the_centres_own_sectors_are_never_new(room):
    room.post(rush())
    room.cycle(0)
    assert {each["properties"]["new"] for each in room.get("schedule").json()["features"]} == {False}


def test_only_a_scheme_that_is_not_proved_is_served_with_its_gap(room):
    def served():
        properties = [each["properties"] for each in room.get("schedule").json()["features"]]
        return {
            (each["optimal"], each.get("gap"))
            for each in properties
            if each["start"] >= format_time(NOON + 600)
        }

    def unproved(*arguments, **keywords):
        plan = plan_windows(*arguments, **keywords)
        schedule = Schedule(tuple(replace(each, optimal=False) for each in plan.schedule))
        score = replace(plan.score, windows=tuple(replace(each, gap=4 / 3) for each in plan.score.windows))
        return replace(plan, schedule=schedule, score=score, stopped=True)

    room.post(rush())
    run_cycle(room.centre, NOON, partial(roll, planner=unproved))
    assert served() == {(False, 1.33)}
    room.cycle(0)
    assert served() == {(True, None)}


def test_a_first_scheme_is_published_in_haste_and_proved_in_the_next_cycle(room, monkeypatch):
    monkeypatch.setattr(urgency, "_FIRST_SCHEME_SECONDS", -1)
    room.post(rush())
    stages = []
    for _ in range(2):
        run_cycle(room.centre, NOON, answer)
        last = room.centre.plans(hours(0, 2))[-1]
        stages.append((Inputs(*last.inputs.split()).stage, last.configuration.optimal))
    assert stages == [("stopped", False), ("", True)]


def test_other_capacities_in_the_file_reach_the_plan_after_a_restart(room, database, tmp_path):
    room.post(rows_of(0, 180, A1=4, C1=4))
    room.cycle(0)
    room.centre.resign()
    restarted = Room(database, Files(tmp_path, CENTRE.replace("capacity = 30", "capacity = 6", 1)))
    restarted.cycle(0)
    assert restarted.runs() == [(0, "1A"), (10, "2A")]


def test_orders_that_the_centre_cannot_follow_are_refused(database, tmp_path):
    room = Room(database, Files(tmp_path, CENTRE + '[positions]\n"00:00" = 2'))
    for kind, rest, words in (
        ("capacity", {"share": 0.5, "sector": "NORTH"}, "has no sector"),
        ("capacity", {"share": 80}, "share"),
        ("lock", {"configuration": "9Z"}, "has no configuration"),
        ("pin", {"count": 4}, "no configuration of 4 sectors"),
        ("pin", {"count": 3}, "the roster can staff only 2"),
    ):
        assert words in room.order(kind, 30, 90, **rest).json()["detail"]
    room.order("positions", 30, 90, count=3).raise_for_status()
    room.order("pin", 30, 90, count=3).raise_for_status()


def test_the_list_of_one_block_leaves_those_of_the_others_in_force(room, tmp_path):
    def sheet(*rows):
        return "flight_id,entry,exit\n" + "".join(
            f"{f},{format_time(NOON + a)},{format_time(NOON + b)}\n" for f, a, b in rows
        )

    def crossings():
        return sorted(line.split(",")[:3] for line in room.get("traffic").text.splitlines()[1:])

    day = query_of(hours(0, 3))
    assert "give its `block`" in room.send(sheet(("X", 0, 300))).json()["detail"]
    assert "the blocks are" in room.send(sheet(("X", 0, 300)), block="Z9").json()["detail"]
    room.send(sheet(("X", 0, 300), ("Y", 60, 400)), block="A1", **day).raise_for_status()
    inbox = Inbox(room.centre, tmp_path / "inbox")
    (tmp_path / "inbox" / "B1.csv").write_text(sheet(("X", 300, 600)))
    inbox.collect(lambda: NOON)
    first = crossings()
    assert [row[:2] for row in first] == [["X", "A1"], ["X", "B1"], ["Y", "A1"]]
    assert len(room.centre.traffic(hours(0, 3))) == 2

    later = room.send(sheet(("X", 30, 300)), block="A1", **day).json()
    assert crossings() == [["X", "A1", format_time(NOON + 30)], first[1]]
    room.http.delete(f"/api/v1/forecasts/{later['id']}")
    assert crossings() == first
    room.post([("X", "C1", NOON, NOON + 60)])
    assert crossings() == [["X", "C1", format_time(NOON)]]


def test_with_free_drawing_lower_capacity_is_a_lower_load_limit(client, centre):
    client.post("/api/v1/forecasts", params=query_of(hours(0, 2)), content=traffic_to_csv(traffic_for(1, 1)))
    order = {"kind": "capacity", **query_of(hours(1, 2)), "share": 0.5}
    assert "name no sector" in client.post("/api/v1/orders", json=order | {"sector": "S1"}).json()["detail"]
    client.post("/api/v1/orders", json=order).raise_for_status()
    run_cycle(centre, NOON - 1800, roll)
    usual, lowered = (plan.score for plan in centre.plans(hours(0, 2)))
    assert usual.peak_load > lowered.load_limit == 0.35 >= lowered.peak_load
