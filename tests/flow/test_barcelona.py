"""A real day, held against the separate referee."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest

import sectord
from sectord.windows import DAY, format_time, parse_time

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(shared):
    return shared / "barcelona"


@pytest.fixture(scope="module")
def day(folder):
    graph = {"blocks": folder / "blocks.geojson", "catalogue": folder / "centre.toml"}
    airspace = sectord.read_airspace(graph["blocks"], sectord.Settings.model_validate({"graph": graph}))
    return sectord.read_traffic(folder / "entries.csv"), airspace


def referee(folder, scheme, measures):
    files = [folder / "entries.csv", folder / "centre.toml", folder / scheme, measures]
    command = [sys.executable, "-B", folder.parent / "tools" / "delay_referee.py", *files]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


@pytest.mark.parametrize(("scheme", "least"), [("opened.cos", 739), ("ico.cos", 797)])
def test_picked_flights_clear_the_day_at_the_least_delay(day, folder, tmp_path, scheme, least):
    advice = sectord.measures(*day, folder / scheme, pick=True)
    advice.save(tmp_path / "picked.json")
    assert advice.total == referee(folder, scheme, tmp_path / "picked.json") | {"optimal": True}
    assert (advice.total["delay_minutes"], advice.total["overloaded_hours"]) == (least, 0)


def random_measures(seed, folder, sectors):
    random, midnight = np.random.default_rng(seed), parse_time("2024-07-05")
    flights = sorted(
        {row["flight_id"] for row in csv.DictReader((folder / "entries.csv").read_text().splitlines())}
    )
    return {
        "regulations": [
            {
                "sector": str(random.choice(sectors)),
                "start": format_time(start),
                "end": format_time(start + int(random.integers(600, 20_000))),
                "rate": int(random.integers(15, 70)),
            }
            for start in (midnight + random.integers(0, DAY, 8)).tolist()
        ],
        "delays": [
            {"flight": str(flight), "minutes": int(random.integers(0, 90))}
            for flight in random.choice(flights, 200, replace=False)
        ],
    }


@pytest.mark.parametrize("seed", [None, 1, 2, 3, 4])
def test_anyones_measures_get_the_referees_figures(day, folder, tmp_path, seed):
    file, scheme = folder / "regulations.json", "ico.cos" if seed in (1, 2) else "opened.cos"
    if seed:
        file = tmp_path / "random.json"
        file.write_text(json.dumps(random_measures(seed, folder, day[1].rules.sectors)))
    expected = referee(folder, scheme, file)
    assert len(expected) == 5
    assert sectord.evaluate(*day, folder / scheme, measures=file).total.items() >= expected.items()
