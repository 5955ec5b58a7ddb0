"""Karlsruhe under a deadline: its day, a week, ten times its flights, and the daemon's first plan.

    python -m benchmarks.large_centre ../shared [--cases day week] [--seeds 1 2 3]

The referee scores the day itself, and the planner the rest. *Reading and scoring* is the time of `evaluate`.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.planner.bench import SECTORD, Figures, measure, open_bench, print_table
from benchmarks.planner.days import later

_CASES = "day", "no-configurations", "week", "tenfold", "daemon"
_COLUMNS = "excess", "excess_gap", "proved", "sector_hours", "faults", "seconds", "reading and scoring", "MiB"
_DAYS_LATER = {"week": range(7), "tenfold": [0] * 10}
"""Of each copy of the day's flights."""
_DAEMON_STARTS = "2018-01-01T06:00:00Z"


def entries_of(case: str, data: Path, out: Path) -> Path:
    if case not in _DAYS_LATER:
        return data / "entries.csv"
    head, *rows = csv.reader((data / "entries.csv").read_text("utf-8").splitlines())
    with (out / f"{case}.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(head)
        for copy, days in enumerate(_DAYS_LATER[case]):
            writer.writerows(
                (f"{name}-{copy}", block, later(a, days), later(b, days)) for name, block, a, b in rows
            )
    return out / f"{case}.csv"


def centre_file_of(case: str, data: Path, out: Path) -> Path:
    if case != "no-configurations":
        return data / "centre.toml"
    text = (data / "centre.toml").read_text("utf-8")
    (out / f"{case}.toml").write_text(re.sub(r"(?ms)^\[configurations\].*?(?=^\[|\Z)", "", text), "utf-8")
    return out / f"{case}.toml"


def centre_flags(data: Path, centre_file: Path) -> list[str | Path]:
    return [
        "--airspace",
        data / "blocks.geojson",
        "--blocks",
        data / "blocks.geojson",
        "--catalogue",
        centre_file,
    ]


def plan(case: str, seed: int, options: argparse.Namespace, out: Path) -> Figures:
    data, scheme, printed = (
        options.folder / "karlsruhe",
        out / f"{case}-{seed}.geojson",
        out / f"{case}-{seed}.json",
    )
    entries, centre_file = entries_of(case, data, out), centre_file_of(case, data, out)
    inputs = [entries, *centre_flags(data, centre_file), "--json"]
    flags = "--window", "10", "--deadline", str(options.deadline), "--seed", str(seed)
    cost = measure([*SECTORD, "plan", *inputs, *flags, "--out", scheme], printed=printed)
    result = json.loads(printed.read_text("utf-8"))
    figures = result["total"] | cost | {"proved": all(window["optimal"] for window in result["windows"])}
    figures["reading and scoring"] = measure([*SECTORD, "evaluate", *inputs, "--schedule", scheme])["seconds"]
    if case not in _DAYS_LATER:
        command = [sys.executable, options.folder / "tools/scheme_referee.py", entries, centre_file, scheme]
        judged = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
        figures |= judged | {"faults": len(judged["faults"])}
    return dict(figures)


def first_plan(seed: int, options: argparse.Namespace, out: Path) -> Figures:
    """From sending the day's entry list to a running daemon, until all of it is planned."""
    from benchmarks.trials.rig import RunningDaemon  # heavy, so after the runs whose memory is measured

    data, database = options.folder / "karlsruhe", out / f"daemon-{seed}-{time.time_ns()}.db"
    arguments = ["serve", *centre_flags(data, data / "centre.toml"), "--database", f"sqlite:///{database}"]
    settings = {"planner__window_minutes": 10, "planner__seed": seed, "uncertainty__enabled": True}
    with RunningDaemon([*arguments, "--start-at", _DAEMON_STARTS], out, **settings) as daemon:
        began = time.monotonic()
        daemon.wait_until_planned(daemon.post((data / "entries.csv").read_bytes()))
        seconds, features = time.monotonic() - began, daemon.get("schedule")["features"]
        daemon.end()
    sectors = {(each["properties"]["start"], each["properties"]["sector"]) for each in features}
    return {"seconds": round(seconds, 1), "sector_hours": len(sectors) / 6}


def rows(options: argparse.Namespace, out: Path) -> Iterator[tuple[str, Figures]]:
    for case in (case for case in _CASES if case in options.cases):
        for seed in options.seeds:
            figures = first_plan(seed, options, out) if case == "daemon" else plan(case, seed, options, out)
            yield f"{case}, seed {seed}", figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds karlsruhe/ and tools/")
    parser.add_argument("--cases", nargs="+", choices=_CASES, default=_CASES)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], help="the planner's")
    parser.add_argument("--deadline", type=float, default=10, help="of `plan`, in seconds")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the schemes here")
    parser.set_defaults(config=None)
    options = parser.parse_args()
    with open_bench(options, "the referee of schemes") as bench:
        data = options.folder / "karlsruhe"
        warm_up = *SECTORD, "plan", data / "entries.csv", *centre_flags(data, data / "centre.toml")
        measure([*warm_up, "--deadline", "1", "--out", bench.out / "warm-up.geojson"])
        print_table("Karlsruhe", rows(options, bench.out), _COLUMNS)


if __name__ == "__main__":
    main()
