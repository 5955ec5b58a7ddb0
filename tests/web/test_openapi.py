import subprocess
import sys

from benchmarks.trials.scenes import MORNING, small_traffic, start_small
from sectord.windows import HOUR, Window


def test_every_operation_is_described_with_its_answers(client):
    paths = client.get("/openapi.json").json()["paths"]
    for path, operations in paths.items():
        for operation in operations.values():
            assert operation["description"], path
            for status, answer in operation["responses"].items():
                assert status == "204" or all(body["schema"] for body in answer["content"].values()), path
            assert not path.startswith("/api") or {"401", "503"} <= operation["responses"].keys()


def test_schemathesis_finds_nothing(tmp_path):
    with start_small(
        tmp_path, f"sqlite:///{tmp_path}/centre.db", token="s3cret", service__private=True
    ) as daemon:
        daemon.http.headers["Authorization"] = "Bearer s3cret"
        daemon.wait_until_planned(daemon.post(small_traffic(Window(MORNING, MORNING + 3 * HOUR))))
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
