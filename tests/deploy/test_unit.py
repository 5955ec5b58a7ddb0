"""The systemd unit, and the daemon under the conditions that it sets."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import pytest

from benchmarks.trials.rig import wait_for
from sectord.traffic.write import traffic_to_csv
from sectord.windows import format_time
from tests.builders import NOON, airspace_of, busy_traffic, write_airspace
from tests.deploy.files import DEPLOY, ROOT
from tests.programs import ORDINARY_USER, check, pgbouncer

pytestmark = pytest.mark.slow

UNIT = (DEPLOY / "sectord.service").read_text()


def test_systemd_accepts_the_unit(tmp_path):
    # It insists that the command exists.
    unit = tmp_path / "sectord.service"
    unit.write_text(UNIT.replace("/opt/sectord/bin", sysconfig.get_path("scripts")))
    assert "sectord" not in check("systemd-analyze", "verify", unit)


def test_systemd_finds_the_unit_hardened():
    check("systemd-analyze", "security", "--offline=true", "--threshold=20", DEPLOY / "sectord.service")


def test_the_unit_does_not_start_without_its_token():
    assert not setting("EnvironmentFile").startswith("-")
    command = shlex.split(setting("ExecStartPre").replace("$$", "$"))
    for secrets in ({}, {"SECTORD_TOKEN": ""}):
        refused = subprocess.run(command, env=secrets, capture_output=True, text=True)
        assert (refused.returncode != 0, "must be set in /etc/sectord/secrets.env" in refused.stderr) == (
            True,
            True,
        )
    subprocess.run(command, env={"SECTORD_TOKEN": "s3cret"}, check=True)


def test_the_hidden_home_folder_does_not_cost_the_connection_its_tls(root, postgresql):
    script = "import sys, psycopg; print(psycopg.connect(sys.argv[1]).pgconn.ssl_in_use)"
    with pgbouncer(postgresql) as (url, _):
        command = [find_python(), "-c", script, url]
        assert subprocess.check_output(command, env=environment(root), cwd=root, **ORDINARY_USER) == b"True\n"


def test_the_daemon_plans_as_an_ordinary_user_from_a_read_only_install(root):
    with run_unit(root) as http:
        http.post("/api/v1/forecasts", content=traffic_to_csv(busy_traffic([60]))).raise_for_status()
        wait_for(lambda: http.get("/api/v1/schedule").json()["features"], "a plan")
        assert http.get("/static/views/map.js").is_success
    assert (root / "var/lib/sectord/sectord.db").stat().st_uid != 0
    assert any((root / "var/cache/sectord").rglob("*.nbc"))


@pytest.fixture(scope="module")
def root():
    with TemporaryDirectory() as folder:
        lay_out(Path(folder))
        yield Path(folder)


def lay_out(root):
    """The unit's folders, under another root. The user can write only to its state and its cache."""
    install, settings = root / "opt/sectord", root / "etc/sectord"
    for source in ("daemon", "simulation", "migrations"):
        shutil.copytree(
            ROOT / source, install, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
        )
    settings.mkdir(parents=True)
    write_airspace(settings / "airspace.geojson", airspace_of())
    (settings / "sectord.toml").write_text(
        "[planner]\neffort = 0.05\n[service]\nport = 0\nhorizon_hours = 1\n"
    )
    writable = [root / "var/lib" / setting("StateDirectory"), root / "var/cache" / setting("CacheDirectory")]
    for path in writable:
        path.mkdir(parents=True)
        os.chown(path, ORDINARY_USER.get("user", -1), -1)
    for path in (root, *root.rglob("*")):
        path.chmod(0o755 if path in writable else 0o555)
    root.chmod(0o755)
    (root / "home").mkdir(mode=0)


@contextmanager
def run_unit(root):
    _, *arguments = shlex.split(rooted(setting("ExecStart"), root))
    command = [find_python(), "-m", "sectord", *arguments, "--start-at", format_time(NOON)]
    options = {"cwd": rooted(setting("WorkingDirectory"), root), "env": environment(root)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options, **ORDINARY_USER) as daemon:
        try:
            log = ""
            while not (url := re.search(r"http://127.0.0.1:\d+", log)):
                log += daemon.stderr.readline() or pytest.fail(f"the daemon ended:\n{log}")
            with httpx.Client(base_url=url[0], timeout=120, trust_env=False) as http:
                yield http
        finally:
            daemon.terminate()


def rooted(value, root):
    return re.sub(r"/(etc|var)/", rf"{root}/\1/", value)


def environment(root):
    """systemd gives the user's home folder, which ProtectHome closes, and then the unit's own variables."""
    libraries = os.pathsep.join(map(str, [root / "opt/sectord", find_libraries(root)]))
    own = dict(rooted(line, root).split("=") for line in re.findall(r"^Environment=(.*)$", UNIT, re.M))
    return {"HOME": f"{root}/home/sectord", "PYTHONPATH": libraries} | own


def setting(name):
    (value,) = re.findall(rf"^{name}=(.*)$", UNIT, re.M)
    return value


def can_run(*command):
    with suppress(OSError):
        return subprocess.run(command, cwd="/", capture_output=True, **ORDINARY_USER).returncode == 0
    return False


def find_python():
    """Root's own Python may lie in its home folder."""
    pythons = (sys.executable, f"/usr/bin/python{sysconfig.get_python_version()}")
    found = next((python for python in pythons if can_run(python, "-c", "import sqlite3")), None)
    return found or pytest.skip("no Python of this version is open to an ordinary user")


@cache
def find_libraries(root):
    libraries = sysconfig.get_path("purelib")
    return libraries if can_run("ls", libraries) else shutil.copytree(libraries, root / "opt/libraries")
