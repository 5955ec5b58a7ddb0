"""A lock outlasts a publication that it races with, and a start with other files."""

import json
import threading
from contextlib import closing

import psycopg
import pytest
import shapely
from fastapi.testclient import TestClient

from benchmarks.trials.rig import wait_for
from sectord.centre.load import with_centre
from sectord.orders.instructions import Instruction
from sectord.service.centre import Centre
from sectord.service.cycle import run as cycle
from sectord.service.cycle.orders import give_order
from sectord.service.cycle.rolling import roll
from sectord.service.intake.ingest import accept_forecast
from sectord.service.watch.status import read_status
from sectord.store.database import Database
from sectord.web.app import create_app
from tests.builders import NOON, airspace_of, box
from tests.centres import expire_lease, hours, quick_settings
from tests.planners import solve_in_strips, strips, traffic_for

NOW = NOON - 1800
LOCK = Instruction("lock", hours(1, 2), sectors=strips(2))
WAITING = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"


def start(database, airspace, solve=solve_in_strips, **settings):
    expire_lease(database)
    settings = quick_settings(service={"lease_seconds": 600}, **settings)
    centre = Centre(database, with_centre(airspace, settings), settings)
    cycle.run_cycle(centre, NOW, solve)
    return centre


def sectors(centre, hour):
    return centre.plans(hours(hour, hour + 1))[0].configuration.sectors


def alarms(centre):
    return [alarm.message for alarm in read_status(centre, NOW).alarms if alarm.kind == "lock"]


def test_no_lock_is_acknowledged_between_the_last_look_at_the_orders_and_the_publication(
    postgresql, monkeypatch
):
    def publish_after_a_lock(*arguments):
        supervisor.start()
        with psycopg.connect(postgresql, autocommit=True) as spy:
            wait_for(lambda: not supervisor.is_alive() or spy.execute(WAITING).rowcount, "the lock", 60)
        acknowledged_first.append(not supervisor.is_alive())
        return publish(*arguments)

    with closing(Database(postgresql)) as database:
        centre, publish, acknowledged_first = start(database, airspace_of()), cycle.publish, []
        supervisor = threading.Thread(target=give_order, args=(centre, LOCK, NOW))
        accept_forecast(centre, traffic_for(1, 3), NOW, period=hours(0, 2))
        with monkeypatch.context() as patch:
            patch.setattr(cycle, "publish", publish_after_a_lock)
            cycle.run_cycle(centre, NOW, solve_in_strips)
        supervisor.join()
        cycle.run_cycle(centre, NOW, solve_in_strips)
        assert (acknowledged_first, sectors(centre, 1)) == ([False], strips(2))


def test_a_start_with_the_wrong_airspace_suspends_a_lock_and_the_right_one_brings_it_back(centre):
    accept_forecast(centre, traffic_for(1, 1), NOW, period=hours(0, 2))
    order = give_order(centre, LOCK, NOW)
    wrong = start(centre.database, airspace_of(box(east=2)), roll)
    client = TestClient(create_app(wrong, lambda: NOW), "http://localhost")
    assert len(sectors(wrong, 1)) == 1
    assert [(o["id"], o["suspended"]) for o in client.get("/api/v1/orders").json()] == [(order, True)]
    assert alarms(wrong) == [f"the lock of order {order} is suspended: its sectors do not fit this airspace"]
    right = start(centre.database, airspace_of())
    assert (sectors(right, 1), alarms(right)) == (strips(2), [])


def write_blocks(path, wall):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "lower": 200, "upper": 400},
            "geometry": shapely.geometry.mapping(block.polygon),
        }
        for name, block in {"A": box(east=wall), "B": box(west=wall, east=3), "C": box(west=3)}.items()
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


@pytest.mark.parametrize(
    ("wall", "catalogue", "west_ends", "misfit"),
    [
        (2.2, 'W = ["A"]\nE = ["B", "C"]', 2.2, "S1 is not made of whole blocks"),
        (2, 'W = ["A", "B"]\nE = ["C"]', 3, "S1 is not in the catalogue"),
    ],
    ids=["blocks", "catalogue"],
)
def test_a_changed_file_at_the_same_path_brings_a_new_plan(
    sqlite, tmp_path, wall, catalogue, west_ends, misfit
):
    graph = {"blocks": tmp_path / "blocks.geojson", "catalogue": tmp_path / "catalogue.toml"}
    write_blocks(graph["blocks"], 2)
    graph["catalogue"].write_text('W = ["A"]\nE = ["B", "C"]')
    with closing(Database(sqlite)) as database:
        centre = start(database, airspace_of(), roll, graph=graph)
        accept_forecast(centre, traffic_for(1, 1), NOW, period=hours(0, 2))
        give_order(centre, LOCK, NOW)
        cycle.run_cycle(centre, NOW, roll)
        assert (sectors(centre, 0)["W"][0].polygon.bounds[2], alarms(centre)) == (2, [])

        write_blocks(graph["blocks"], wall)
        graph["catalogue"].write_text(catalogue)
        centre = start(database, airspace_of(), roll, graph=graph)
        assert sectors(centre, 0)["W"][0].polygon.bounds[2] == pytest.approx(west_ends)
        assert (sectors(centre, 1), alarms(centre)) == (
            strips(2),
            [f"the lock of order 1 holds, but {misfit}"],
        )
