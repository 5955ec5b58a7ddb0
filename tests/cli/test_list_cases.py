"""Small entry lists and centres, each with a trait of real files. They are in `tests/cases`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases"
TWO_FLIGHTS = (2, {"N": 1, "S": 1}, "15T06:00", "15T06:15")


def centre_of(case):
    blocks = CASES / case / "blocks.geojson"
    return "--airspace", blocks, "--blocks", blocks, "--catalogue", CASES / case / "centre.toml"


def inspected(run, file):
    summary = json.loads(run("inspect", CASES / file, "--json").stdout)
    return summary["flights"], summary["blocks"], summary["start"][8:16], summary["end"][8:16]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("date-is-departure-day/entries.csv", (1, {"N": 1}, "16T00:20", "16T00:30")),
        ("entry-zone-column/entries.csv", (1, {"N": 1}, "15T06:00", "15T06:10")),
        ("date-serial/entries.csv", (1, {"N": 1}, "15T06:00", "15T06:10")),
        ("exit-past-24h/entries.xlsx", (1, {"N": 1}, "15T23:54", "16T00:06")),
        ("nm-flight-list/dated.csv", (3, {"N": 3}, "15T22:40", "16T00:41")),
        ("rd-archive-airspace-list/crossings.csv", (1, {"N": 1, "S": 1}, "15T06:00", "15T06:20")),
        ("entry-column-names/entries.csv", TWO_FLIGHTS),
        ("entry-list-parquet-json/entries.json", TWO_FLIGHTS),
        ("entry-list-parquet-json/entries.parquet", TWO_FLIGHTS),
        ("nest-t5/day.t5", TWO_FLIGHTS),
        ("list-on-second-sheet/entries.xlsx", TWO_FLIGHTS),
    ],
)
def test_a_list_has_its_flights_and_times(run, file, expected):
    assert inspected(run, file) == expected


def test_a_list_with_no_date_asks_for_the_day(run, monkeypatch):
    result = run("inspect", CASES / "nm-flight-list/N.csv")
    assert (result.exit_code, "set input.date to the day" in result.stderr) == (2, True)
    monkeypatch.setenv("SECTORD_INPUT__DATE", "2024-07-15")
    assert inspected(run, "nm-flight-list/N.csv") == (3, {"N": 3}, "15T22:40", "16T00:41")


@pytest.mark.parametrize(
    ("case", "scheme", "entries", "warning"),
    [
        ("callsign-return-leg", "opened.cos", 4, ""),
        ("callsign-two-addresses", "opened.cos", 2, ""),
        ("rd-archive-airspace-list", "opened.cos", 1, ""),
        ("neighbours-blocks", "opened.cos", 1, "rows for 'LYYYWEST' are left out"),
        ("still-in-the-sector", "opened.cos", 2, "line 3: 'exit' is ''"),
        ("cos-saved-by-spreadsheet", "dots.cos", 2, ""),
        ("cos-saved-by-spreadsheet", "commas.cos", 2, ""),
        ("dotted-configuration", "opened.cos", 2, ""),
    ],
)
def test_a_scheme_has_its_entries_and_says_what_it_should(run, case, scheme, entries, warning):
    (traffic,) = (CASES / case).glob("*.csv")
    result = run("evaluate", traffic, *centre_of(case), "--schedule", CASES / case / scheme, "--json")
    assert sum(sum(window["entries"].values()) for window in json.loads(result.stdout)["windows"]) == entries
    assert (warning in result.stderr, result.stderr.count("warning: ")) == (True, bool(warning))


def test_a_block_whose_list_is_forgotten_is_named(run, tmp_path):
    case = "block-list-forgotten"
    result = run("plan", CASES / case / "N.csv", *centre_of(case), "--out", tmp_path / "plan.cos")
    assert (result.exit_code, result.stderr.count("no entry list was given for 'S'")) == (0, 1)
    (tmp_path / "S.csv").write_text("flight_id,entry,exit\n")
    lists = CASES / case / "N.csv", tmp_path / "S.csv"
    assert run("plan", *lists, *centre_of(case), "--out", tmp_path / "plan.cos").stderr == ""


@pytest.mark.slow
def test_a_block_in_pieces_is_planned_with_a_warning(run, tmp_path):
    case, out = CASES / "nest-block-in-pieces", tmp_path / "plan.geojson"
    sectors = case / "sectors.gsl"
    result = run(
        "plan", case / "entries.csv", "--airspace", sectors, "--blocks", sectors, "--out", out, "--json"
    )
    assert json.loads(result.stdout)["total"]["faults"] == 0
    assert "'LXXXN' is taken as part of 'LXXXS': FL245 to FL460 near 46.05N 9.90E" in result.stderr


@pytest.mark.slow
def test_a_terminal_that_lacks_a_mark_gets_the_whole_output(tmp_path):
    case = "terminal-not-utf8"
    arguments = "plan", CASES / case / "entries.csv", *centre_of(case), "--out", tmp_path / "plan.cos"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = subprocess.run(
        [sys.executable, "-m", "sectord", *arguments], env=environment, capture_output=True
    )
    assert (result.returncode, b"The schedule is in" in result.stdout) == (0, True)
