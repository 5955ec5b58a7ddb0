"""Plan each day on forecasts of it, and score the plans on the traffic that really flew.

python -m benchmarks.planner.unseen ../shared
"""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import (
    COLUMNS,
    SECTORD,
    Bench,
    Figures,
    mean_of,
    measure,
    open_bench,
    print_table,
)
from benchmarks.planner.days import Day, chosen_days, parser_for
from sectord.settings.model import WeightSettings

LEAD = "--lead", "20"


def forecast_of(bench: Bench, day: Day, tools: Path, seed: int) -> Day:
    forecast = bench.out / f"{day.traffic.name.split('.')[0]}-{seed}.csv"
    if not forecast.exists():
        subprocess.run(
            [sys.executable, tools / "forecast.py", day.traffic, forecast, "--seed", str(seed)], check=True
        )
    return replace(day, traffic=forecast)


def run(bench: Bench, day: Day, forecast: Day, label: str, command: Sequence[str | Path]) -> Figures:
    """Plan the forecast, and score that on the day."""
    schedule = bench.schedule_of(day, label)
    cost = measure([*command, *bench.inputs(forecast), "--out", schedule])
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


def main() -> None:
    parser = parser_for(__doc__, ["swiss", "bordeaux", "maastricht"])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    arguments = parser.parse_args()
    days, columns = chosen_days(arguments), (*COLUMNS, "price")
    with open_bench(arguments) as bench:
        bench.warm_up(days[0])
        for day in days:
            rows = {}
            for seed in arguments.seeds:
                forecast, label = forecast_of(bench, day, arguments.folder / "tools", seed), f"seed {seed}"
                rows[label] = run(bench, day, forecast, label, (*SECTORD, "plan", *LEAD))
            print_table(day.name.title(), [*rows.items(), ("mean", mean_of(rows.values()))], columns)


if __name__ == "__main__":
    main()
