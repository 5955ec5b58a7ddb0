"""A margin on the forecast against planning on outcomes of it, each at several degrees of caution.

    python -m benchmarks.simulation.contest ../shared --days swiss bordeaux --seeds 0 1 2

Each window is planned once, on the forecast of half an hour before it, and scored on the real traffic.
That is the decision that counts in a simulated day, at a fraction of the cost.
"""

import time
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from benchmarks.planner.bench import Figures, print_table
from benchmarks.planner.days import chosen_days, parser_for
from sectord import api
from sectord.airspace.schedule import Schedule
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.planner import plan_windows
from sectord.settings import Settings
from sectord.settings.load import load_settings
from sectord.windows import HOUR, Window, parse_time
from sectord.workload.score import score_window
from sectord_sim.day import Day, with_values

COLUMNS = ("sector_hours", "overloaded", "stated", "load_error", "handoffs", "violations", "cpu_seconds")


def contestants(settings: Settings) -> Iterator[tuple[str, Settings]]:
    certain = with_values(settings, "uncertainty", enabled=False)
    for margin in (0.0, 0.04, 0.08):
        yield f"margin {margin:g}", with_values(certain, "limits", load=settings.limits.load - margin)
    for chance in (0.4, 0.25, 0.1):
        yield f"outcomes, chance {chance:g}", with_values(settings, "uncertainty", overload_chance=chance)


def plan_day(day: Day, settings: Settings) -> Iterator[Figures]:
    """A row for each sector and window."""
    forecaster, before = day.forecaster(), Schedule()
    for window in day.windows:
        forecast = forecaster.issue(window.start - HOUR / 2)
        traffic = forecast.traffic.during(window.start - HOUR, window.end + HOUR)
        errors = Uncertainty(settings.uncertainty, np.full(len(traffic), forecast.issued))
        uncertainty = None if settings.uncertainty.enabled is False else errors
        plan = plan_windows(traffic, day.airspace, [window], settings, before=before, uncertainty=uncertainty)
        before = Schedule(before.configurations + plan.schedule.configurations)
        real = score_window(day.demand, day.airspace, plan.schedule.configurations[0], day.settings)
        for name, planned in plan.score.windows[0].sectors.items():
            yield {
                "sector_hours": window.hours,
                "overloaded": real.sectors[name].load > day.settings.limits.load,
                "stated": planned.overload_chance,
                "load_error": real.sectors[name].load - planned.load,
                "handoffs": real.handoffs / len(real.sectors),
                "violations": len(real.violations) / len(real.sectors),
            }


def compete(day: Day, settings: Settings, seeds: Sequence[int]) -> Figures:
    """Counts are per day. `overloaded` and `stated` are shares, and `load_error` is a root mean square."""
    began = time.process_time()
    rows = pd.DataFrame(
        row for seed in seeds for row in plan_day(day.with_setting("planner", seed=seed), settings)
    )
    return {
        **(rows[["sector_hours", "handoffs", "violations"]].sum() / len(seeds)).round(1),
        **rows[["overloaded", "stated"]].astype(float).mean().dropna(),
        "load_error": (rows["load_error"] ** 2).mean() ** 0.5,
        "cpu_seconds": round((time.process_time() - began) / len(seeds), 1),
    }


def main() -> None:
    parser = parser_for(__doc__, ["swiss", "bordeaux"])
    parser.add_argument("--seeds", nargs="+", type=int, default=range(3))
    arguments = parser.parse_args()
    settings = load_settings(arguments.config)
    for files in chosen_days(arguments):
        inputs = api.read_traffic(files.traffic, settings), api.read_airspace(files.airspace, settings)
        day = Day(*inputs, Window(parse_time(files.start), parse_time(files.end)), settings)
        rows = ((name, compete(day, variant, arguments.seeds)) for name, variant in contestants(settings))
        print_table(files.name.title(), rows, COLUMNS)


if __name__ == "__main__":
    main()
