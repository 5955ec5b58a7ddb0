"""The recorded Swiss day, posted once to a daemon with the default settings, and scored by the referee.

python -m benchmarks.trials.swiss_day DATA_FOLDER [--speed 60]
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.trials.rig import query_of, report
from benchmarks.trials.scenes import SWISS_HOURS, Reference
from sectord.windows import HOUR, Window


def run(reference: Reference, folder: Path, speed: float) -> dict[str, Any]:
    hours, start = SWISS_HOURS, SWISS_HOURS.start - HOUR
    with reference.start_swiss(folder, start, speed) as daemon:
        began = time.monotonic()
        daemon.wait_until_planned(daemon.post(reference.traffic("swiss").read_bytes()))
        first = {
            "seconds": round(time.monotonic() - began, 1),
            "until": daemon.get("status")["planned_until"],
        }
        time.sleep(max(0, hours.end - daemon.now()) / speed)
        schedule = daemon.get("schedule", **query_of(hours))
        status = daemon.end()
    with reference.start_swiss(folder, start, speed) as daemon:
        # Long enough for the solver to start, and to undo something if it were going to.
        time.sleep(20)
        kept = daemon.get("schedule", **query_of(hours)) == schedule
    total = _ask_referee(reference, folder, schedule, hours)
    keys = ("windows", "faults", "overloaded", "worst_imbalance", "sector_hours", "handoffs", "violations")
    return {
        "first_plan": first,
        "exit_status": status,
        "same_after_restart": kept,
        **{k: total[k] for k in keys},
    }


def _ask_referee(reference: Reference, folder: Path, schedule: object, hours: Window) -> Any:
    path = folder / "schedule.geojson"
    path.write_text(json.dumps(schedule))
    files = (
        reference.folder / "tools/referee.py",
        reference.traffic("swiss"),
        reference.airspace("swiss"),
        path,
    )
    period = [f"--{name}={value}" for name, value in query_of(hours).items()]
    answer = subprocess.run([sys.executable, *files, *period, "--json"], stdout=subprocess.PIPE, check=False)
    return json.loads(answer.stdout)["total"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--speed", type=float, default=60)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        report(**run(Reference(options.data), Path(folder), options.speed))


if __name__ == "__main__":
    main()
