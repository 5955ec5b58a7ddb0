"""Whether the fluid figures are luck: other seeds, shorter windows, and planning again after a change.

python -m benchmarks.planner.checks ../shared
"""

import filecmp
import statistics
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.planner.bench import COLUMNS, SECTORD, Bench, Figures, open_bench, print_table
from benchmarks.planner.days import Day, chosen_days, parser_for

PLAN = (*SECTORD, "plan", "--fluid")
OTHER_SEEDS = (1, 2, 3)
SHORT_WINDOWS = (30, 15)

Rows = Iterator[tuple[str, Figures]]


def seeds(bench: Bench, day: Day) -> Rows:
    runs = []
    for seed in OTHER_SEEDS:
        runs.append(bench.run(day, f"seed {seed}", (*PLAN, "--seed", str(seed))))
        yield f"seed {seed}", runs[-1]
    yield "median", {key: statistics.median(run[key] for run in runs) for key in COLUMNS}


def windows(bench: Bench, day: Day) -> Rows:
    for minutes in SHORT_WINDOWS:
        yield f"{minutes} minutes", bench.run(day, f"{minutes} minutes", (*PLAN, "--window", str(minutes)))


def previous(bench: Bench, day: Day) -> Rows:
    first = bench.schedule_of(day, "first")
    warm = (*PLAN, "--previous", first)
    yield "the first plan", bench.run(day, "first", PLAN)
    again = bench.run(day, "again", warm, first)
    same = filecmp.cmp(first, bench.schedule_of(day, "again"), shallow=False)
    yield f"nothing changed, `--previous`: {'the same file' if same else 'ANOTHER FILE'}", again

    late = replace(day, traffic=bench.out / f"{day.name}-late.csv")
    subprocess.run([sys.executable, "-m", "benchmarks.planner.late", day.traffic, late.traffic], check=True)
    yield "5 % are 10 minutes late, `--previous`", bench.run(late, "late previous", warm, first)
    yield "5 % are 10 minutes late, `--cold`", bench.run(late, "late cold", (*PLAN, "--cold"), first)


def main() -> None:
    checks = {check.__name__: check for check in (seeds, windows, previous)}
    parser = parser_for(__doc__, default_days=["swiss"])
    parser.add_argument("--checks", nargs="+", choices=checks, default=[*checks])
    arguments = parser.parse_args()
    days = chosen_days(arguments)
    with open_bench(arguments) as bench:
        bench.warm_up(days[0])
        for day in days:
            for name in arguments.checks:
                columns = ("revised", *COLUMNS) if name == "previous" else COLUMNS
                print_table(f"{day.name.title()}: {name}", checks[name](bench, day), columns)


if __name__ == "__main__":
    main()
