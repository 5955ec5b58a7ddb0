"""How soon the daemon answers: with a new plan after an overload, to 20 readers, and to a large forecast.

python -m benchmarks.trials.response DATA_FOLDER [--rows swiss france] [--release SECTORD]
"""

import argparse
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks.planner.bench import SECTORD, other_install
from benchmarks.trials.databases import KINDS, scratch_database
from benchmarks.trials.rig import RunningDaemon, query_of, report, wait_for
from benchmarks.trials.scenes import SWISS_HOURS, Reference, renamed
from sectord.service.cycle.changes import FIRST_PLAN
from sectord.traffic.flights import Traffic
from sectord.traffic.read import read_traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, MINUTE, Window, format_time, parse_time

_SWISS, _FRENCH = (
    Window(start, start + HOUR) for start in map(parse_time, ("2018-08-01T09:00Z", "2018-01-01T11:00Z"))
)
OVERLOADS = {
    "swiss": ("swiss", "swiss", _SWISS, _SWISS),
    "swiss-all-day": ("swiss", "swiss", _SWISS, SWISS_HOURS),
    "france": ("france", "europe", _FRENCH, _FRENCH),
}
"""The airspace, the traffic, the next open window, and the period of the surge."""


def with_surge(traffic: Traffic, period: Window) -> Traffic:
    """Every other flight of a period flies twice: again four minutes later, and a level higher."""
    due = traffic.during(period.start, period.end)
    extra = renamed(due.select(np.arange(0, len(due), 2)), "X")
    return Traffic.of(
        [*traffic, *replace(extra, time=extra.time + 4 * MINUTE, altitude=extra.altitude + 1000)]
    )


def overload(daemon: RunningDaemon, forecast: Traffic, window: Window) -> dict[str, object]:
    """From sending a forecast until the window's new loads, and then its new sectors, are served."""

    def served() -> list[dict[str, Any]]:
        return list(daemon.get("schedule", **query_of(window))["features"])

    def shapes() -> list[object]:
        return [
            (each["geometry"], each["properties"]["lower"], each["properties"]["upper"]) for each in served()
        ]

    def loads() -> dict[str, float]:
        return {each["properties"]["sector"]: each["properties"]["load"] for each in served()}

    before, old_shapes, content = loads(), shapes(), traffic_to_csv(forecast).encode()
    began = time.monotonic()
    receipt = daemon.post(content).raise_for_status()
    wait_for(lambda: loads() != before, "the new loads")
    scored = round(time.monotonic() - began, 2)
    wait_for(lambda: shapes() != old_shapes, "a new plan")
    seconds = round(time.monotonic() - began, 2)
    daemon.wait_until_planned(receipt)
    return {
        "seconds_to_loads": scored,
        "seconds": seconds,
        "sectors": [len(before), len(loads())],
        "peak_load": max(loads().values()),
    }


def read_during(daemon: RunningDaemon, work: Callable[[], object], clients: int = 20) -> dict[str, float]:
    """Each client asks for the whole schedule again as soon as it has it."""
    done = threading.Event()

    def read() -> list[tuple[float, int]]:
        connection = HTTPConnection(daemon.url.removeprefix("http://"))
        answers: list[tuple[float, int]] = []
        while not (done.is_set() and answers):
            began = time.perf_counter()
            connection.request("GET", "/api/v1/schedule")
            reply = connection.getresponse()
            reply.read()
            answers.append((1000 * (time.perf_counter() - began), reply.status))
        connection.close()
        return answers

    with ThreadPoolExecutor(clients) as pool:
        readers = [pool.submit(read) for _ in range(clients)]
        try:
            work()
        finally:
            done.set()
    milliseconds, statuses = np.array([answer for reader in readers for answer in reader.result()]).T
    median, p99, worst = np.percentile(milliseconds, [50, 99, 100]).round().tolist()
    return {
        "answers": len(statuses),
        "errors": int((statuses != 200).sum()),
        "median_ms": median,
        "p99_ms": p99,
        "worst_ms": worst,
    }


def post_europe(reference: Reference, folder: Path, database: str, forked: bool = False) -> dict[str, float]:
    arguments = ["serve", "--airspace", reference.airspace("france"), "--database", database]
    with RunningDaemon([*arguments, "--start-at", "2017-12-31T12:00:00Z"], folder, forked=forked) as daemon:
        content = reference.traffic("europe").read_bytes()
        began = time.monotonic()
        receipt = daemon.post(content).raise_for_status().json()
        return {"flights": receipt["flights"], "seconds": round(time.monotonic() - began, 1)}


def _replan_all(daemon: RunningDaemon, forecast: bytes) -> None:
    def is_done() -> bool:
        time.sleep(0.2)
        return bool(daemon.get("schedule")["features"][-1]["properties"]["change"] != FIRST_PLAN)

    daemon.post(forecast).raise_for_status()
    wait_for(is_done, "the last window's new plan")


def time_overload(reference: Reference, scene: str, program: Sequence[str]) -> dict[str, object]:
    airspace, day, window, period = OVERLOADS[scene]
    traffic = read_traffic(reference.traffic(day))
    with TemporaryDirectory() as folder:
        arguments = [
            "serve",
            "--airspace",
            reference.airspace(airspace),
            "--database",
            f"sqlite:///{folder}/day.db",
        ]
        replay = ["--start-at", format_time(window.start - HOUR / 2)]
        with RunningDaemon([*arguments, *replay], Path(folder), program=program) as daemon:
            daemon.wait_until_planned(daemon.post(traffic))
            return overload(daemon, with_surge(traffic, period), window)


def time_readers(reference: Reference) -> dict[str, float]:
    traffic = read_traffic(reference.traffic("swiss"))
    with (
        TemporaryDirectory() as folder,
        reference.start_swiss(Path(folder), _SWISS.start - HOUR / 2) as daemon,
    ):
        daemon.wait_until_planned(daemon.post(traffic))
        surge = traffic_to_csv(with_surge(traffic, SWISS_HOURS)).encode()
        return read_during(daemon, lambda: _replan_all(daemon, surge))


def main() -> None:
    rows = [*OVERLOADS, "readers", "europe"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rows", nargs="+", choices=rows, default=rows)
    parser.add_argument("--release", type=Path, metavar="SECTORD", help="overload this install's daemon too")
    options = parser.parse_args()
    reference = Reference(options.data)
    programs = {"ours": SECTORD, **({"release": other_install(options.release)} if options.release else {})}
    for scene in (row for row in options.rows if row in OVERLOADS):
        for name, program in programs.items():
            report(overloaded=scene, daemon=name, **time_overload(reference, scene, program))
    if "readers" in options.rows:
        report(readers=20, **time_readers(reference))
    for kind in KINDS if "europe" in options.rows else ():
        with TemporaryDirectory() as folder, scratch_database(kind, Path(folder)) as database:
            report(europe_into=kind, **post_europe(reference, Path(folder), database))


if __name__ == "__main__":
    main()
