"""Design on made-up days, plan the real day with the design alone, and score that on what flew.

    python -m benchmarks.design ../shared --made-up 41 --seeds 31 32 33

For Bordeaux, the peer is the centre's own blocks: with designed sectors, and grouped anew for the day.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import SECTORD, Bench, Figures, mean_of, measure, open_bench, print_table
from benchmarks.planner.days import Day, chosen_days, later, parser_for
from benchmarks.planner.repertoires import other_days
from benchmarks.planner.unseen import LEAD, forecast_of, run
from sectord.settings.model import LimitSettings
from sectord.windows import HOUR

_SHAPES = {"swiss": 16, "bordeaux": 22, "maastricht": 32}
_SHAPES_OF_OWN_BLOCKS = 24
_COLUMNS = (
    *("sectors", "blocks", "sector_hours", "overloaded %", "handoffs", "violations", "narrow", "faults"),
    *("changes", "single changes %", "design seconds", "design MiB"),
)


def design(
    bench: Bench, day: Day, options: argparse.Namespace, name: str, *flags: object
) -> tuple[Path, Figures]:
    folder, printed = bench.out / f"{day.name}-{name}", bench.out / f"{day.name}-{name}.json"
    traffic, hours = (
        other_days(bench, day, options, options.made_up).traffic,
        f"{day.start[11:13]}-{day.end[11:13]}",
    )
    command = [
        *SECTORD,
        "design",
        traffic,
        "--airspace",
        day.airspace,
        "--hours",
        hours,
        *LEAD,
        *map(str, flags),
    ]
    cost = measure([*command, "--out", folder, "--json"], printed=printed)
    total = json.loads(printed.read_text())["total"]
    figures = {"sectors": total["sectors"], "blocks": total["blocks"]}
    figures["single changes %"] = 100 * total["single_changes"] / max(total["changes"], 1)
    return folder, figures | {f"design {key}": value for key, value in cost.items()}


def on_forecasts(bench: Bench, day: Day, options: argparse.Namespace, *flags: str | Path) -> Figures:
    forecasts = (forecast_of(bench, day, options.folder / "tools", seed) for seed in options.seeds)
    mean = mean_of(
        [run(bench, day, each, "planned", (*SECTORD, "plan", *LEAD, *flags)) for each in forecasts]
    )
    return mean | {"overloaded %": 100 * mean["overloaded"] / mean["sector_hours"]}


def in_a_centres_terms(bench: Bench, day: Day, folder: Path) -> Figures:
    """On the real day. It counts the hours, from any 20 minutes, through which a sector is open."""
    command = *SECTORD, "plan", *_files_of(folder, "centre.toml"), "--window", "10"
    figures = bench.run(day, "scheme", command)
    features, loads = json.loads(bench.schedule_of(day, "scheme").read_text())["features"], list[float]()
    starts = sorted({each["properties"]["start"] for each in features})
    opened = [
        {each["properties"]["sector"] for each in features if each["properties"]["start"] == s}
        for s in starts
    ]
    for first in (0, 2, 4):
        hours = {starts[n]: set.intersection(*opened[n : n + 6]) for n in range(first, len(starts) - 5, 6)}
        held = [
            each | {"properties": own | {"end": later(own["start"], hours=1)}}
            for each in features
            if (own := each["properties"])["start"] in hours
        ]
        (path := bench.out / "hours.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "features": held})
        )
        for window in bench.scored(replace(day, start=min(hours), end=later(max(hours), hours=1)), path)[
            "windows"
        ]:
            loads += [window["workload"][name] / HOUR for name in hours[window["start"][:19] + "Z"]]
    return figures | {"overloaded %": 100 * sum(load > LimitSettings().load for load in loads) / len(loads)}


def rows_of(bench: Bench, day: Day, options: argparse.Namespace) -> Iterator[tuple[str, Figures]]:
    shapes = ("--shapes", _SHAPES[day.name]) if day.name in _SHAPES else ()
    folder, figures = design(bench, day, options, "design", *shapes)
    yield "our design", on_forecasts(bench, day, options, *_files_of(folder, "catalogue.toml")) | figures
    if options.quick:
        return
    yield "its centre.toml, by ten minutes", in_a_centres_terms(bench, day, folder)
    if (blocks := day.airspace.with_name(f"{day.name}-blocks.geojson")).is_file():
        folder, figures = design(
            bench, day, options, "own", "--blocks", blocks, "--shapes", _SHAPES_OF_OWN_BLOCKS
        )
        yield (
            "designed on its own blocks",
            on_forecasts(bench, day, options, *_files_of(folder, "catalogue.toml")) | figures,
        )
        yield "its own blocks, grouped anew", on_forecasts(bench, day, options, "--blocks", blocks)


def _files_of(folder: Path, catalogue: str) -> tuple[str | Path, ...]:
    return "--blocks", folder / "blocks.geojson", "--catalogue", folder / catalogue


def main() -> None:
    parser = parser_for(__doc__, [*_SHAPES])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3], help="of the forecasts")
    parser.add_argument("--made-up", type=int, default=1, metavar="SEED", help="of the days to design on")
    parser.add_argument("--other-days", type=int, default=3, metavar="N", help="how many days to make up")
    parser.add_argument("--quick", action="store_true", help="only the design with its catalogue")
    options = parser.parse_args()
    subprocess.run([sys.executable, "-m", "sectord.compiling"], check=True)
    with open_bench(options) as bench:
        for day in chosen_days(options):
            print_table(day.name.title(), rows_of(bench, day, options), _COLUMNS)


if __name__ == "__main__":
    main()
