"""`evaluate` against the referee, on real days, with schedules that no planner has made tidy."""

import json
import subprocess
import sys

import numpy as np
import pytest
import shapely

import sectord
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import write_schedule
from sectord.airspace.volumes import Volume
from sectord.windows import parse_time, windows_between

pytestmark = pytest.mark.slow

DAYS = {
    "swiss": ("swiss-2018-08-01.csv.gz", "2018-08-01T05:00:00Z", "2018-08-01T22:00:00Z"),
    "bordeaux": ("europe-2018-01-01.csv.gz", "2018-01-01T06:00:00Z", "2018-01-01T22:00:00Z"),
}
SHARES = {"peak_load", "worst_imbalance", "mean_moved", "revised", "volumes_per_sector", "corners_per_sector"}


def random_schedule(airspace, windows, seed):
    """Voronoi cells above and below one cut, which often lies right on a cruise level."""
    random = np.random.default_rng(seed)
    outline = airspace.footprint
    configurations = []
    for window in windows:
        cut, sectors = int(random.choice([345, 350, 355, 370])), {}
        for levels in ((airspace.lower, cut), (cut, airspace.upper)):
            sites = shapely.multipoints(random.uniform(outline.bounds[:2], outline.bounds[2:], (3, 2)))
            cells = shapely.intersection(
                shapely.get_parts(shapely.voronoi_polygons(sites, extend_to=outline)), outline
            )
            for cell in cells[shapely.area(cells) > 0]:
                sectors[f"S{len(sectors)}"] = tuple(Volume(part, *levels) for part in shapely.get_parts(cell))
        configurations.append(Configuration(window, sectors))
    return Schedule(tuple(configurations))


@pytest.mark.parametrize("day", DAYS)
def test_evaluate_agrees_with_the_referee(day, shared, tmp_path, run):
    name, start, end = DAYS[day]
    traffic, airspace = shared / "data" / name, shared / "airspaces" / f"{day}.geojson"
    schedule, earlier = tmp_path / "schedule.geojson", tmp_path / "earlier.geojson"
    windows = windows_between(parse_time(start), parse_time(end), 60)
    for seed, path in enumerate([schedule, earlier]):
        write_schedule(path, random_schedule(sectord.read_airspace(airspace), windows, seed))
    flags = ["--from", start, "--to", end, "--against", earlier, "--json"]

    ours = json.loads(run("evaluate", traffic, "--airspace", airspace, "--schedule", schedule, *flags).stdout)
    referee = [sys.executable, shared / "tools" / "referee.py", traffic, airspace, schedule, *flags]
    theirs = json.loads(subprocess.run(referee, capture_output=True, check=False).stdout)

    assert theirs["total"]["violations"] > 100
    for key, figure in theirs["total"].items():
        tolerance = {"rel": 0.01} if key in SHARES else {"rel": 0.02, "abs": 3}
        assert ours["total"][key] == pytest.approx(figure, **tolerance), key
    for our_window, their_window in zip(ours["windows"], theirs["windows"], strict=True):
        assert our_window.keys() >= their_window.keys()
        assert our_window["workload"] == pytest.approx(their_window["workload"], rel=0.01)
        assert len(our_window["faults"]) == len(their_window["faults"])
