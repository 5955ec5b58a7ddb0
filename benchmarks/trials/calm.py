"""The Swiss day with a forecast every 15 minutes: nothing may change within the freeze time.

The same forecast each time must change nothing at all. Noisy ones have times that are off by some minutes,
differently in each. A live daemon allows for such error; a replay by default takes each as certain.

python -m benchmarks.trials.calm DATA_FOLDER [--speed 240] [--only unchanged|noisy|noisy-as-certain]
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.trials.rig import RunningDaemon, report
from benchmarks.trials.scenes import SWISS_HOURS, Reference
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.traffic.flights import Traffic
from sectord.traffic.read import read_traffic
from sectord.windows import HOUR, MINUTE, Window, parse_time

_EVERY = 15 * MINUTE
_FREEZE = 20 * MINUTE
_REACH = 8 * HOUR
_RUNS = {"unchanged": (0, False), "noisy": (3, True), "noisy-as-certain": (3, False)}


def run(daemon: RunningDaemon, traffic: Traffic, day: Window, error_minutes: float) -> dict[str, int]:
    chance, posted, due = np.random.default_rng(0), 0, daemon.now()
    while due < day.end:
        daemon.go_to(due)
        period = Window(max(due - HOUR, day.start), min(due + _REACH, day.end))
        errors = chance.normal(0, error_minutes * MINUTE, len(traffic)).round()
        forecast = replace(traffic, time=traffic.time + np.repeat(errors, np.diff(traffic.offsets)))
        receipt = daemon.post(forecast.during(period.start, period.end), period).raise_for_status()
        if not posted:
            daemon.wait_until_planned(receipt)
        posted, due = posted + 1, max(due + _EVERY, daemon.now() // _EVERY * _EVERY)
    return {"forecasts": posted, **count_changes(daemon.revisions(), partial(daemon.get, "schedule"))}


def count_changes(revisions: list[dict[str, Any]], schedule_in: Callable[..., Any]) -> dict[str, int]:
    """From the polygons of each revision, and not from what the daemon says of them."""
    before, changed, frozen = Schedule(), 0, 0
    for revision in revisions:
        after = schedule_from_geojson(schedule_in(revision=revision["id"]))
        for old in before:
            new = after.of(old.window)
            if new is None or new.sectors != old.sectors:
                changed += 1
                frozen += old.window.start < parse_time(revision["published"]) + _FREEZE - 1
        before = after
    return {"revisions": len(revisions), "windows": len(before), "changes": changed, "within_freeze": frozen}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--speed", type=float, default=240)
    parser.add_argument("--only", choices=_RUNS)
    options = parser.parse_args()
    reference = Reference(options.data)
    traffic = read_traffic(reference.traffic("swiss"))
    for name in [options.only] if options.only else _RUNS:
        error_minutes, allows_for_error = _RUNS[name]
        with (
            TemporaryDirectory() as folder,
            reference.start_swiss(
                Path(folder),
                SWISS_HOURS.start - 2 * HOUR,
                options.speed,
                uncertainty__enabled=allows_for_error,
            ) as daemon,
        ):
            report(forecast=name, **run(daemon, traffic, SWISS_HOURS, error_minutes))


if __name__ == "__main__":
    main()
