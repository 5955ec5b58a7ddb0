"""Simulate each day with each seed, and print figures, time and peak memory as Markdown.

    python -m benchmarks.simulation ../shared --days swiss --seeds 0 1 2 3 4

`--ignore-uncertainty` runs the peer: the same daemon, taking each forecast as certain.
"""

import json
import os
from collections.abc import Iterator, Sequence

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
    "peak_load",
    "mean_revisions",
    "handovers",
    "mean_wait_seconds",
    "seconds",
    "MiB",
)


def simulate(
    bench: Bench, day: Day, seeds: Sequence[int], bands: list[Figures]
) -> Iterator[tuple[str, Figures]]:
    """The figures of each seed. Its ranges of stated chances are added to `bands`."""
    for seed in seeds:
        out = bench.out / f"{day.name}-{seed}"
        cost = measure([*SECTORD, "simulate", *bench.inputs(day), "--seed", str(seed), "--out", out])
        report = json.loads((out / "report.json").read_text())
        bands += report["chances"]
        ours = {key: value for key, value in report["total"].items() if value is not None}
        yield f"seed {seed}", ours | bench.score(day, out / "schedule.geojson", None) | cost


def pool(bands: Sequence[Figures]) -> Iterator[tuple[str, Figures]]:
    for low, high in sorted({(band["low"], band["high"]) for band in bands}):
        alike = [band for band in bands if band["low"] == low]
        count = sum(band["statements"] for band in alike)
        means = {key: sum(b[key] * b["statements"] for b in alike) / count for key in ("stated", "happened")}
        yield f"{low:g} to {high:g}", {"statements": count, **means}


def main() -> None:
    parser = parser_for(__doc__, ["swiss"])
    parser.add_argument("--seeds", nargs="+", type=int, default=range(5))
    parser.add_argument("--ignore-uncertainty", action="store_true")
    arguments = parser.parse_args()
    if arguments.ignore_uncertainty:
        os.environ["SECTORD_UNCERTAINTY__ENABLED"] = "false"
    days = chosen_days(arguments)
    bands: list[Figures] = []
    with open_bench(arguments) as bench:
        bench.warm_up(days[0])
        for day in days:
            print_table(day.name.title(), simulate(bench, day, arguments.seeds, bands), COLUMNS)
    if bands:
        print_table("Chance of overload", pool(bands), ("statements", "stated", "happened"))


if __name__ == "__main__":
    main()
