import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from sectord.cli.main import app
from tests.builders import airspace_of, busy_traffic, write_airspace, write_traffic


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "sectord", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "typer" in imported
    assert not {"numba", "ortools", "pandas", "shapely", "sqlalchemy", "fastapi"} & set(imported)


@pytest.mark.slow
def test_a_plan_imports_only_what_it_uses(tmp_path):
    traffic = write_traffic(tmp_path / "traffic.csv", busy_traffic((5,)))
    airspace = write_airspace(tmp_path / "airspace.geojson", airspace_of())
    command = [sys.executable, "-X", "importtime", "-m", "sectord", "plan", traffic, "--airspace", airspace]
    done = subprocess.run([*command, "--out", tmp_path / "plan"], capture_output=True, text=True, check=True)
    imported = set(done.stderr.split())
    assert "sectord.planning.planner" in imported
    unused = {"sqlalchemy", "fastapi", "simpy", "networkx", "openpyxl", "dask", "httpx", "sectord.views"}
    assert unused & imported == set()


def test_every_command_and_flag_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in Path(__file__).parents[2].glob("docs/*.md"))
    commands, words = list(typer.main.get_command(app).commands.values()), set()
    for command in commands:
        commands += getattr(command, "commands", {}).values()
        words |= {command.name, *(flag for p in command.params for flag in p.opts if flag.startswith("--"))}
    assert words - set(re.findall(r"[\w-]+", manual)) == set()
