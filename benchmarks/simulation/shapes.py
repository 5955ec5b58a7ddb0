"""How many shapes and revisions the daemon needs: on a first day, with a repertoire, and as it learns one.

    python -m benchmarks.simulation.shapes ../shared --seeds 31 32 33 --repertoires FOLDER --keep FOLDER

| Case | Is |
|---|---|
| swiss, bordeaux | a first day |
| bordeaux-known | with a given repertoire; a release is given none |
| swiss-days | three made-up days in one run, with no repertoire given |
| barcelona | with its centre's file, in windows of ten minutes, and with the measured errors |

The figures are those of each run's own report, which `--keep` keeps.
"""

import argparse
import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.planner.bench import (
    SECTORD,
    Bench,
    Figures,
    mean_of,
    measure,
    open_bench,
    other_install,
    print_table,
    sectors_in,
)
from benchmarks.planner.days import Day, reference_day
from benchmarks.planner.repertoires import add_repertoire_options, given_repertoire, other_days
from benchmarks.planner.unseen import LEAD

_CASES = "swiss", "bordeaux", "bordeaux-known", "swiss-days", "barcelona"
_BY_LOADS = "overloaded %", "handoffs", "violations", "shapes", "new_shapes", "openings"
_OWN_COLUMNS = {
    "swiss-days": (*_BY_LOADS, "first open on the last day"),
    "barcelona": ("excess", "changes"),
}


def day_of(case: str, seed: int, bench: Bench, options: argparse.Namespace) -> Day:
    if case == "barcelona":
        first, last = options.hours or (0, 24)
        end = "2024-07-06T00:00:00Z" if last == 24 else f"2024-07-05T{last:02}:00:00Z"
        files = (options.folder / "barcelona" / name for name in ("entries.csv", "blocks.geojson"))
        return Day(case, *files, f"2024-07-05T{first:02}:00:00Z", end)
    day = reference_day(options.folder, case.partition("-")[0], options.hours)
    return other_days(bench, day, options, seed) if case == "swiss-days" else day


def simulate(
    bench: Bench, options: argparse.Namespace, case: str, install: str, flags: list[str | Path], seed: int
) -> Figures:
    day, out = day_of(case, seed, bench, options), bench.out / f"{case}-{install}-{seed}"
    settings = ["SECTORD_PLANNER__THREADS=1"] if options.jobs > 1 else []
    if case == "barcelona":
        settings.append("SECTORD_UNCERTAINTY__ERRORS=measured")
        centre_file = day.airspace.with_name("centre.toml")
        flags = [*flags, "--blocks", day.airspace, "--catalogue", centre_file, "--window", "10"]
    program = SECTORD if install == "ours" else other_install(options.release)
    command = ["env", *settings, *program, "simulate", *bench.inputs(day), *flags]
    cost = measure([*command, "--seed", str(seed), "--out", out])
    total: Figures = json.loads((out / "report.json").read_text("utf-8"))["total"]
    first_open = {each["shape"]: each["start"] for each in reversed(sectors_in(out / "schedule.geojson"))}
    last_day = sum(start[:10] == day.end[:10] for start in first_open.values())
    return (
        total
        | cost
        | {"overloaded %": 100 * total["overloaded_share"], "first open on the last day": last_day}
    )


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds data/, airspaces/, barcelona/ and tools/")
    parser.add_argument("--cases", nargs="+", choices=_CASES, default=_CASES)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--release", type=Path, metavar="SECTORD", help="run this command too")
    parser.add_argument(
        "--jobs", type=int, default=1, help="runs side by side; with several, each has one core"
    )
    parser.add_argument("--hours", nargs=2, type=int, metavar=("FROM", "TO"), help="only these hours")
    parser.add_argument("--config", type=Path, help="settings")
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="keep each run's reports and schedule here"
    )
    add_repertoire_options(parser)
    return parser.parse_args()


def main() -> None:
    options = _parse_options()
    installs = {"ours": SECTORD} | ({"release": other_install(options.release)} if options.release else {})
    with open_bench(options, "the simulation") as bench, ThreadPoolExecutor(options.jobs) as pool:
        for program in installs.values():
            bench.warm_up(reference_day(options.folder, "swiss"), (*program, "plan", *LEAD))
        for case in options.cases:
            flags: dict[str, list[str | Path]] = {install: [] for install in installs}
            if case == "bordeaux-known":
                flags["ours"] = [
                    "--repertoire",
                    given_repertoire(bench, day_of(case, 0, bench, options), options),
                ]
            started = {
                install: pool.map(partial(simulate, bench, options, case, install, own), options.seeds)
                for install, own in flags.items()
            }
            rows = []
            for install, results in started.items():
                runs = dict(zip(options.seeds, results, strict=True))
                rows += [(f"{install}, seed {seed}", figures) for seed, figures in runs.items()]
                rows.append((f"{install}, mean", mean_of(runs.values())))
            columns = "sector_hours", *_OWN_COLUMNS.get(case, _BY_LOADS), "mean_revisions", "faults"
            print_table(case, rows, (*columns, "seconds", "MiB"))


if __name__ == "__main__":
    main()
