"""`sectord review`, on the databases of simulated days and of a daemon that is given orders."""

import csv
import json
from contextlib import closing
from dataclasses import replace

import pytest
from sqlalchemy import update

from benchmarks.trials.rig import query_of
from sectord.orders.instructions import Instruction, as_held
from sectord.store import tables
from sectord.store.database import Database
from sectord.windows import HOUR, Window, format_time
from tests.browser import MARKUP
from tests.builders import NOON, airspace_of, busy_traffic, write_airspace, write_traffic
from tests.centres import hours
from tests.rooms import Room
from tests.schemes import Files, minutes, rows_of, rush

FORMULA = '=HYPERLINK("x")'


def period_flags(period):
    return ["--from", format_time(period.start), "--to", format_time(period.end)]


def reviewed(run, url, folder, period):
    done = run("review", "--database", url, *period_flags(period), "--out", folder / "review", "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout), done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "has_storm"), [("free", True), ("centre", False), ("centre", True)])
def test_a_simulated_days_database_gives_that_days_own_figures(run, tmp_path, sqlite, kind, has_storm):
    if kind == "centre":
        files = Files(tmp_path)
        inputs = [files.entries(rush(40, 100)), *files.flags, "--window", 20]
    else:
        traffic = write_traffic(tmp_path / "traffic.csv", busy_traffic((30, 50)))
        inputs = [traffic, "--airspace", write_airspace(tmp_path / "airspace.geojson", airspace_of())]
    storm = query_of(minutes(50, 100))
    (tmp_path / "storm.toml").write_text(
        f"[[capacity_lost]]\nfrom = {storm['from']}\nto = {storm['to']}\nremaining_share = 0.4\n" * has_storm
    )
    (tmp_path / "quick.toml").write_text(
        "[planner]\neffort = 0.02\n[service]\nhorizon_hours = 2\n"
        "[simulation]\nlead_hours = 1\nforecast_minutes = 60"
    )
    flags = ["--scenario", tmp_path / "storm.toml", "--config", tmp_path / "quick.toml", "--database", sqlite]
    day = json.loads(
        run(
            "simulate", *inputs, *flags, *period_flags(hours(0, 2)), "--out", tmp_path / "day", "--json"
        ).stdout
    )
    if kind == "centre":
        files.centre.rename(tmp_path / "moved.toml")
    review, warnings = reviewed(run, sqlite, tmp_path, hours(0, 2))
    assert review["total"].items() <= day["total"].items()
    assert (review["episodes"], warnings) == (day["episodes"], "")
    assert review["episodes"] or not has_storm
    if kind == "centre" and has_storm:
        report = (tmp_path / "day" / "report.html").read_text()
        assert ("as forecast, excess falls" in report, ": excess falls" in report) == (True, False)
        assert "Planned against real entries" in report
        assert all(own["planned_entries"].keys() == own["entries"].keys() for own in day["windows"])


@pytest.fixture
def shift(tmp_path, database_url):
    """A storm is ordered late and withdrawn early, a configuration is locked, and a regulation decided."""
    with closing(Database(database_url)) as database:
        room = Room(database, files := Files(tmp_path), uncertainty={"enabled": False})
        room.post(rows := rows_of(0, 180, A1=6, C1=4))
        room.cycle(0, 30)
        storm = room.order("capacity", 0, 180, share=0.5, blocks=["A1"], note=FORMULA, by=MARKUP)
        room.cycle(30)
        sector = room.centre.schedule(minutes(30, 40)).configurations[0].sectors
        decision = {"sector": next(iter(sector)), **query_of(minutes(30, 100)), "rate": 12, "note": MARKUP}
        room.http.post("/api/v1/decisions", json=decision).raise_for_status()
        room.order("lock", 60, 120, configuration="3A").raise_for_status()
        room.cycle(31, 90)
        room.withdraw("orders", storm)
        room.cycle(90, 180)
        room.post(rows)
        yield room, files


def test_it_goes_by_the_orders_that_held_and_its_files_give_the_same_again(
    shift, database_url, run, tmp_path
):
    _, files = shift
    review, _ = reviewed(run, database_url, tmp_path, hours(0, 3))
    folder = tmp_path / "review"
    storm, lock = json.loads((folder / "orders.json").read_text())
    assert storm.items() >= query_of(minutes(30, 90)).items()
    assert lock == {"kind": "lock", **query_of(minutes(60, 120)), "configuration": "3A"}
    assert [(each["rate"], each["note"]) for each in review["decisions"]] == [(12, MARKUP)]
    assert (
        next(each for each in review["sectors"] if each["sector"] == "B").items()
        >= {"openings": 1, "hours": 1}.items()
    )
    planned, flown = (review["comparison"][key] for key in ("planned", "in_force"))
    assert (planned["excess"] > flown["excess"] > 0, planned["sector_hours"] < flown["sector_hours"]) == (
        True,
        True,
    )
    for name in ("schedule.cos", "schedule.geojson"):
        given = ["--schedule", folder / name, "--orders", folder / "orders.json", "--json"]
        total = json.loads(
            run("evaluate", files.entries(rows_of(0, 180, A1=6, C1=4)), *files.flags, *given).stdout
        )["total"]
        assert (total["excess"], round(total["sector_hours"], 2)) == (flown["excess"], flown["sector_hours"])
    rows = list(csv.DictReader((folder / "review.csv").read_text().splitlines()))
    assert any(FORMULA in row["orders"] and MARKUP in row["decisions"] for row in rows)
    assert not any(cell.startswith("=") for row in rows for cell in row.values())


@pytest.mark.parametrize("database_kind", ["sqlite"], indirect=True)
def test_an_older_database_needs_the_files_and_another_period_is_told(shift, database_url, run, tmp_path):
    room, files = shift
    with room.centre.database.writing() as connection:
        connection.execute(update(tables.setups).values(centre=None))
    review, warnings = reviewed(run, database_url, tmp_path, hours(-1, 3))
    assert (review["start"], "has plans only from 2024-06-01T12:00:00Z" in warnings) == (
        format_time(hours(0, 1).start),
        True,
    )
    assert review["total"]["excess"] > 0
    files.centre.unlink()
    for period, words in (
        (hours(0, 3), "run this in the daemon's folder"),
        (hours(30, 31), "its plans reach from"),
    ):
        done = run("review", "--database", database_url, *period_flags(period), "--out", tmp_path / "other")
        assert (done.exit_code, words in done.stderr) == (2, True)


def test_a_daily_order_held_on_each_day_for_as_long_as_it_stood():
    nights = Instruction("positions", Window(22 * HOUR, 30 * HOUR), 2, daily=True, given=NOON + 11 * HOUR)
    held = as_held(replace(nights, withdrawn=NOON + 36 * HOUR), hours(0, 72))
    assert [(each.period, each.daily) for each in held] == [(hours(11, 18), False), (hours(34, 36), False)]
