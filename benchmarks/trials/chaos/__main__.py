"""A week in which each hour brings forecasts, orders and a fault, drawn by lot. All of `broken` must be 0.

The trial sets the daemon's clock, so an hour lasts as long as its work. A seed fixes what is sent and
which faults come, but not the instant at which a kill lands.

python -m benchmarks.trials.chaos [--hours 168] [--seed 0] [--database sqlite|postgresql]
"""

import argparse
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.trials.chaos.bench import Bench
from benchmarks.trials.chaos.faults import FAULTS, outage
from benchmarks.trials.databases import KINDS, scratch_database
from benchmarks.trials.outage import disk_full
from benchmarks.trials.proxy import through_proxy
from benchmarks.trials.rig import report
from benchmarks.trials.scenes import MORNING
from sectord.windows import DAY, HOUR, Window

_BROKEN = ("lost", "overridden", "unmet", "alarms_missing", "overdue_unsaid", "pasts_changed", "tracebacks")


def run(folder: Path, database: str, hours: int, seed: int) -> dict[str, Any]:
    faults = list(FAULTS)
    with ExitStack() as stack:
        if database.startswith("sqlite"):
            faults.append(partial(outage, disk_full))
        else:
            proxy, database = stack.enter_context(through_proxy(database))
            faults.append(partial(outage, lambda _: proxy.cut_off()))
        bench = Bench(folder, database, seed)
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
        counts["tracebacks"] = sum(log.read_text().count("Traceback") for log in folder.glob("daemon-*.log"))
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
    options = parser.parse_args()
    for kind in [options.database] if options.database else KINDS:
        with TemporaryDirectory() as folder, scratch_database(kind, Path(folder)) as database:
            report(database=kind, **run(Path(folder), database, options.hours, options.seed))


if __name__ == "__main__":
    main()
