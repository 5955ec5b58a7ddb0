"""The planner on real traffic, judged by a computation that is not ours."""

import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

PERIOD = "--from", "2018-08-01T05:00:00Z", "--to", "2018-08-01T22:00:00Z"
FLUID = {
    "faults": 0,
    "overloaded": 0,
    "narrow": 0,
    "worst_imbalance": 0.20,
    "peak_occupancy": 18,
    "sector_hours": 61,
    "handoffs": 600,
    "violations": 35,
    "mean_moved": 0.22,
    "flown_reentries": 29,
    "volumes_per_sector": 1.5,
    "corners_per_sector": 6,
}


# For a single forecast. The means of three, which the benchmarks give, are lower.
LASTING = {"faults": 0, "narrow": 0, "sector_hours": 67, "handoffs": 720, "violations": 90, "overloaded": 6}
LASTING |= {"shapes": 28, "openings": 38, "volumes_per_sector": 1.3, "corners_per_sector": 6}


@pytest.mark.parametrize("fluid", [True, False], ids=["fluid, on the real traffic", "lasting, on a forecast"])
def test_the_swiss_day(shared, run, tmp_path, fluid):
    traffic, airspace = shared / "data" / "swiss-2018-08-01.csv.gz", shared / "airspaces" / "swiss.geojson"
    schedule = tmp_path / "schedule.geojson"
    forecast = tmp_path / "forecast.csv"
    subprocess.run(
        [sys.executable, shared / "tools" / "forecast.py", traffic, forecast, "--seed", "1"], check=True
    )
    given = [traffic, "--fluid"] if fluid else [forecast, "--lead", 20]
    planned = json.loads(
        run("plan", *given, "--airspace", airspace, "--out", schedule, *PERIOD, "--json").stdout
    )
    assert [miss for window in planned["windows"] for miss in window["misses"]] == []
    assert planned["statistics"]["choice"]["wins"] > 0
    referee = [
        sys.executable,
        shared / "tools" / "referee.py",
        traffic,
        airspace,
        schedule,
        *PERIOD,
        "--json",
    ]
    total = json.loads(subprocess.run(referee, capture_output=True, check=True).stdout)["total"]
    assert {
        name: total[name] for name, most in (FLUID if fluid else LASTING).items() if total[name] > most
    } == {}
    assert all(planned["total"][name] == total[name] for name in ("shapes", "openings", "changes"))
