"""Studies on real Dask clusters, all on loopback."""

import json
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pandas as pd
import pytest
from typer.testing import CliRunner

from sectord.cli.main import app
from tests.builders import airspace_of, box, busy_traffic, write_airspace, write_traffic

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed", reason="the extra `study` is not installed")

STUDY = """
seeds = [0, 1, 2, 3]
airspaces = { "=box" = "box.geojson", far = "far.geojson" }
days.saturday = { traffic = "traffic.csv", from = 2024-06-01T12:00:00Z, to = 2024-06-01T13:00:00Z }

[settings.quick]
planner.effort = 0.05
service.horizon_hours = 1.5
simulation = { forecast_minutes = 60, lead_hours = 1 }
"""
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def dask_process(command, *arguments, folder):
    module = (sys.executable, "-m", f"distributed.cli.dask_{command}")
    with subprocess.Popen([*module, *LOOPBACK, *arguments], cwd=folder) as running:
        try:
            yield running
        finally:
            running.kill()


def wait_for(condition):
    deadline = time.monotonic() + 240
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def study(folder, out, *arguments):
    arguments = ["study", str(folder / "study.toml"), "--out", str(folder / out), *arguments]
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A study that has been run on a local cluster. Half of it fails, for an airspace with no traffic."""
    folder = tmp_path_factory.mktemp("study")
    write_traffic(folder / "traffic.csv", busy_traffic((60,)))
    write_airspace(folder / "box.geojson", airspace_of())
    write_airspace(folder / "far.geojson", airspace_of(box(west=40, east=44)))
    (folder / "study.toml").write_text(STUDY)
    result = study(folder, "local")
    assert result.exit_code == 1, result.stderr
    assert "4 of 8 runs failed" in result.stderr, result.stderr
    return folder


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A client, and the process of each worker by its address. They run in a folder with no input in it."""
    empty = tmp_path_factory.mktemp("cluster")
    card = empty / "scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(dask_process("scheduler", "--port", "0", "--scheduler-file", card, folder=empty))
        address = json.loads(wait_for(lambda: card.exists() and card.read_text()))["address"]
        worker = ("worker", address, "--nthreads", "1", "--no-nanny", "--name")
        processes = {name: stack.enter_context(dask_process(*worker, name, folder=empty)) for name in "AB"}
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, 240)
        yield client, {place: processes[w["name"]] for place, w in client.scheduler_info()["workers"].items()}


def test_a_failed_run_has_its_row_and_does_not_end_the_others(folder):
    table = pd.read_parquet(folder / "local" / "study.parquet")
    assert list(table.airspace) == 4 * ["=box"] + 4 * ["far"]
    assert list(table.sector_hours.isna()) == list(table.error.str.contains("no flight enters"))
    assert table.sector_hours.count() == 4
    text = pd.read_csv(folder / "local" / "study.csv")
    assert text.airspace[0] == "'=box"
    assert list(text.handovers[:4]) == list(table.handovers[:4])


def test_separate_workers_give_the_same_table_though_one_is_killed_at_work(folder, cluster):
    client, workers = cluster
    doomed = min(workers)

    def kill_at_work():
        wait_for(lambda: client.processing()[doomed])
        workers[doomed].kill()

    with ThreadPoolExecutor() as background:
        killed = background.submit(kill_at_work)
        study(folder, "remote", "--scheduler", client.scheduler.address)
        killed.result()
    assert len(client.nthreads()) == 1
    for name in ("study.csv", "study.parquet", "study.html"):
        assert (folder / "remote" / name).read_bytes() == (folder / "local" / name).read_bytes()


def test_a_study_resumes_with_the_runs_that_are_missing(folder, cluster):
    shutil.copytree(folder / "local", folder / "resumed")
    lost, damaged, *kept = (folder / "resumed" / "runs").iterdir()
    lost.unlink()
    damaged.write_text("{")
    written = [path.stat().st_mtime_ns for path in kept]
    result = study(folder, "resumed", "--scheduler", cluster[0].scheduler.address)
    assert "8 runs, of which 2 are done already" in result.stderr
    assert [path.stat().st_mtime_ns for path in kept] == written
    assert (folder / "resumed" / "study.csv").read_text() == (folder / "local" / "study.csv").read_text()
