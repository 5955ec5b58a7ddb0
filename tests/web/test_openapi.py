import subprocess
import sys

import pytest

from benchmarks.trials.rig import RunningDaemon
from sectord.windows import Window, parse_time
from tests.builders import airspace_of, box, traffic_of, write_airspace

pytestmark = pytest.mark.slow


def test_every_operation_is_described_with_its_answers(client):
    paths = client.get("/openapi.json").json()["paths"]
    for path, operations in paths.items():
        for operation in operations.values():
            assert operation["description"], path
            for status, answer in operation["responses"].items():
                assert status == "204" or all(body["schema"] for body in answer["content"].values()), path
            assert not path.startswith("/api") or {"401", "503"} <= operation["responses"].keys()


def test_schemathesis_finds_nothing(tmp_path):
    # The description's examples fit this airspace and time, so that they get past the checks.
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of(box(6, 45, 10, 48)))
    database = f"sqlite:///{tmp_path}/centre.db"
    serve = ["serve", "--airspace", airspace, "--database", database, "--start-at", "2018-08-01T11:00Z"]
    settings = {
        "token": "s3cret",
        "service__private": True,
        "planner__effort": 0.01,
        "limits__max_sectors": 4,
    }
    with RunningDaemon(serve, tmp_path, forked=True, service__horizon_hours=2, **settings) as daemon:
        daemon.http.headers["Authorization"] = "Bearer s3cret"
        quiet = Window(parse_time("2018-08-01T11:00Z"), parse_time("2018-08-01T14:00Z"))
        daemon.wait_until_planned(daemon.post(traffic_of(), quiet))
        options = [
            "--header=Authorization: Bearer s3cret",
            "--checks=all",
            # No schema can say that a period has to end after it starts, or that a body is a traffic file.
            "--exclude-checks=positive_data_acceptance",
            "--max-examples=10",
            "--seed=0",
            "--generation-database=none",
        ]
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{daemon.url}/openapi.json", *options]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "Traceback" not in daemon.log_file.read_text()
