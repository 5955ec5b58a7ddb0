"""Time the planner beside an earlier release, METIS and KaHIP, and hold it to its targets.

    python -m benchmarks.planner.speed ../shared --release VENV/bin/sectord [--rows swiss first-run]

It needs Linux, two cores and a quiet machine. The daemon is timed by `benchmarks.trials.response`.
"""

import argparse
import os
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import nan
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.planner.bench import (
    SECTORD,
    WORKER,
    Bench,
    Figures,
    measure,
    open_bench,
    other_install,
    print_table,
)
from benchmarks.planner.copies import blurred_copies
from benchmarks.planner.days import Day, reference_day
from benchmarks.planner.unseen import LEAD, forecast_of

_COLUMNS = (
    "seconds",
    "MiB",
    "sector_hours",
    "overloaded",
    "below_floor",
    "handoffs",
    "violations",
    "shapes",
    "faults",
)
_PEERS = "METIS", "KaHIP"
_TWO_SWISS_HOURS = 9, 11
_BUSIEST_MAASTRICHT_HOUR = 20, 21
_TIMINGS = 5
_DEADLINE = "--deadline", "20"

Command = Sequence[str]
Targets = Iterator[tuple[str, float, float]]
"""What is measured, its value, and the most that it may be. A run that did not finish has NaN for all."""


@dataclass
class Contest:
    bench: Bench
    options: argparse.Namespace
    seconds: dict[str, float] = field(default_factory=dict)
    """What our plan of each day took."""

    def day(self, name: str, hours: Sequence[int] | None = None) -> Day:
        return reference_day(self.options.folder, name, hours)

    def forecast(self, day: Day) -> Day:
        return forecast_of(self.bench, day, self.options.folder / "tools", self.options.seed)

    def planners(self, day: Day, lead: Command = ()) -> dict[str, Command]:
        """Only ours gets the lead, since the first release has no such flag."""
        ours = {"ours": (*SECTORD, "plan", *lead)}
        if day.name == "france" and not self.options.release_on_france:
            return ours
        return ours | {"release": (*other_install(self.options.release), "plan")}

    def compare(self, title: str, day: Day, given: Day, commands: dict[str, Command]) -> dict[str, Figures]:
        """Have each command plan what is given, score that on the day, and print a table."""
        results: dict[str, Figures] = {}

        def rows() -> Iterator[tuple[str, Figures]]:
            for label, command in commands.items():
                schedule = self.bench.schedule_of(replace(day, name=title), label)
                is_patient = label not in _PEERS and _DEADLINE[0] not in command
                limit = self.options.patience if is_patient else self.options.limit
                try:
                    cost = measure([*command, *self.bench.inputs(given), "--out", schedule], limit)
                except TimeoutError as error:
                    results[label] = dict.fromkeys(_COLUMNS, nan)
                    yield f"{label}: {error}", {}
                else:
                    results[label] = self.bench.score(day, schedule, None) | cost
                    yield label, results[label]

        print_table(title, rows(), _COLUMNS)
        return results

    def plan_day(self, name: str) -> dict[str, Figures]:
        day = self.day(name)
        peers = {peer: (*WORKER, "--peer", peer) for peer in self.options.peers}
        results = self.compare(name, day, self.forecast(day), self.planners(day, LEAD) | peers)
        self.seconds[name] = results["ours"]["seconds"]
        return results

    def warm_up(self) -> None:
        """Have both compile, as a user's first run does for good."""
        day = self.day("swiss", _TWO_SWISS_HOURS)
        for command in self.planners(day, LEAD).values():
            measure([*command, *self.bench.inputs(day), "--out", os.devnull, "--effort", "0.1"])


def whole_day(name: str, contest: Contest) -> Targets:
    results = contest.plan_day(name)
    yield "seconds, against the release's", results["ours"]["seconds"], results["release"]["seconds"]


def france(contest: Contest) -> Targets:
    if "bordeaux" not in contest.seconds:
        contest.plan_day("bordeaux")
    ours = contest.plan_day("france")["ours"]
    yield "seconds, against ten times our Bordeaux", ours["seconds"], 10 * contest.seconds["bordeaux"]
    yield from _at_most(ours, MiB=2048, faults=0, sector_hours=400)
    yield "overloaded per sector-hour", ours["overloaded"] / ours["sector_hours"], 0.08
    yield "shapes per sector-hour", ours["shapes"] / ours["sector_hours"], 0.55


