"""Plan each day on forecasts with a given repertoire, beside METIS, and score the plans on what flew.

    python -m benchmarks.planner.known ../shared --seeds 31 32 33 --repertoires FOLDER

The repertoire is our own plan of three made-up days. METIS needs the extra `benchmarks`.
"""

import os
from pathlib import Path

from benchmarks.planner.bench import (
    SECTORD,
    WORKER,
    Bench,
    Figures,
    mean_of,
    measure,
    open_bench,
    print_table,
    sectors_in,
)
from benchmarks.planner.days import Day, chosen_days, parser_for
from benchmarks.planner.repertoires import add_repertoire_options, given_repertoire
from benchmarks.planner.unseen import LEAD, forecast_of, run

_COLUMNS = (
    "sector_hours",
    "overloaded %",
    "handoffs",
    "violations",
    "shapes",
    "new_shapes",
    "openings",
    "faults",
    "price",
    "MiB",
    "seconds",
    "METIS's seconds",
    "times METIS's",
)
_METIS = *WORKER, "--peer", "METIS"


def beside_metis(bench: Bench, day: Day, forecast: Day, repertoire: Path, label: str) -> Figures:
    ours = run(bench, day, forecast, label, (*SECTORD, "plan", *LEAD, "--repertoire", repertoire))
    seconds = measure([*_METIS, *bench.inputs(forecast), "--out", os.devnull])["seconds"]
    return ours | {
        "overloaded %": 100 * ours["overloaded"] / ours["sector_hours"],
        "new_shapes": len(
            {each["shape"] for each in sectors_in(bench.schedule_of(day, label)) if each["new"]}
        ),
        "METIS's seconds": seconds,
        "times METIS's": ours["seconds"] / seconds,
    }


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3], help="of the forecasts")
    add_repertoire_options(parser)
    options = parser.parse_args()
    days = chosen_days(options)
    with open_bench(options) as bench:
        bench.warm_up(days[0], (*SECTORD, "plan", *LEAD))
        for day in days:
            repertoire, rows = given_repertoire(bench, day, options), {}
            for seed in options.seeds:
                forecast = forecast_of(bench, day, options.folder / "tools", seed)
                rows[f"seed {seed}"] = beside_metis(bench, day, forecast, repertoire, f"known {seed}")
            known = len({each["shape"] for each in sectors_in(repertoire)})
            title = f"{day.name.title()}, {known} known shapes"
            print_table(title, [*rows.items(), ("mean", mean_of(rows.values()))], _COLUMNS)


if __name__ == "__main__":
    main()
