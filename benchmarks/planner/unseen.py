"""Plan each day on forecasts of it, and score the plans on the traffic that really flew.

    python -m benchmarks.planner.unseen ../shared [--without RKL CP_LOOP]

`--without` plans each forecast again with a kind of step left out, and with as much more or less of the rest
as takes the same time. It gives what the plans then cost more, by the default weights.
"""

import statistics
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import (
    COLUMNS,
    SECTORD,
    WORKER,
    Bench,
    Figures,
    measure,
    open_bench,
    print_table,
)
from benchmarks.planner.days import Day, chosen_days, parser_for
from sectord.settings.model import WeightSettings

LEAD = "--lead", "20"
_UNEQUAL = 0.1
"""A run that is further off the time of its pair is done again, with its effort scaled."""


def forecast_of(bench: Bench, day: Day, tools: Path, seed: int) -> Day:
    forecast = bench.out / f"{day.traffic.name.split('.')[0]}-{seed}.csv"
    if not forecast.exists():
        subprocess.run(
            [sys.executable, tools / "forecast.py", day.traffic, forecast, "--seed", str(seed)], check=True
        )
    return replace(day, traffic=forecast)


def run(bench: Bench, day: Day, forecast: Day, label: str, command: tuple[str, ...]) -> Figures:
    schedule = bench.schedule_of(day, label)
    cost = measure([*command, *LEAD, *bench.inputs(forecast), "--out", schedule])
    figures = bench.score(day, schedule, None) | cost
    return figures | {"price": price_of(figures)}


def price_of(total: Figures) -> float:
    weights = WeightSettings()
    prices = {
        "sector_hours": weights.sector_hour,
        "handoffs": weights.handoff,
        "violations": weights.violation,
        "shapes": weights.new_shape,
        "openings": weights.opening,
        "overloaded": weights.overload,
        "narrow": weights.narrow,
    }
    return float(sum(price * total[key] for key, price in prices.items()))


def at_equal_time(bench: Bench, day: Day, forecast: Day, kind: str, seconds: float) -> Figures:
    command = (*WORKER, "--without", kind)
    figures = run(bench, day, forecast, f"without {kind}", command)
    if abs(figures["seconds"] / seconds - 1) > _UNEQUAL:
        effort = "--effort", str(seconds / figures["seconds"])
        figures = run(bench, day, forecast, f"without {kind}", (*command, *effort))
    return figures


def print_losses(bench: Bench, runs: dict[tuple[Day, Day], Figures], kind: str) -> None:
    rows = []
    for (day, forecast), whole in runs.items():
        figures = at_equal_time(bench, day, forecast, kind, whole["seconds"])
        against = {"dearer by": figures["price"] - whole["price"], "seconds with it": whole["seconds"]}
        rows.append((day.name, figures | against))
    print_table(f"Without {kind}", rows, ("price", "dearer by", "seconds", "seconds with it"))
    lost = [figures["dearer by"] for _, figures in rows]
    error = f"; standard error {statistics.stdev(lost) / len(lost) ** 0.5:.0f}" if len(lost) > 1 else ""
    print(f"\nWithout {kind}, a plan costs {statistics.mean(lost):.0f} more{error}.", flush=True)


def main() -> None:
    parser = parser_for(__doc__, ["swiss", "bordeaux", "maastricht"])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--without", nargs="+", metavar="KIND", default=[], help="such as RKL or CP_LOOP")
    arguments = parser.parse_args()
    days, columns = chosen_days(arguments), (*COLUMNS, "price")
    with open_bench(arguments) as bench:
        bench.warm_up(days[0])
        runs: dict[tuple[Day, Day], Figures] = {}
        for day in days:
            rows = {}
            for seed in arguments.seeds:
                forecast = forecast_of(bench, day, arguments.folder / "tools", seed)
                label = f"seed {seed}"
                rows[label] = runs[day, forecast] = run(bench, day, forecast, label, (*SECTORD, "plan"))
            mean = {key: statistics.mean(each[key] for each in rows.values()) for key in columns}
            print_table(day.name.title(), [*rows.items(), ("mean", mean)], columns)
        for kind in arguments.without:
            print_losses(bench, runs, kind)


if __name__ == "__main__":
    main()
