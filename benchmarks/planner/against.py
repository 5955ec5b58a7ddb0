"""Plans without a repertoire, beside those of another install: the price on what flew, and the time.

    python -m benchmarks.planner.against ../shared --release VENV/bin/sectord --seeds 31 32 33

`free` and `fluid` plan each of `--days`; `routes` and `blocks` plan Bordeaux. All plan a forecast with
`--lead 20`, but for `routes`: a forecast would move the beacons, so there the seed is the planner's.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import SECTORD, Bench, Figures, mean_of, open_bench, other_install, print_table
from benchmarks.planner.days import Day, chosen_days, parser_for, reference_day
from benchmarks.planner.unseen import LEAD, forecast_of, run

_COLUMNS = (
    "sector_hours",
    "overloaded",
    "handoffs",
    "violations",
    "shapes",
    "openings",
    "narrow",
    "faults",
    "price",
    "seconds",
    "MiB",
)
_WAYS = "free", "fluid", "routes", "blocks"

Flags = tuple[str | Path, ...]


def cases(way: str, options: argparse.Namespace) -> list[tuple[Day, Flags]]:
    bordeaux = reference_day(options.folder, "bordeaux", options.hours)
    if way == "routes":
        airways = replace(bordeaux, traffic=bordeaux.traffic.with_name("routed-2018-01-01.csv.gz"))
        return [(airways, ("--graph", "routes"))]
    if way == "blocks":
        return [(bordeaux, (*LEAD, "--blocks", bordeaux.airspace.with_stem("bordeaux-blocks")))]
    return [(day, (*LEAD, "--fluid") if way == "fluid" else LEAD) for day in chosen_days(options)]


def compare(
    bench: Bench, day: Day, way: str, flags: Flags, options: argparse.Namespace
) -> Iterator[tuple[str, Figures]]:
    """The two take turns, so that a change in the machine's pace meets both."""
    plans = {"ours": (*SECTORD, "plan", *flags), "release": (*other_install(options.release), "plan", *flags)}
    runs: dict[str, list[Figures]] = {name: [] for name in plans}
    for plan in plans.values():
        bench.warm_up(day, plan)
    for seed in options.seeds:
        given = day if way == "routes" else forecast_of(bench, day, options.folder / "tools", seed)
        for name, plan in plans.items():
            command = (*plan, "--seed", str(seed)) if way == "routes" else plan
            runs[name].append(run(bench, day, given, f"{way} {name} {seed}", command))
            yield f"{name}, seed {seed}", runs[name][-1]
    ours, release = map(mean_of, runs.values())
    yield "ours, mean", ours
    yield "release, mean", release
    yield "ours over the release's", {key: ours[key] / release[key] for key in ("price", "seconds")}


def main() -> None:
    parser = parser_for(__doc__, ["swiss", "bordeaux", "maastricht"])
    parser.add_argument("--release", type=Path, required=True, metavar="SECTORD", help="the other command")
    parser.add_argument("--ways", nargs="+", choices=_WAYS, default=_WAYS)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    options = parser.parse_args()
    with open_bench(options) as bench:
        for way in options.ways:
            for day, flags in cases(way, options):
                print_table(f"{day.name.title()}, {way}", compare(bench, day, way, flags, options), _COLUMNS)


if __name__ == "__main__":
    main()
