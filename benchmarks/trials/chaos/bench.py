"""A daemon on a clock that the trial sets, all who send it something, and the tally of broken promises."""

import random
import signal
import time
from collections import Counter
from functools import partial
from pathlib import Path

import httpx
import numpy as np

from benchmarks.trials.chaos.centre import AIRSPACE, BLOCKS, sectors_of, write_centre
from benchmarks.trials.chaos.promises import Given, Promises, Sent
from benchmarks.trials.controls import Controls
from benchmarks.trials.rig import query_of, wait_for
from benchmarks.trials.scenes import MORNING, start_small
from sectord.airspace.schedule import Configuration, Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.airspace.volumes import Airspace
from sectord.traffic.flights import Flight, Traffic
from sectord.traffic.write import traffic_to_csv
from sectord.windows import HOUR, MINUTE, Window

DEADLINE = 2.0
_SETTINGS = {
    "service__deadline_seconds": DEADLINE,
    "service__lease_seconds": 1,
    "service__stale_minutes": 45,
    "limits__max_sectors": 4,
}


class Bench:
    def __init__(self, folder: Path, database: str, seed: int, has_file: bool) -> None:
        """`has_file` says whether the daemon has a centre's file, or draws freely."""
        self._folder, self._has_file = folder, has_file
        self.chance, self.controls = random.Random(seed), Controls(folder)
        self.promises, self.counts = Promises(), Counter[str]()
        self._launch = partial(start_small, folder, database, **_SETTINGS)
        self._last_id = 0
        self._waiting: list[tuple[int, float]] = []
        self.set_clock(MORNING)
        self._start(AIRSPACE, len(BLOCKS))

    def set_clock(self, moment: float) -> None:
        self.now = moment
        self.controls.set_clock(moment)

    def restart(self, airspace: Airspace = AIRSPACE, positions: int = len(BLOCKS)) -> None:
        self.close()
        self._start(airspace, positions)

    def _start(self, airspace: Airspace, positions: int) -> None:
        files = write_centre(self._folder, positions) if self._has_file and airspace == AIRSPACE else {}
        self.daemon = self._launch(airspace=airspace, **files)

    def close(self) -> None:
        self.daemon.end(signal.SIGKILL)
        self.daemon.http.close()

    def hours(self, first: int, last: int) -> Window:
        return Window((self.now // HOUR + first) * HOUR, (self.now // HOUR + last) * HOUR)

    def draw_up(self, period: Window, per_hour: int | None = None) -> Sent:
        """The same names for an hour each time, at other times."""
        entries = {
            f"H{start // HOUR:.0f}N{number}": start + self.chance.randrange(60, 2400)
            for start in np.arange(period.start, period.end, HOUR).tolist()
            for number in range(per_hour or self.chance.randrange(40, 70))
        }
        return Sent(self.now, entries, period)

    def send(self, sent: Sent, content: bytes | None = None, stated: Window | None = None) -> int:
        """`content` and `stated` are what goes out, where `sent` is only what should come of it."""
        self._in_doubt = sent
        reply = self.daemon.post(content or as_file(sent), stated or sent.period, sent.issued)
        self._last_id = int(reply.raise_for_status().json()["id"])
        self.promises.forecasts[self._last_id] = sent
        self.counts["forecasts"] += 1
        return self._last_id

    def forecast(self, per_hour: int | None = None) -> None:
        """One that is sure to change the plan."""
        self._waiting.append((self.send(self.draw_up(self.hours(0, 4), per_hour)), time.monotonic()))

    def withdraw(self, forecast: int) -> None:
        self.daemon.http.delete(f"/api/v1/forecasts/{forecast}").raise_for_status()
        del self.promises.forecasts[forecast]

    def order(self) -> None:
        """Give one, or withdraw the one that it would replace."""
        kind = self.chance.choice(["lock", "pin", "positions"])
        hour, count = self.chance.randint(1, 3), self.chance.randint(1, 3)
        window = self.hours(hour, hour + 1)
        sectors = sectors_of(count)
        same = [key for key, o in self.promises.orders.items() if (o.kind, o.window) == (kind, window)]
        if same:
            self.check_orders()
            del self.promises.orders[same[0]]
            self.daemon.http.delete(f"/api/v1/orders/{same[0]}").raise_for_status()
            return
        locked = schedule_to_geojson(Schedule((Configuration(window, sectors),)))
        body = {
            "kind": kind,
            **query_of(window),
            **({"sectors": locked} if kind == "lock" else {"count": count}),
        }
        reply = self.daemon.http.post("/api/v1/orders", json=body)
        if reply.status_code != httpx.codes.CONFLICT:
            key = reply.raise_for_status().json()["id"]
            # It is promised even if the daemon dies before the next answer.
            given = self.promises.orders[key] = Given(kind, window, count, sectors)
            given.revision = self.daemon.get("status")["revision"]
            self.counts["orders"] += 1

    def settle_doubts(self) -> None:
        """What got no answer may have been stored, or not."""
        if (last := self.daemon.get("forecasts", limit=1)[0]["id"]) > self._last_id:
            self._last_id, self.promises.forecasts[last] = last, self._in_doubt
        for order in self.daemon.get("orders"):
            if order["id"] not in self.promises.orders:
                self.daemon.http.delete(f"/api/v1/orders/{order['id']}").raise_for_status()

    def expect_alarm(self, kind: str) -> None:
        self.counts["alarms_missing"] += kind not in self.daemon.alarms()

    def is_planned(self) -> bool:
        """Also holds the status against the revisions, and against the trial's own watch."""
        asked, status = time.monotonic(), self.daemon.get("status")
        planned = max(
            (revision["last_forecast"] for revision in self.daemon.get("revisions", limit=1)), default=0
        )
        self._waiting = [(forecast, since) for forecast, since in self._waiting if forecast > planned]
        if self._waiting and asked - self._waiting[0][1] > DEADLINE:
            is_said = any(alarm["kind"] == "cycle_overdue" for alarm in status["alarms"])
            self.counts["overdue_said" if is_said else "overdue_unsaid"] += 1
        return not self._waiting and status["unplanned_seconds"] is None

    def check_orders(self) -> None:
        self.counts["overridden"] += self.promises.count_overridden(self.daemon)

    def check(self) -> None:
        wait_for(self.is_planned, "the plan", 300)
        self.check_orders()
        self.counts["unmet"] += self.promises.count_unmet(self.daemon, self.hours(1, 3))
        self.counts["lost"] += self.promises.count_lost(self.daemon, self.hours(-2, 30), self.now)
        self.promises.remember(self.daemon, self.hours(0, 3))


def as_file(sent: Sent) -> bytes:
    def flight(name: str, enters: float) -> Flight:
        number = int(name.partition("N")[2])
        longitude, feet = np.full(2, 0.2 + number * 0.37 % 3.6), np.full(2, 21_000.0 + 1000 * (number % 18))
        return Flight(name, np.array([enters, enters + 10 * MINUTE]), np.array([-0.7, 0.7]), longitude, feet)

    return traffic_to_csv(Traffic.of(flight(*entry) for entry in sent.entries.items())).encode()