def cores(contest: Contest) -> Targets:
    day = contest.day("maastricht", _BUSIEST_MAASTRICHT_HOUR)
    first, second, *_ = sorted(os.sched_getaffinity(0))
    commands: dict[str, Command] = {
        f"{name} on {count}": ("taskset", "--cpu-list", cpus, *command)
        for name, command in contest.planners(day, LEAD).items()
        for count, cpus in (("one", f"{first}"), ("two", f"{first},{second}"))
    }
    results = contest.compare("cores", day, contest.forecast(day), commands)
    share = results["ours on two"]["seconds"] / results["ours on one"]["seconds"]
    yield "the whole command, on two cores over on one", share, 0.65
    planning = (
        *WORKER,
        "--time",
        str(_TIMINGS),
        *LEAD,
        *map(str, contest.bench.inputs(contest.forecast(day))),
    )
    one, two = (
        float(subprocess.check_output(["taskset", "--cpu-list", cpus, *planning, "--out", os.devnull]))
        for cpus in (f"{first}", f"{first},{second}")
    )
    print(f"\nPlanning alone, the median of {_TIMINGS}: {one:.2f} s on one core, and {two:.2f} s on two.")
    yield "planning alone, on two cores over on one", two / one, 0.65


def first_run(contest: Contest) -> Targets:
    day = contest.day("swiss", _TWO_SWISS_HOURS)
    with TemporaryDirectory() as empty:
        commands: dict[str, Command] = {
            name: ("env", f"NUMBA_CACHE_DIR={empty}/{name}", *command)
            for name, command in contest.planners(day, LEAD).items()
        }
        results = contest.compare("first-run", day, contest.forecast(day), commands)
    yield "seconds, against half the release's", results["ours"]["seconds"], results["release"]["seconds"] / 2


def deadline_britain(contest: Contest) -> Targets:
    hour = contest.day("france", (11, 12))
    day = replace(hour, name="britain", airspace=hour.airspace.with_stem("britain-from-the-ground"))
    yield from _at_most(_hurry(contest, day), seconds=30, faults=0, below_floor=0)


def deadline_france(contest: Contest) -> Targets:
    ours = _hurry(contest, contest.day("france"))
    yield from _at_most(ours, seconds=30, faults=0, below_floor=0, sector_hours=450)
    yield "overloaded per sector-hour", ours["overloaded"] / ours["sector_hours"], 0.1


def deadline_copies(contest: Contest) -> Targets:
    hours = contest.day("swiss", _TWO_SWISS_HOURS)
    day = blurred_copies(hours, 10, contest.options.folder / "tools", contest.bench.out)
    yield from _at_most(_hurry(contest, replace(day, name="copies")), seconds=30, faults=0)


def _hurry(contest: Contest, day: Day) -> Figures:
    commands: dict[str, Command] = {name: (*plan, *_DEADLINE) for name, plan in contest.planners(day).items()}
    return contest.compare(f"deadline-{day.name}", day, day, commands)["ours"]


def _at_most(figures: Figures, **limits: float) -> Targets:
    return ((key, figures[key], most) for key, most in limits.items())


ROWS: dict[str, Callable[[Contest], Targets]] = {
    **{name: partial(whole_day, name) for name in ("swiss", "bordeaux", "maastricht")},
    **{
        row.__name__.replace("_", "-"): row
        for row in (france, cores, first_run, deadline_britain, deadline_france, deadline_copies)
    },
}


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds data/, airspaces/ and tools/")
    parser.add_argument(
        "--release", type=Path, required=True, metavar="SECTORD", help="the release's command"
    )
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=[*ROWS])
    parser.add_argument(
        "--peers", nargs="*", choices=_PEERS, default=_PEERS, help="for whole days; may be none"
    )
    parser.add_argument(
        "--release-on-france", action="store_true", help="that takes a quarter of an hour more"
    )
    parser.add_argument(
        "--limit", type=float, default=120, help="seconds for a peer, or a run with a deadline"
    )
    parser.add_argument("--patience", type=float, default=1800, help="seconds for any other run")
    parser.add_argument("--seed", type=int, default=1, help="of the forecast")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the schedules here")
    parser.set_defaults(config=None)
    options = parser.parse_args()
    for path in (
        options.release,
        *(options.folder / "tools" / name for name in ("forecast.py", "referee.py")),
    ):
        if not path.is_file():
            parser.error(f"{path}: there is no such file")
    return options


def main() -> None:
    options = _parse_options()
    with open_bench(options) as bench:
        contest = Contest(bench, options)
        contest.warm_up()
        targets = [(row, *target) for row in ROWS if row in options.rows for target in ROWS[row](contest)]
    print("\n| Row | Target | Measured | At most | Met |\n|---|---|--:|--:|---|")
    for row, words, value, most in targets:
        print(
            f"| {row} | {words} | {round(value, 3):g} | {most:g} | {'yes' if value <= most else '**no**'} |"
        )


if __name__ == "__main__":
    main()
