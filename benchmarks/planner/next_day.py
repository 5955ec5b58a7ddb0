"""Plan a day on one forecast, and the same day a date later on another: how many shapes come back?

python -m benchmarks.planner.next_day ../shared
"""

from dataclasses import replace
from pathlib import Path

from benchmarks.planner.bench import SECTORD, measure, open_bench, sectors_in
from benchmarks.planner.days import Day, chosen_days, parser_for
from benchmarks.planner.unseen import LEAD, forecast_of
from sectord.traffic.read import read_traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, format_time, parse_time

_DAY = 24 * HOUR


def a_date_later(day: Day, path: Path) -> Day:
    traffic = read_traffic(day.traffic)
    path.write_text(traffic_to_csv(replace(traffic, time=traffic.time + _DAY)), "utf-8")
    start, end = (format_time(parse_time(time) + _DAY) for time in (day.start, day.end))
    return replace(day, traffic=path, start=start, end=end)


def main() -> None:
    arguments = parser_for(__doc__, ["swiss"]).parse_args()
    with open_bench(arguments) as bench:
        for day in chosen_days(arguments):
            today, other = (forecast_of(bench, day, arguments.folder / "tools", seed) for seed in (1, 2))
            first, second = (bench.schedule_of(day, label) for label in ("first", "second"))
            tomorrow = a_date_later(other, bench.out / "tomorrow.csv")
            measure([*SECTORD, "plan", *LEAD, *bench.inputs(today), "--out", first])
            measure([*SECTORD, "plan", *LEAD, *bench.inputs(tomorrow), "--out", second, "--previous", first])
            known, shapes = ([each["shape"] for each in sectors_in(path)] for path in (first, second))
            print(f"{day.name}: {sum(each in known for each in shapes)} of {len(shapes)} in known shapes")


if __name__ == "__main__":
    main()
