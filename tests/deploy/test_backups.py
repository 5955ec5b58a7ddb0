"""The commands for backups, as docs/deployment.md gives them, on a daemon that runs."""

import os
import re
import subprocess
import sysconfig

import pytest

from benchmarks.trials.databases import scratch_database
from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.store.database import Database
from sectord.windows import HOUR, Window
from tests.deploy.files import ROOT
from tests.programs import find_program

pytestmark = pytest.mark.slow

COMING = Window(MORNING - HOUR, MORNING + 4 * HOUR)
MANUAL = (ROOT / "docs" / "deployment.md").read_text()


def follow_the_manual(first_words, **variables):
    (commands,) = re.findall(rf"```sh\n({first_words}.*?)```", MANUAL, re.S)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    subprocess.run(["sh", "-ec", commands], env=os.environ | variables | {"PATH": path}, check=True)


def fill(daemon):
    daemon.http.post("/api/v1/orders", json={"kind": "positions", "from": "22:00", "to": "06:00", "count": 2})
    for every in (2, 1):
        daemon.wait_until_planned(daemon.post(small_traffic(COMING, every), COMING))
    return everything(daemon)


def everything(daemon):
    routes = ("forecasts", "orders", "revisions", "schedule", "traffic", "traffic?revision=1")
    return [daemon.http.get(f"/api/v1/{route}").raise_for_status().text for route in routes]


def test_sqlite_is_backed_up_while_it_runs_and_restored_over_a_crash(tmp_path, sqlite):
    files = {"DATABASE": sqlite.removeprefix("sqlite:///"), "BACKUP": str(tmp_path / "a backup?.db")}
    with start_small(tmp_path, sqlite) as daemon:
        before = fill(daemon)
        follow_the_manual("sectord backup", **files)
        daemon.wait_until_planned(daemon.post(small_traffic(COMING, every=3), COMING))
    follow_the_manual("rm -f", **files)
    with start_small(tmp_path, sqlite) as daemon:
        assert everything(daemon) == before


def test_postgresql_is_dumped_while_it_runs_and_restored(tmp_path, postgresql):
    find_program("pg_dump")
    with start_small(tmp_path, postgresql) as daemon:
        before = fill(daemon)
        follow_the_manual("pg_dump", URL=postgresql, BACKUP=str(tmp_path / "dump"))
    with scratch_database("postgresql", tmp_path) as new:
        follow_the_manual("pg_restore", URL=new, BACKUP=str(tmp_path / "dump"))
        with start_small(tmp_path, new) as daemon:
            assert everything(daemon) == before
            assert daemon.post(small_traffic(COMING), COMING).json()["id"] == 3


@pytest.mark.parametrize(
    ("target", "database", "words"),
    [
        ("old.db", "sqlite:///missing.db", "missing.db: no such database"),
        ("old.db", "sqlite:///notes.txt", "file is not a database"),
        ("old.db", "postgresql://me:hunter2@127.0.0.1/centre", "pg_dump"),
        ("sectord.db", "sqlite:///sectord.db", "part of the database"),
        ("sectord.db-wal", "sqlite:///sectord.db", "part of the database"),
        ("no/folder.db", "sqlite:///sectord.db", "there is no folder"),
    ],
)
def test_a_backup_that_cannot_be_made_changes_nothing(run, tmp_path, monkeypatch, target, database, words):
    monkeypatch.chdir(tmp_path)
    Database("sqlite:///sectord.db").close()
    for name in ("old.db", "notes.txt"):
        (tmp_path / name).write_text("as it was " * 100)
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    result = run("backup", target, "--database", database)
    assert (result.exit_code, words in result.stderr, "hunter2" in result.stderr) == (2, True, False)
    assert files == {path: path.read_bytes() for path in tmp_path.iterdir()}
