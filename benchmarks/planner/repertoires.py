"""Days that are made up from a real one, and the repertoire that a plan of them gives."""

import argparse
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import SECTORD, Bench, measure
from benchmarks.planner.days import Day, later
from benchmarks.planner.unseen import LEAD

_SEED = 1
_NEW_SHAPE = 60


def add_repertoire_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--repertoires", type=Path, metavar="FOLDER", help="plan each repertoire only once, and keep it here"
    )
    parser.add_argument("--other-days", type=int, default=3, metavar="N", help="how many days to make up")


def other_days(bench: Bench, day: Day, options: argparse.Namespace, seed: int) -> Day:
    """As one period, with the nights between them."""
    count, tool = options.other_days, options.folder / "tools" / "other_days.py"
    traffic = bench.out / f"{day.traffic.name.split('.')[0]}-{count}-other-days-{seed}.csv"
    if not traffic.exists():
        flags = f"--days={count}", f"--seed={seed}"
        subprocess.run([sys.executable, tool, day.traffic, traffic, *flags], check=True)
    return replace(day, traffic=traffic, start=later(day.start, days=1), end=later(day.end, days=count))


def given_repertoire(bench: Bench, day: Day, options: argparse.Namespace) -> Path:
    folder: Path = options.repertoires or bench.out
    path = folder / f"{day.name}-{day.start[11:13]}-{day.end[11:13]}-{options.other_days}-days.geojson"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        plan = "env", f"SECTORD_WEIGHTS__NEW_SHAPE={_NEW_SHAPE}", *SECTORD, "plan", *LEAD
        cost = measure([*plan, *bench.inputs(other_days(bench, day, options, _SEED)), "--out", path])
        print(f"\nThe repertoire for {day.name.title()} took {cost['seconds']:g} s to plan.", flush=True)
    return path
