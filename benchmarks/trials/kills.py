"""`kill -9` at random moments: no acknowledged forecast may be lost, and no partial configuration served.

python -m benchmarks.trials.kills [--kills 100] [--database sqlite|postgresql]
"""

import argparse
import csv
import os
import random
import signal
import threading
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx

from benchmarks.trials.databases import KINDS, scratch_database
from benchmarks.trials.rig import RunningDaemon, query_of, report
from benchmarks.trials.scenes import MORNING, renamed, small_traffic, start_small
from sectord.airspace.faults import find_faults
from sectord.airspace.schedule_file import schedule_from_geojson
from sectord.forecast.demo import demo_airspace
from sectord.windows import DAY, HOUR, Window

_COMING = Window(MORNING - HOUR, MORNING + 3 * HOUR)
# Each of these adds flights of its own, beyond the horizon, so that none can hide the loss of another.
_TOMORROW = small_traffic(Window(MORNING + DAY, MORNING + DAY + 1), every=4)


@dataclass
class Witness:
    """Keeps a daemon busy, and remembers what it promised and served."""

    numbers: "count[int]" = field(default_factory=count)
    acknowledged: set[int] = field(default_factory=set)
    schedules: set[str] = field(default_factory=set)
    unsound: int = 0

    def work(self, daemon: RunningDaemon) -> None:
        for number in self.numbers:
            daemon.post(renamed(_TOMORROW, f"-{number}")).raise_for_status()
            self.acknowledged.add(number)
            if number % 4 == 0:
                daemon.post(small_traffic(_COMING, every=1 + number % 3), _COMING).raise_for_status()
            self.read(daemon)

    def read(self, daemon: RunningDaemon) -> None:
        reply = daemon.http.get("/api/v1/schedule").raise_for_status()
        if reply.text not in self.schedules:
            self.schedules.add(reply.text)
            self.unsound += not is_sound(reply.json())


def is_sound(document: Any) -> bool:
    schedule = schedule_from_geojson(document) if document["features"] else ()
    whole = not any(find_faults(configuration.sectors, demo_airspace()) for configuration in schedule)
    return whole and all(a.window.end == b.window.start for a, b in pairwise(schedule))


def run(folder: Path, database: str, kills: int, longest_life: float = 2.0) -> dict[str, int]:
    witness, chance = Witness(), random.Random(0)
    for _ in range(kills):
        # The next daemon has to wait for the lease, and that wait is part of its life.
        with start_small(folder, database, service__lease_seconds=1) as daemon:
            killer = threading.Timer(chance.uniform(0, longest_life), os.kill, [daemon.pid, signal.SIGKILL])
            killer.start()
            with suppress(httpx.TransportError):
                witness.work(daemon)
            killer.join()
    with start_small(folder, database, service__lease_seconds=1) as daemon:
        daemon.wait_until_planned(daemon.post(renamed(small_traffic(_COMING), "-last"), _COMING))
        witness.read(daemon)
        stored = _count_stored(daemon)
        revisions = daemon.revisions()
        return {
            "kills": kills,
            "acknowledged": len(witness.acknowledged),
            "lost": len(witness.acknowledged - stored.keys()),
            "half_stored": sum(points != len(_TOMORROW.time) for points in stored.values()),
            "schedules_seen": len(witness.schedules),
            "unsound_schedules": witness.unsound,
            "revisions": len(revisions),
            "unsound_revisions": sum(
                not is_sound(daemon.get("schedule", revision=r["id"])) for r in revisions
            ),
        }


def _count_stored(daemon: RunningDaemon) -> Counter[int]:
    """The points that are there of each numbered forecast."""
    reply = daemon.http.get(
        "/api/v1/traffic", params=query_of(Window(_COMING.end + 6 * HOUR, MORNING + 2 * DAY))
    )
    return Counter(int(row["flight_id"].split("-")[1]) for row in csv.DictReader(reply.text.splitlines()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--database", choices=KINDS)
    options = parser.parse_args()
    for kind in [options.database] if options.database else KINDS:
        with TemporaryDirectory() as folder, scratch_database(kind, Path(folder)) as database:
            report(database=kind, **run(Path(folder), database, options.kills))


if __name__ == "__main__":
    main()
