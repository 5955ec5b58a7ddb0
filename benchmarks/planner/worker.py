"""`sectord plan` with a peer in the planner's place, or with a stopwatch."""

import argparse
import statistics
import time
from pathlib import Path

from sectord.airspace.read import read_airspace
from sectord.airspace.schedule_file import write_schedule
from sectord.settings.load import load_settings
from sectord.traffic.read import read_traffic
from sectord.windows import MINUTE, parse_time, windows_between


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("traffic", "--airspace", "--out", "--config"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--from", dest="start", type=parse_time)
    parser.add_argument("--to", dest="end", type=parse_time)
    parser.add_argument("--peer")
    parser.add_argument("--lead", type=float)
    parser.add_argument("--time", type=int, help="plan so many times, and print the median of the seconds")
    arguments = parser.parse_args()

    settings = load_settings(arguments.config)
    traffic = read_traffic(arguments.traffic, settings.input)
    airspace = read_airspace(arguments.airspace, settings.input)
    windows = windows_between(arguments.start, arguments.end, settings.planner.window_minutes)
    # Neither side is charged the time and memory of the other's imports.
    if arguments.peer:
        from benchmarks.planner.peers import plan_with_peer

        schedule = plan_with_peer(arguments.peer, traffic, airspace, windows, settings)
    else:
        from sectord.forecast.uncertainty import Uncertainty
        from sectord.planning.planner import plan_windows

        errors = (
            None
            if arguments.lead is None
            else Uncertainty(settings.uncertainty, lead=arguments.lead * MINUTE)
        )
        seconds = []
        for _ in range(arguments.time or 1):
            began = time.perf_counter()
            schedule = plan_windows(traffic, airspace, windows, settings, uncertainty=errors).schedule
            seconds.append(time.perf_counter() - began)
        print(statistics.median(seconds))
    write_schedule(arguments.out, schedule)


if __name__ == "__main__":
    main()
