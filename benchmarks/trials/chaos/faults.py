"""What can go wrong in an hour. Each leaves the coming hours covered by a forecast."""

import os
import random
import signal
import socket
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, ExitStack, suppress
from functools import partial

import httpx

from benchmarks.trials.chaos.bench import DEADLINE, Bench, as_file
from benchmarks.trials.chaos.centre import BLOCKS, WRONG_AIRSPACE, strip
from benchmarks.trials.chaos.promises import Sent, sectors_of
from benchmarks.trials.rig import RunningDaemon, query_of, wait_for
from sectord.airspace.features import write_area
from sectord.windows import HOUR, MINUTE, Window, format_time


def _first_tenth(sent: Sent, period: Window | None) -> Sent:
    return Sent(sent.issued, dict(list(sent.entries.items())[: len(sent.entries) // 10]), period)


def _counts(bench: Bench) -> list[int]:
    """The sectors of the hours that are planned."""
    return [len(sectors_of(bench.daemon, bench.hours(hour, hour + 1))) for hour in range(3)]


def _count_closed(bench: Bench, before: list[int]) -> int:
    return sum(now < was for now, was in zip(_counts(bench), before, strict=True))


def _cut_in_a_row(bench: Bench) -> None:
    bench.forecast()
    whole = bench.draw_up(bench.hours(0, 4))
    tenth = _first_tenth(whole, None)
    bench.send(tenth, as_file(whole)[: len(as_file(tenth)) + bench.chance.randint(1, 40)], whole.period)


def _cut_between_rows(bench: Bench) -> None:
    bench.forecast()
    bench.check()
    counts = _counts(bench)
    cut = bench.send(_first_tenth(whole := bench.draw_up(bench.hours(0, 4)), whole.period))
    bench.expect_alarm("flights_lost")
    bench.check()
    bench.counts["closed_on_doubt"] += _count_closed(bench, counts)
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


def _storm(places: Sequence[dict[str, object]], bench: Bench) -> None:
    """It begins and ends at any minute, and is withdrawn once it has been planned for."""
    bench.forecast()
    start, west = bench.now + MINUTE * bench.chance.randrange(90), bench.chance.uniform(0, 3)
    place = bench.chance.choice([{"area": write_area(strip(west, west + 1))}, *places])
    period = query_of(Window(start, start + MINUTE * bench.chance.randint(10, 150)))
    order = {"kind": "capacity", "share": bench.chance.uniform(0.1, 0.8), **period, **place}
    given = bench.daemon.http.post("/api/v1/orders", json=order).raise_for_status().json()
    bench.check()
    bench.daemon.http.delete(f"/api/v1/orders/{given['id']}").raise_for_status()


def _short_roster(bench: Bench) -> None:
    bench.forecast()
    bench.check()
    count, positions = _counts(bench)[0], bench.chance.randint(1, 2)
    is_ordered = any(o.kind == "positions" and bench.now in o.window for o in bench.promises.orders.values())
    bench.restart(positions=positions)
    bench.forecast()
    wait_for(bench.is_planned, "a plan for the short roster", 300)
    if count > positions and not is_ordered:
        bench.expect_alarm("order")
    # No pin above the roster can hold.
    bench.promises.checked_revision = bench.daemon.get("status")["revision"]
    bench.restart()
    bench.forecast()


def _block_lists(bench: Bench) -> None:
    """One for each block, and then one of them as a header alone. All are withdrawn again."""

    def send(block: str, flights: int) -> int:
        entries = (period.start + period.seconds * number / flights for number in range(flights))
        rows = (f"L{n},{format_time(at)},{format_time(at + MINUTE)}\n" for n, at in enumerate(entries))
        content, query = "flight_id,entry,exit\n" + "".join(rows), query_of(period) | {"block": block}
        reply = bench.daemon.http.post("/api/v1/forecasts", content=content, params=query)
        return int(reply.raise_for_status().json()["id"])

    bench.forecast()
    bench.check()
    period = bench.hours(0, 4)
    sent = [send(block, 100) for block in BLOCKS]
    bench.daemon.wait_until_idle()
    counts = _counts(bench)
    sent.append(send(bench.chance.choice(BLOCKS), 0))
    bench.expect_alarm("flights_lost")
    bench.daemon.wait_until_idle()
    bench.counts["closed_on_doubt"] += _count_closed(bench, counts)
    for forecast in reversed(sent):
        bench.daemon.http.delete(f"/api/v1/forecasts/{forecast}").raise_for_status()
    bench.forecast()


def outage(begin: Callable[[RunningDaemon], AbstractContextManager[object]], bench: Bench) -> None:
    bench.forecast()
    with begin(bench.daemon), suppress(httpx.HTTPStatusError):
        bench.forecast()
    wait_for(lambda: bench.daemon.http.get("/readyz").is_success, "the database", 120)
    bench.settle_doubts()
    bench.forecast()


def faults_for(has_file: bool) -> list[Callable[[Bench], None]]:
    of_forecasts = (
        _cut_in_a_row,
        _cut_between_rows,
        _another_day,
        _local_time,
        _surge,
        _old_forecast_withdrawn,
    )
    of_the_daemon = _stall, _kill, _wrong_airspace, _clock_set_back, _idle_connections
    if not has_file:
        return [*of_forecasts, *of_the_daemon, partial(_storm, [{}])]
    storm = partial(_storm, [{}, {"sector": "AB"}, {"blocks": ["B", "D"]}])
    return [*of_forecasts, *of_the_daemon, storm, _short_roster, _block_lists]
