"""What the trials run on: a small made-up centre, or the reference days."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.trials.rig import RunningDaemon
from sectord.airspace.read import airspace_to_geojson
from sectord.airspace.volumes import Airspace
from sectord.forecast.demo import demo_airspace, demo_traffic
from sectord.traffic.flights import Flight, Traffic
from sectord.windows import DAY, Window, format_time, parse_time

MORNING = parse_time("2024-06-01T07:30:00Z")
SWISS_HOURS = Window(parse_time("2018-08-01T05:00:00Z"), parse_time("2018-08-01T22:00:00Z"))


def start_small(
    folder: Path,
    database: str,
    *,
    forked: bool = True,
    speed: float = 1,
    airspace: Airspace | None = None,
    **settings: object,
) -> RunningDaemon:
    """A daemon, by default for the demo's airspace, from `MORNING` on, that spends little on each plan."""
    path = folder / "airspace.geojson"
    path.write_text(json.dumps(airspace_to_geojson(airspace or demo_airspace())))
    arguments = ["serve", "--airspace", path, "--database", database]
    replay = ["--start-at", format_time(MORNING), "--speed", speed]
    cheap: dict[str, object] = {"planner__effort": 0.01, "service__horizon_hours": 2}
    return RunningDaemon([*arguments, *replay], folder, forked=forked, **cheap | settings)


def small_traffic(period: Window, every: int = 2, first: int = 0) -> Traffic:
    """Every so-manieth flight of the demo's days."""

    def flights() -> Iterator[Flight]:
        for day in range(int(period.start // DAY) - 1, int(period.end // DAY) + 2):
            whole = _demo_day(day)
            yield from whole.select(np.arange(first, len(whole), every)).during(period.start, period.end)

    return Traffic.of(flights())


def renamed(traffic: Traffic, suffix: str) -> Traffic:
    return replace(traffic, ids=tuple(name + suffix for name in traffic.ids))


@cache
def _demo_day(number: int) -> Traffic:
    return demo_traffic(number * DAY)


@dataclass(frozen=True)
class Reference:
    """The folder with the reference days."""

    folder: Path

    def traffic(self, name: str) -> Path:
        return next((self.folder / "data").glob(f"{name}-*.csv.gz"))

    def airspace(self, name: str) -> Path:
        return self.folder / "airspaces" / f"{name}.geojson"

    def start_swiss(self, folder: Path, at: float, speed: float = 1, **settings: object) -> RunningDaemon:
        """The real command with the default settings, on the SQLite file in a folder."""
        arguments = [
            "serve",
            "--airspace",
            self.airspace("swiss"),
            "--database",
            f"sqlite:///{folder}/swiss.db",
        ]
        replay = ["--start-at", format_time(at), "--speed", speed]
        return RunningDaemon([*arguments, *replay], folder, forked=False, **settings)
