import subprocess
import sys
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from benchmarks.planner.bench import measure
from benchmarks.planner.late import delay_some
from benchmarks.planner.peers import fewest_sectors, match_names
from benchmarks.planner.tiles import Blocks, hexagons
from sectord.airspace.faults import find_faults
from sectord.airspace.volumes import Volume
from sectord.settings import Settings
from sectord.workload.passages import find_demand
from tests.builders import airspace_of, box, busy_traffic, write_airspace, write_traffic

pytestmark = pytest.mark.slow


def test_any_labelling_of_hexagons_is_made_a_sound_configuration():
    notched = Volume(box().polygon.difference(shapely.box(1, 0, 3, 1)), 200, 300)
    airspace = airspace_of(notched, box(lower=300))
    blocks = Blocks(hexagons(airspace, 40), [255, 355], airspace)
    labels = np.random.default_rng(0).integers(3, size=len(blocks))
    sectors = blocks.sectors(blocks.join_strays(labels, np.ones(len(blocks))))
    assert len(sectors) == 3
    assert find_faults(dict(zip("ABC", sectors, strict=True)), airspace) == ()


@pytest.mark.parametrize("guess", [1, 5, 9])
def test_the_fewest_sectors_are_found_from_any_guess(guess):
    def draw(number):
        return SimpleNamespace(number=number, overloaded=number < 5)

    assert fewest_sectors(draw, 2, guess, 60).number == 5


def test_names_follow_the_traffic():
    demand = find_demand(busy_traffic(), airspace_of(), Settings().workload)
    before = {"W": (box(east=2),), "E": (box(west=2),)}
    drawn = [(box(west=2.3),), (box(west=1.9, east=2.3),), (box(east=1.9),)]
    assert list(match_names(drawn, before, demand, map(str, count(1)))) == ["E", "1", "W"]


def test_one_flight_in_twenty_is_ten_minutes_late():
    traffic = busy_traffic((100,))
    assert sorted(delay_some(traffic).starts - traffic.starts) == [0] * 95 + [600] * 5


def test_the_command_prints_a_row_for_each_method(tmp_path):
    traffic = write_traffic(tmp_path / "traffic.csv", busy_traffic((50,)))
    airspace = write_airspace(tmp_path / "box.geojson", airspace_of())
    day = ["--own", traffic, airspace, "2024-06-01T12:00Z", "2024-06-01T13:00Z"]
    command = [
        sys.executable,
        "-m",
        "benchmarks.planner",
        tmp_path,
        *day,
        "--methods",
        "Voronoi",
        "fluid",
    ]
    printed = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
    header, _, *rows = (
        line.strip("| ").split(" | ") for line in printed.splitlines() if line.startswith("|")
    )
    figures = [dict(zip(header, row, strict=True)) for row in rows]
    assert [(row["Box"], row["faults"], row["overloaded"]) for row in figures] == [
        ("Voronoi", "0", "0"),
        ("fluid", "0", "0"),
    ]


def test_a_command_that_does_not_finish_is_killed():
    with pytest.raises(TimeoutError, match=r"no result within 0\.1 s"):
        measure([sys.executable, "-c", "import signal; signal.pause()"], 0.1)
