"""The Network Manager's replies, and other entry lists, in the daemon."""

import shutil
from contextlib import closing

import pytest

import sectord
from sectord.service.centre import Centre
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.run import run_cycle
from sectord.service.intake.inbox import Inbox
from sectord.store.database import Database
from sectord.windows import DAY, Window, format_time, parse_time
from tests.builders import NOON
from tests.centres import hours
from tests.rooms import Room
from tests.schemes import Files
from tests.traffic.samples import nm_flight, nm_reply


@pytest.fixture
def room(sqlite, tmp_path):
    with closing(Database(sqlite)) as database:
        yield Room(database, Files(tmp_path))


def test_a_reply_brings_its_issue_time_and_period(room, tmp_path):
    receipt = room.send(nm_reply(nm_flight("X", f=0), nm_flight("Y", f=60))).json()
    assert (receipt["issued"], receipt["covers"]["to"]) == (format_time(NOON - 600), format_time(NOON + 7200))
    inbox = Inbox(room.centre, tmp_path / "inbox")
    for name, sent, left in (("Z", -900, ("X", "Y")), ("Y", -300, ("Y",))):
        (tmp_path / "inbox/reply.xml").write_text(nm_reply(nm_flight(name, f=60), sent=sent))
        inbox.collect(lambda: NOON)
        assert room.centre.traffic(hours(0, 3)).ids == left
    assert room.send(nm_reply(), issued=format_time(NOON)).json()["cancelled"] == 1


def test_a_neighbours_blocks_are_left_out_with_a_warning(room):
    receipt = room.send(nm_reply(nm_flight("X", f=0), nm_flight("Y", f=0).replace("A1<", "LYYYW<"))).json()
    assert (receipt["flights"], "'LYYYW' are left out" in receipt["warning"]) == (1, True)


def test_the_return_leg_of_a_callsign_stays_another_flight(room):
    legs = (f"ZZA1,{airport},A1,{NOON + at},{NOON + at + 300}\n" for airport, at in (("X", 0), ("Y", 1500)))
    room.send("callsign,adep,block,entry,exit\n" + "".join(legs)).raise_for_status()
    assert [flight.details.departure for flight in room.centre.traffic(hours(0, 3))] == ["X", "Y"]


@pytest.mark.slow
def test_barcelonas_reply_gives_the_plan_of_its_list(shared, tmp_path):
    graph = {"blocks": shared / "barcelona/blocks.geojson", "catalogue": shared / "barcelona/centre.toml"}
    service = {"horizon_hours": 24, "inbox_settle_seconds": 0}
    tables = {"planner": {"window_minutes": 20}, "uncertainty": {"enabled": False}, "service": service}
    settings = sectord.Settings(graph=graph, **tables)
    airspace, now = sectord.read_airspace(graph["blocks"], settings), parse_time("2024-07-05")

    def planned(file):
        return [each.name for each in sectord.plan(file, airspace, settings).schedule]

    def served(file):
        with closing(Database(f"sqlite:///{tmp_path}/{file.name}.db")) as database:
            centre = Centre(database, airspace, settings)
            inbox = Inbox(centre, tmp_path / "inbox")
            shutil.copy(file, tmp_path / "inbox")
            inbox.collect(lambda: now)
            run_cycle(centre, now, roll, lambda: now)
            return [plan.configuration.name for plan in centre.plans(Window(now, now + DAY))]

    for plan_of in (planned, served):
        names = plan_of(shared / "b2b/barcelona.xml.gz")
        assert (len(names), len(set(names)) > 5) == (72, True)
        assert names == plan_of(shared / "barcelona/entries.csv")
