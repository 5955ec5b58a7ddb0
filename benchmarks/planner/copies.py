"""Traffic many times as dense as a day's own."""

import csv
import gzip
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.days import Day


def blurred_copies(day: Day, copies: int, tools: Path, out: Path) -> Day:
    """So many forecasts at once, each with its own seed, of the flights of the day's hours."""
    flights, blurred, crowd = (out / f"{day.name}-{name}.csv" for name in ("flights", "blurred", "copies"))
    with gzip.open(day.traffic, "rt") as source, flights.open("w") as target:
        due = {row["flight_id"] for row in csv.DictReader(source) if day.start <= row["timestamp"] < day.end}
        source.seek(0)
        head = next(source)
        target.write(head)
        target.writelines(line for line in source if line.partition(",")[0] in due)
    with crowd.open("w") as target:
        target.write(head)
        for seed in range(1, copies + 1):
            subprocess.run(
                [sys.executable, tools / "forecast.py", flights, blurred, f"--seed={seed}"], check=True
            )
            with blurred.open() as source:
                next(source)
                target.writelines(f"{seed}-{line}" for line in source)
    return replace(day, traffic=crowd)
