"""RKL, RKL with the CP loop, exact CP and the default method, warm and cold, as Markdown.

    python -m benchmarks.solver ../shared [--graphs small airways] [--seed 1]

Every plan is fluid, and is scored on the traffic that it was made for.
"""

import argparse
import time
import warnings
from collections.abc import Sequence
from pathlib import Path
from statistics import mean, stdev
from typing import Any, NamedTuple

import sectord
from benchmarks.solver.networks import PERIOD, Size, network_of
from sectord.airspace.volumes import Airspace
from sectord.traffic.flights import Traffic
from sectord.windows import format_time

RKL, LOOP = "RKL", "RKL and the CP loop"
METHODS: dict[str, dict[str, Any]] = {
    RKL: {"method": "rkl"},
    LOOP: {"method": "rkl-cp"},
    "exact CP": {"method": "rkl", "exact": True},
    "default": {},
}
GENERATED = {
    "small": Size(beacons=25, sectors=3, networks=3),
    "large": Size(beacons=100, sectors=5, networks=1),
}
REAL = {"airways": "Airways", "blocks": "Bordeaux's blocks"}
COLUMNS = "Price", "Sector-hours", "Handoffs", "Violations", "Missed", "Proved", "Seconds"

_ROUTES = {"kind": "routes", "flat": True}
_HOURS = {"start": "2018-01-01T06:00Z", "end": "2018-01-01T22:00Z"}


class Case(NamedTuple):
    traffic: Traffic
    airspace: Airspace
    graph: dict[str, Any]
    arguments: dict[str, Any]


class Run(NamedTuple):
    windows: list[dict[str, Any]]
    seconds: float

    def figures(self) -> list[float]:
        """In the order of `COLUMNS`. Each window lasts an hour."""
        sums = [
            sum(each[key] for each in self.windows) for key in ("price", "sectors", "handoffs", "violations")
        ]
        missed = sum(bool(each["misses"] or each["faults"]) for each in self.windows)
        return [*sums, missed, sum(each["optimal"] for each in self.windows), self.seconds]


def cases_of(name: str, folder: Path, seed: int) -> list[Case]:
    if size := GENERATED.get(name):
        arguments = {
            "start": format_time(PERIOD.start),
            "end": format_time(PERIOD.end),
            "sectors": size.sectors,
        }
        return [Case(*network_of(size, seed + n), _ROUTES, arguments) for n in range(size.networks)]
    is_routed = name == "airways"
    graph = _ROUTES if is_routed else {"blocks": folder / "airspaces/bordeaux-blocks.geojson"}
    traffic = sectord.read_traffic(folder / f"data/{'routed' if is_routed else 'europe'}-2018-01-01.csv.gz")
    airspace = sectord.read_airspace(folder / "airspaces/bordeaux.geojson", sectord.Settings(graph=graph))
    return [Case(traffic, airspace, graph, _HOURS)]


def run(cases: Sequence[Case], method: str, cold: bool, **planner: float) -> Run:
    began, windows = time.perf_counter(), []
    for case in cases:
        settings = sectord.Settings(graph=case.graph | METHODS[method], planner={"fluid": True, **planner})
        windows += sectord.plan(case.traffic, case.airspace, settings, cold=cold, **case.arguments).windows
    return Run(windows, time.perf_counter() - began)


def gain_of_the_loop(alone: Run, looped: Run) -> str:
    gains = [one["price"] - other["price"] for one, other in zip(alone.windows, looped.windows, strict=True)]
    error = stdev(gains) / len(gains) ** 0.5
    return f"{mean(gains):.1f} a window, with a standard error of {error:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds data/ and airspaces/")
    parser.add_argument("--graphs", nargs="+", choices=[*GENERATED, *REAL], default=[*GENERATED, *REAL])
    parser.add_argument("--seed", type=int, default=1)
    given, gains = parser.parse_args(), []
    warnings.simplefilter("ignore")  # of the reference data's bad points
    for method in METHODS:  # compiling is not timed
        run(cases_of("small", given.folder, 0)[:1], method, False, effort=0.05)
    print(f"| Graph | Method | {' | '.join(COLUMNS)} |\n|---|---|{'--:|' * len(COLUMNS)}")
    for name in given.graphs:
        cases, warm = cases_of(name, given.folder, given.seed), {}
        label = REAL.get(name) or f"{GENERATED[name].beacons} beacons"
        for method in METHODS:
            warm[method], cold = (run(cases, method, each, seed=given.seed) for each in (False, True))
            pairs = zip(warm[method].figures(), cold.figures(), strict=True)
            cells = " | ".join(f"{one:,.0f} / {other:,.0f}" for one, other in pairs)
            print(f"| {label * (method == RKL)} | {method} | {cells} |", flush=True)
        gains.append(f"{label}: warm, the loop gains {gain_of_the_loop(warm[RKL], warm[LOOP])}.")
    print("", *gains, sep="\n")


if __name__ == "__main__":
    main()
