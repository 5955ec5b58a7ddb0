"""A week in which each hour brings forecasts, orders and a fault, drawn by lot. All of `broken` must be 0.

The trial sets the daemon's clock, so an hour lasts as long as its work. A seed fixes what is sent and
which faults come, but not the instant at which a kill lands.

python -m benchmarks.trials.chaos [--hours 168] [--seed 0] [--centre-file] [--database sqlite|postgresql]
"""

import argparse
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.trials.chaos.bench import Bench
from benchmarks.trials.chaos.faults import faults_for, outage
from benchmarks.trials.databases import KINDS, scratch_database
from benchmarks.trials.outage import disk_full
from benchmarks.trials.proxy import through_proxy
from benchmarks.trials.rig import report
from benchmarks.trials.scenes import MORNING
from sectord.windows import DAY, HOUR, Window

_BROKEN = (
    "lost",
    "overridden",
    "unmet",
    "alarms_missing",
    "overdue_unsaid",
    "pasts_changed",
    "closed_on_doubt",
    "cycles_failed",
    "tracebacks",
)

_BY_DESIGN = "is unavailable", "the lease has passed"
"""No cycle publishes while the database is gone, or once it has hung for too long."""


def run(folder: Path, database: str, hours: int, seed: int, has_file: bool) -> dict[str, Any]:
    faults = faults_for(has_file)
    with ExitStack() as stack:
        if database.startswith("sqlite"):
            faults.append(partial(outage, disk_full))
        else:
            proxy, database = stack.enter_context(through_proxy(database))
            faults.append(partial(outage, lambda _: proxy.cut_off()))
        bench = Bench(folder, database, seed, has_file)
        stack.callback(bench.close)
        bench.forecast()
        bench.check()
        # Like cards from a deck, so that even a short run has them all.
        deck = [
            fault for _ in range(0, hours, len(faults)) for fault in bench.chance.sample(faults, len(faults))
        ]
        for fault in deck[:hours]:
            bench.set_clock(bench.now + HOUR)
            fault(bench)
            bench.order()
            bench.check()
        counts = bench.counts
        counts["lost"] += bench.promises.count_lost(
            bench.daemon, Window(MORNING - DAY, bench.now + 2 * DAY), bench.now
        )
        counts["pasts_changed"] = bench.promises.count_changed_pasts(bench.daemon)
        lines = [line for log in folder.glob("daemon-*.log") for line in log.read_text().splitlines()]
        counts["tracebacks"] = sum("Traceback" in line for line in lines)
        failures = (line for line in lines if '"job": "cycle"' in line and "job_failed" in line)
        counts["cycles_failed"] = sum(not any(cause in line for cause in _BY_DESIGN) for line in failures)
        done = {name: counts[name] for name in ("forecasts", "orders", "overdue_said")}
        return {
            "hours": hours,
            **done,
            "revisions": bench.daemon.get("status")["revision"],
            "broken": {name: counts[name] for name in _BROKEN},
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=168)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--database", choices=KINDS)
    parser.add_argument("--centre-file", action="store_true", help="plan by a centre's file, and not freely")
    options = parser.parse_args()
    for kind in [options.database] if options.database else KINDS:
        with TemporaryDirectory() as folder, scratch_database(kind, Path(folder)) as database:
            report(
                database=kind, **run(Path(folder), database, options.hours, options.seed, options.centre_file)
            )


if __name__ == "__main__":
    main()
