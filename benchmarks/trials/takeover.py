"""The planning daemon is killed, or stopped and later resumed: the other must take over, and alone publish.

python -m benchmarks.trials.takeover [--rounds 5]
"""

import argparse
import os
import random
import signal
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from itertools import count, groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from benchmarks.trials.databases import scratch_database
from benchmarks.trials.rig import RunningDaemon, report, wait_for
from benchmarks.trials.scenes import MORNING, renamed, small_traffic, start_small
from sectord.windows import HOUR, Window

_COMING = Window(MORNING - HOUR, MORNING + 4 * HOUR)
_numbers = count()


def run(start: Callable[[], RunningDaemon], rounds: int) -> dict[str, object]:
    """Each round has one stop and one kill. Times run from the signal."""
    chance = random.Random(0)
    leases: dict[str, list[float]] = {"SIGSTOP": [], "SIGKILL": []}
    plans: dict[str, list[float]] = {"SIGSTOP": [], "SIGKILL": []}
    with ExitStack() as stack:
        planner, standby = stack.enter_context(start()), stack.enter_context(start())
        expected = [_name(planner)]
        for how in [signal.SIGSTOP, signal.SIGKILL] * rounds:
            standby.wait_until_planned(_post_news(standby))
            # The signal finds the planner somewhere in a cycle.
            _post_news(planner)
            time.sleep(chance.uniform(0, 0.3))
            os.kill(planner.pid, how)
            began = time.monotonic()
            wait_for(partial(_is_planning, standby), "the takeover", 60)
            leases[how.name].append(round(time.monotonic() - began, 1))
            standby.wait_until_planned(_post_news(standby))
            plans[how.name].append(round(time.monotonic() - began, 1))
            expected.append(_name(standby))
            if how == signal.SIGSTOP:
                os.kill(planner.pid, signal.SIGCONT)
            planner, standby = standby, planner if how == signal.SIGSTOP else stack.enter_context(start())
            planner.wait_until_planned(_post_news(standby))
        publishers = [name for name, _ in groupby(revision["publisher"] for revision in planner.revisions())]
    return {
        "seconds_to_lease": leases,
        "seconds_to_plan": plans,
        "one_publisher_at_a_time": publishers == expected,
    }


def _post_news(daemon: RunningDaemon) -> httpx.Response:
    number = next(_numbers)
    return daemon.post(renamed(small_traffic(_COMING, every=1 + number % 2), f"-{number}"), _COMING)


def _is_planning(daemon: RunningDaemon) -> bool:
    return bool(daemon.get("status")["planning"])


def _name(daemon: RunningDaemon) -> str:
    return str(wait_for(lambda: daemon.events("started"), "the daemon's name")[0]["daemon"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    with TemporaryDirectory() as folder, scratch_database("postgresql", Path(folder)) as database:
        report(**run(partial(start_small, Path(folder), database, forked=False), parser.parse_args().rounds))


if __name__ == "__main__":
    main()
