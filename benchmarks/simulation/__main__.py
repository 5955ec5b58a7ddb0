"""Simulate each day with each seed, and print figures, time and peak memory as Markdown.

    python -m benchmarks.simulation ../shared --days swiss bordeaux --seeds 11 12 13 14 15
    python -m benchmarks.simulation ../shared --world measured --planners ignores assumes knows

Each run has a core to itself. `sectord errors` then reads the store of each day's first run.
"""

import json
import math
import os
import statistics
import subprocess
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks.planner.bench import SECTORD, Bench, Figures, measure, open_bench, print_table
from benchmarks.planner.days import Day, chosen_days, parser_for

COLUMNS = (
    "faults",
    "sector_hours",
    "overloaded",
    "sector_windows",
    "expected_overloaded",
    "shapes",
    "openings",
    "handoffs",
    "violations",
    "mean_revisions",
    "seconds",
    "MiB",
)
PLANNERS = {"ignores": "ENABLED=false", "assumes": "ERRORS=assumed", "knows": "ERRORS=measured"}
_ERRORS = "flights", "mean_lateness_minutes", "time_error_minutes", "sideways_error_nm", "wrong_level_share"
_SMALL = 0.1


class Run(NamedTuple):
    day: Day
    planner: str
    seed: int

    def folder(self, bench: Bench) -> Path:
        return bench.out / f"{self.day.name}-{self.planner}-{self.seed}"

    def database(self, bench: Bench) -> str:
        return f"sqlite:///{self.folder(bench)}.db"


def simulate(bench: Bench, run: Run, world: str) -> Figures:
    """The report, with the referee's figures in its total."""
    settings = f"SIMULATION__ERRORS={world}", f"UNCERTAINTY__{PLANNERS[run.planner]}", "PLANNER__THREADS=1"
    command = "env", *(f"SECTORD_{each}" for each in settings), *SECTORD, "simulate", *bench.inputs(run.day)
    out = run.folder(bench)
    cost = measure([*command, "--seed", str(run.seed), "--out", out, "--database", run.database(bench)])
    report = json.loads((out / "report.json").read_text())
    ours = {key: value for key, value in report["total"].items() if value is not None}
    return report | {"total": ours | bench.score(run.day, out / "schedule.geojson", None) | cost}


def with_mean(reports: dict[Run, Figures]) -> Iterator[tuple[str, Figures]]:
    totals = [report["total"] for report in reports.values()]
    yield from ((f"seed {run.seed}", total) for run, total in zip(reports, totals, strict=True))
    yield "mean", {key: statistics.mean(each[key] for each in totals) for key in COLUMNS if key in totals[0]}


def calibration(reports: dict[Run, Figures]) -> Iterator[tuple[str, Figures]]:
    """One statement for each sector and window: the last before it froze."""
    for event, sectors in (("overload", "overloaded_sectors"), ("crowding", "crowded_sectors")):
        stated = [
            (run.day.name, chance, name in window[sectors])
            for run, report in reports.items()
            for window in report["windows"]
            for name, chance in window[f"{event}_chance"].items()
        ]
        days = dict.fromkeys(day for day, *_ in stated)
        groups = {"all": stated, **{day: [each for each in stated if each[0] == day] for day in days}}
        groups[f"under {_SMALL:.0%}"] = [each for each in stated if each[1] < _SMALL]
        for label, own in groups.items():
            expected, happened = sum(p for _, p, _ in own), sum(true for *_, true in own)
            deviation = math.sqrt(sum(p * (1 - p) for _, p, _ in own))
            figures = {"statements": len(own), "expected": expected, "happened": happened}
            yield f"{event}, {label}", figures | {"deviation": deviation}


def pool(reports: dict[Run, Figures]) -> Iterator[tuple[str, Figures]]:
    """Every statement of every cycle, up to the horizon."""
    bands = [band for report in reports.values() for band in report["chances"]]
    for low, high in sorted({(band["low"], band["high"]) for band in bands}):
        alike = [band for band in bands if band["low"] == low]
        count = sum(band["statements"] for band in alike)
        means = {key: sum(b[key] * b["statements"] for b in alike) / count for key in ("stated", "happened")}
        yield f"{low:g} to {high:g}", {"statements": count, **means}


def print_planner(planner: str, days: Sequence[Day], reports: dict[Run, Figures]) -> None:
    for day in days:
        own = {run: report for run, report in reports.items() if run.day == day}
        print_table(f"{day.name.title()}, {planner}", with_mean(own), COLUMNS)
    if planner != "ignores":
        columns = "statements", "expected", "happened", "deviation"
        print_table("Before the freeze", calibration(reports), columns)
        print_table("At any lead", pool(reports), ("statements", "stated", "happened"))


def print_errors(bench: Bench, run: Run) -> None:
    command = *SECTORD, "errors", "--database", run.database(bench), "--json"
    leads = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)["leads"]
    rows = ((f"{row['lead_minutes']:g} min", row) for row in leads)
    print_table(f"Errors, {run.day.name}, seed {run.seed}", rows, _ERRORS)


def main() -> None:
    parser = parser_for(__doc__, ["swiss"])
    parser.add_argument("--seeds", nargs="+", type=int, default=range(5))
    parser.add_argument("--world", choices=["assumed", "measured"], default="assumed")
    parser.add_argument("--planners", nargs="+", choices=PLANNERS, default=["assumes"])
    arguments = parser.parse_args()
    days = chosen_days(arguments)
    runs = [Run(*each) for each in product(days, arguments.planners, arguments.seeds)]
    with open_bench(arguments) as bench, ThreadPoolExecutor(os.cpu_count()) as cores:
        bench.warm_up(days[0])
        reports = list(cores.map(lambda run: simulate(bench, run, arguments.world), runs))
        for planner in arguments.planners:
            own = {run: each for run, each in zip(runs, reports, strict=True) if run.planner == planner}
            print_planner(planner, days, own)
        for day in days:
            print_errors(bench, next(run for run in runs if run.day == day))


if __name__ == "__main__":
    main()
