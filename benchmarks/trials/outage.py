"""The database is gone or hangs for a while, or its disk is full: writes must get 503, and then work again.

python -m benchmarks.trials.outage [--seconds 60]
"""

import argparse
import resource
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.trials.databases import scratch_database
from benchmarks.trials.proxy import through_proxy
from benchmarks.trials.rig import RunningDaemon, report, wait_for
from benchmarks.trials.scenes import MORNING, renamed, small_traffic, start_small
from sectord.windows import HOUR, Window

_COMING = Window(MORNING - HOUR, MORNING + 4 * HOUR)


def cut_off(
    folder: Path, database: str, seconds: float, forked: bool = False, hang: bool = False
) -> dict[str, object]:
    with through_proxy(database) as (proxy, url), start_small(folder, url, forked=forked) as daemon:
        return _ride_out(daemon, proxy.frozen() if hang else proxy.cut_off(), seconds)


def fill_disk(folder: Path, database: str, seconds: float, forked: bool = False) -> dict[str, object]:
    with start_small(folder, database, forked=forked) as daemon:
        return _ride_out(daemon, disk_full(daemon), seconds)


@contextmanager
def disk_full(daemon: RunningDaemon) -> Iterator[None]:
    """With a limit of nothing on the size of its files, no write of the daemon succeeds, nor of its log."""
    usual = resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        yield
    finally:
        resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, usual)


def _ride_out(
    daemon: RunningDaemon, outage: AbstractContextManager[None], seconds: float
) -> dict[str, object]:
    daemon.wait_until_planned(daemon.post(small_traffic(_COMING), _COMING))
    schedule = daemon.get("schedule")
    news = renamed(small_traffic(_COMING, every=1), "-new")
    answers: dict[str, Counter[int]] = {
        route: Counter() for route in ("write", "readyz", "healthz", "schedule")
    }
    with outage:
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            answers["write"][daemon.post(news, _COMING).status_code] += 1
            answers["readyz"][daemon.http.get("/readyz").status_code] += 1
            answers["healthz"][daemon.http.get("/healthz").status_code] += 1
            answers["schedule"][daemon.http.get("/api/v1/schedule").status_code] += 1
            time.sleep(0.3)
    began = time.monotonic()
    wait_for(lambda: daemon.http.get("/readyz").is_success, "readiness", 60)
    ready = time.monotonic() - began
    untouched = daemon.get("schedule") == schedule and len(daemon.get("forecasts")) == 1
    daemon.wait_until_planned(daemon.post(news, _COMING))
    return {
        "answers": {route: dict(statuses) for route, statuses in answers.items()},
        "untouched": untouched,
        "seconds_to_ready": round(ready, 2),
        "seconds_to_plan": round(time.monotonic() - began, 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    trials: list[tuple[str, str, Callable[..., dict[str, object]]]] = [
        ("gone", "postgresql", cut_off),
        ("hung", "postgresql", partial(cut_off, hang=True)),
        ("full", "sqlite", fill_disk),
    ]
    for name, kind, trial in trials:
        with TemporaryDirectory() as folder, scratch_database(kind, Path(folder)) as database:
            report(trial=name, **trial(Path(folder), database, parser.parse_args().seconds))


if __name__ == "__main__":
    main()
