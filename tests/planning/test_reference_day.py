"""The planner at its default settings on real traffic, judged by a computation that is not ours."""

import json
import subprocess
import sys

PERIOD = "--from", "2018-08-01T05:00:00Z", "--to", "2018-08-01T22:00:00Z"
AT_MOST = {
    "faults": 0,
    "overloaded": 0,
    "narrow": 0,
    "worst_imbalance": 0.20,
    "peak_occupancy": 18,
    "sector_hours": 61,
    "handoffs": 620,
    "violations": 35,
    "mean_moved": 0.22,
    "flown_reentries": 29,
    "volumes_per_sector": 1.5,
    "corners_per_sector": 6,
}


def test_the_swiss_day(shared, run, tmp_path):
    traffic, airspace = shared / "data" / "swiss-2018-08-01.csv.gz", shared / "airspaces" / "swiss.geojson"
    schedule = tmp_path / "schedule.geojson"
    assert run("plan", traffic, "--airspace", airspace, "--out", schedule, *PERIOD).exit_code == 0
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
    assert {name: total[name] for name, most in AT_MOST.items() if total[name] > most} == {}
