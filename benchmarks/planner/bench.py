"""Running a method in a process of its own, and scoring what it wrote.

Nothing heavy is imported here: a child's peak memory is never reported as less than its parent's.
"""

import argparse
import json
import os
import signal
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.planner.days import Day, first_hours

SECTORD = (sys.executable, "-m", "sectord")
WORKER = (sys.executable, "-m", "benchmarks.planner.worker")
COLUMNS = (
    "sector_hours",
    "handoffs",
    "violations",
    "shapes",
    "openings",
    "mean_moved",
    "flown_reentries",
    "volumes_per_sector",
    "corners_per_sector",
    "narrow",
    "worst_imbalance",
    "peak_occupancy",
    "overloaded",
    "faults",
    "seconds",
    "MiB",
)
_RSS_PER_MIB = 2**20 if sys.platform == "darwin" else 2**10

Figures = dict[str, Any]


@dataclass(frozen=True)
class Bench:
    out: Path
    referee: Path | None
    config: Path | None

    def schedule_of(self, day: Day, label: str) -> Path:
        return self.out / f"{day.name}-{label.replace(' ', '-')}.geojson"

    def run(
        self, day: Day, label: str, command: Sequence[str | Path], against: Path | None = None
    ) -> Figures:
        """Plan a day with a command that takes the arguments of `sectord plan`, and score the schedule."""
        schedule = self.schedule_of(day, label)
        cost = measure([*command, *self.inputs(day), "--out", schedule])
        return self.score(day, schedule, against) | cost

    def warm_up(self, day: Day, command: Sequence[str | Path] = (*SECTORD, "plan")) -> None:
        """Fill numba's cache, as a user's first run does for good."""
        measure([*command, *self.inputs(first_hours(day)), "--out", os.devnull, "--effort", "0.02"])

    def inputs(self, day: Day) -> list[str | Path]:
        config: list[str | Path] = ["--config", self.config] if self.config else []
        return [day.traffic, "--airspace", day.airspace, "--from", day.start, "--to", day.end, *config]

    def score(self, day: Day, schedule: Path, against: Path | None) -> Figures:
        score = self.scored(day, schedule, against)
        below_floor = sum(window["sectors"] < window["floor"] for window in score["windows"])
        return {**score["total"], "below_floor": below_floor}

    def scored(self, day: Day, schedule: Path, against: Path | None = None) -> Figures:
        """The `windows` and the `total`."""
        command: list[str | Path] = [*SECTORD, "evaluate", *self.inputs(day), "--schedule", schedule]
        if self.referee:
            files = day.traffic, day.airspace, schedule
            command = [sys.executable, self.referee, *files, "--from", day.start, "--to", day.end]
        command += ["--json", "--against", against] if against else ["--json"]
        # The referee's status is 1 for a schedule with a fault, which is a figure like any other.
        printed = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
        if not printed:
            raise SystemExit(f"{schedule} could not be scored")
        return dict(json.loads(printed))


@contextmanager
def open_bench(arguments: argparse.Namespace, judge: str = "") -> Iterator[Bench]:
    referee = arguments.folder / "tools" / "referee.py"
    judge = judge or ("the referee" if referee.is_file() else "`sectord evaluate`")
    print(
        f"Scored by {judge}, on {os.cpu_count()} cores. "
        "Time and peak memory are of the whole process, from its start to the written schedule."
    )
    with TemporaryDirectory(prefix="sectord-benchmark-") as scratch:
        out = arguments.keep or Path(scratch)
        out.mkdir(parents=True, exist_ok=True)
        yield Bench(out, referee if referee.is_file() else None, arguments.config)


def other_install(sectord: Path) -> tuple[str, ...]:
    """The command of another install, which must not import our source."""
    return "env", "-u", "PYTHONPATH", str(sectord.absolute())


def mean_of(runs: Collection[Figures]) -> Figures:
    """Of each figure that all the runs have."""
    keys = set.intersection(
        *({key for key, value in run.items() if isinstance(value, int | float)} for run in runs)
    )
    return {key: statistics.mean(run[key] for run in runs) for key in keys}


def sectors_in(schedule: Path) -> list[Figures]:
    """The properties of each sector in each window."""
    volumes = (feature["properties"] for feature in json.loads(schedule.read_text("utf-8"))["features"])
    return list({(each["start"], each["sector"]): each for each in volumes}.values())


def print_table(title: str, rows: Iterable[tuple[str, Figures]], columns: Sequence[str] = COLUMNS) -> None:
    """As Markdown, each row as soon as it is known."""
    print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}", flush=True)
    for label, figures in rows:
        cells = (f"{round(figures[key], 3):,g}" if figures.get(key) is not None else "" for key in columns)
        print(f"| {label} | {' | '.join(cells)} |", flush=True)


def measure(
    command: Sequence[str | Path], limit: float = threading.TIMEOUT_MAX, printed: Path = Path(os.devnull)
) -> Figures:
    """A command that takes more seconds than the limit is killed, which is a `TimeoutError`."""
    began = time.perf_counter()
    with printed.open("w") as output, subprocess.Popen(command, stdout=output) as process:
        timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
    seconds = time.perf_counter() - began
    if seconds >= limit:
        raise TimeoutError(f"no result within {limit:g} s")
    if status:
        raise SystemExit(f"this failed: {' '.join(map(str, command))}")
    return {"seconds": round(seconds, 1), "MiB": round(usage.ru_maxrss / _RSS_PER_MIB)}
