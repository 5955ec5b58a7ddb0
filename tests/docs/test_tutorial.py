"""The tutorial's commands, in a shell, as they are written. Only the port is another."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from benchmarks.trials.rig import wait_for
from tests.programs import find_program, free_port

pytestmark = pytest.mark.slow
TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")


def is_idle(port):
    try:
        status = httpx.get(f"http://127.0.0.1:{port}/api/v1/status", trust_env=False).json()
    except httpx.ConnectError:
        return False
    return status["unplanned_seconds"] is None


def test_every_command_runs_and_gives_what_the_tutorial_says(tmp_path):
    find_program("curl")
    port = free_port()
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "SECTORD_SERVICE__PORT": str(port),
        "SECTORD_PLANNER__EFFORT": "0.1",
        "no_proxy": "127.0.0.1",
    }
    folder, daemon, printed = tmp_path, None, ""
    try:
        for block in re.findall(r"```sh\n(.*?)\n```", TUTORIAL.replace(":8080", f":{port}"), re.DOTALL):
            shell = {"cwd": folder, "env": environment, "text": True}
            if block.endswith("&"):
                daemon = subprocess.Popen(["bash", "-c", f"exec {block[:-1]}"], **shell)
            else:
                done = subprocess.run(["bash", "-ec", f"{block}\necho; pwd"], capture_output=True, **shell)
                assert (done.returncode, "warning" in done.stderr) == (0, False), f"{block}\n{done.stderr}"
                folder, printed = Path(done.stdout.splitlines()[-1]), printed + done.stdout
            wait_for(lambda daemon=daemon: daemon is None or is_idle(port), "the daemon's plan", 300)
    finally:
        if daemon:
            daemon.send_signal(signal.SIGTERM)
            daemon.wait(30)
    named = set(re.findall(r"`([\w/]+\.(?:csv|geojson|html|toml|db))`", TUTORIAL))
    assert len(named) > 7
    assert [name for name in named if not (folder / name).is_file()] == []
    for words in ("[[uncertainty.measured]]", "two are ill", "one more would remove an excess"):
        assert words in printed


def test_the_files_are_not_written_over_changed_ones(run, tmp_path):
    assert [run("demo", "--write", tmp_path).exit_code for _ in range(2)] == [0, 0]
    (tmp_path / "centre.toml").write_text("mine")
    refused = run("demo", "--write", tmp_path)
    assert (refused.exit_code, "centre.toml: is there already" in refused.stderr) == (2, True)
    assert (tmp_path / "centre.toml").read_text() == "mine"
