"""What can go wrong in an hour. Each leaves the coming hours covered by a forecast."""

import os
import random
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, suppress

import httpx

from benchmarks.trials.chaos.bench import DEADLINE, WRONG_AIRSPACE, Bench, as_file
from benchmarks.trials.chaos.promises import Sent
from benchmarks.trials.rig import RunningDaemon, wait_for
from sectord.windows import HOUR, Window


def _first_tenth(sent: Sent, period: Window | None) -> Sent:
    return Sent(sent.issued, dict(list(sent.entries.items())[: len(sent.entries) // 10]), period)


def _cut_in_a_row(bench: Bench) -> None:
    bench.forecast()
    whole = bench.draw_up(bench.hours(0, 4))
    tenth = _first_tenth(whole, None)
    bench.send(tenth, as_file(whole)[: len(as_file(tenth)) + bench.chance.randint(1, 40)], whole.period)


def _cut_between_rows(bench: Bench) -> None:
    bench.forecast()
    cut = bench.send(_first_tenth(whole := bench.draw_up(bench.hours(0, 4)), whole.period))
    bench.expect_alarm("flights_lost")
    bench.check()
    bench.withdraw(cut)


def _another_day(bench: Bench) -> None:
    bench.send(bench.draw_up(bench.hours(24, 26)))
    bench.expect_alarm("stale")
    bench.forecast()


def _local_time(bench: Bench) -> None:
    sent = bench.draw_up(bench.hours(0, 4))
    ahead = bench.send(Sent(sent.issued + 2 * HOUR, sent.entries, sent.period))
    bench.expect_alarm("issued_ahead")
    bench.send(bench.draw_up(bench.hours(0, 4)))
    bench.expect_alarm("outranked")
    bench.check()
    bench.withdraw(ahead)


def _surge(bench: Bench) -> None:
    bench.forecast(per_hour=200)
    bench.order()
    bench.forecast()


def _old_forecast_withdrawn(bench: Bench) -> None:
    bench.forecast()
    bench.check()
    bench.withdraw(bench.chance.choice(sorted(bench.promises.forecasts)[-3:]))


def _stall(bench: Bench) -> None:
    """For longer than the deadline, and at times for so long that the lease is given up."""
    with bench.controls.stalled():
        bench.forecast()
        until = time.monotonic() + DEADLINE * bench.chance.uniform(1.3, 3.2)
        bench.order()
        wait_for(lambda: bench.is_planned() or time.monotonic() > until, "the stall's end")
        bench.is_planned()


def _kill(bench: Bench) -> None:
    killer = threading.Timer(bench.chance.uniform(0, 0.8), os.kill, [bench.daemon.pid, signal.SIGKILL])
    # How much is sent before the kill differs from run to run, and must not shift the lots that follow.
    lots = bench.chance
    bench.chance = random.Random(lots.random())
    killer.start()
    with suppress(httpx.TransportError):
        while True:
            bench.forecast()
            bench.order()
    killer.join()
    bench.chance = lots
    bench.restart()
    bench.settle_doubts()
    bench.forecast()


def _wrong_airspace(bench: Bench) -> None:
    bench.forecast()
    bench.check()
    bench.restart(WRONG_AIRSPACE)
    wait_for(lambda: bench.daemon.events("published"), "a plan for the wrong airspace")
    bench.daemon.wait_until_idle()
    if any(o.kind == "lock" and o.window.end > bench.now for o in bench.promises.orders.values()):
        bench.expect_alarm("lock")
    # No lock can hold there.
    bench.promises.checked_revision = bench.daemon.get("status")["revision"]
    bench.restart()
    bench.forecast()


def _clock_set_back(bench: Bench) -> None:
    bench.forecast()
    bench.set_clock(bench.now - HOUR)
    bench.send(bench.draw_up(bench.hours(0, 4)))
    wait_for(bench.is_planned, "a plan on the earlier clock", 300)
    bench.set_clock(bench.now + HOUR)
    bench.forecast()


def _idle_connections(bench: Bench) -> None:
    with ExitStack() as idle:
        for _ in range(300):
            idle.enter_context(socket.create_connection(("127.0.0.1", bench.daemon.http.base_url.port or 0)))
        bench.forecast()


def outage(begin: Callable[[RunningDaemon], AbstractContextManager[object]], bench: Bench) -> None:
    bench.forecast()
    with begin(bench.daemon), suppress(httpx.HTTPStatusError):
        bench.forecast()
    wait_for(lambda: bench.daemon.http.get("/readyz").is_success, "the database", 120)
    bench.settle_doubts()
    bench.forecast()


FAULTS: tuple[Callable[[Bench], None], ...] = (
    *(_cut_in_a_row, _cut_between_rows, _another_day, _local_time, _surge, _old_forecast_withdrawn),
    *(_stall, _kill, _wrong_airspace, _clock_set_back, _idle_connections),
)
