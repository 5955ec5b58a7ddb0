import re
import subprocess
import sys
from pathlib import Path

import typer.main

from sectord.cli.main import app


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "sectord", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "typer" in imported
    assert not {"numba", "ortools", "pandas", "shapely", "sqlalchemy", "fastapi"} & set(imported)


def test_every_command_and_flag_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in Path(__file__).parents[2].glob("docs/*.md"))
    commands, words = list(typer.main.get_command(app).commands.values()), set()
    for command in commands:
        commands += getattr(command, "commands", {}).values()
        words |= {command.name, *(flag for p in command.params for flag in p.opts if flag.startswith("--"))}
    assert words - set(re.findall(r"[\w-]+", manual)) == set()
