"""Seven days on a fast clock, with half a day's retention: memory, series and the database must level off.

python -m benchmarks.trials.week [--days 7] [--speed 2400] [--database sqlite|postgresql]
"""

import argparse
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from sqlalchemy import func, select, text

from benchmarks.trials.databases import KINDS, scratch_database
from benchmarks.trials.rig import RunningDaemon, report
from benchmarks.trials.scenes import small_traffic, start_small
from sectord.store.database import Database
from sectord.store.tables import metadata
from sectord.windows import DAY, HOUR, Window

_EVERY = 2 * HOUR
_SIZES = {
    "sqlite": "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
    "postgresql": "SELECT pg_database_size(current_database())",
}


def run(daemon: RunningDaemon, url: str, days: int) -> Iterator[dict[str, float]]:
    """Post a forecast and scrape the metrics every two hours, and take stock after each day."""
    start = daemon.now()
    daemon.wait_until_planned(daemon.post(small_traffic(Window(start, start + 2 * DAY), every=1)))
    due = daemon.now()
    for day in range(1, days + 1):
        series = []
        for _ in range(round(DAY / _EVERY)):
            due += _EVERY
            daemon.go_to(due)
            period = Window(due - HOUR, due + 8 * HOUR)
            daemon.post(small_traffic(period, every=1), period).raise_for_status()
            metrics = daemon.http.get("/metrics").raise_for_status().text
            series.append(sum(not line.startswith("#") for line in metrics.splitlines()))
        yield {"day": day, "most_series": max(series), **_measure_memory(daemon), **_measure_database(url)}


def _measure_memory(daemon: RunningDaemon) -> dict[str, float]:
    process = psutil.Process(daemon.pid)
    return {
        "daemon_mb": round(process.memory_info().rss / 1e6),
        "solver_mb": round(sum(child.memory_info().rss for child in process.children()) / 1e6),
        "open_files": process.num_fds(),
    }


def _measure_database(url: str) -> dict[str, float]:
    with closing(Database(url)) as database, database.reading() as connection:
        counts = (connection.scalar(select(func.count()).select_from(t)) or 0 for t in metadata.sorted_tables)
        size = connection.execute(text(_SIZES[connection.dialect.name])).scalar_one()
        return {"rows": sum(counts), "database_mb": round(size / 1e6, 2)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=7)
    parser.add_argument("--speed", type=float, default=2400)
    parser.add_argument("--database", choices=KINDS, default="sqlite")
    options = parser.parse_args()
    settings = {"service__retention_days": 0.5, "service__horizon_hours": 6}
    with (
        TemporaryDirectory() as folder,
        scratch_database(options.database, Path(folder)) as url,
        start_small(Path(folder), url, forked=False, speed=options.speed, **settings) as daemon,
    ):
        for figures in run(daemon, url, options.days):
            report(**figures)


if __name__ == "__main__":
    main()
