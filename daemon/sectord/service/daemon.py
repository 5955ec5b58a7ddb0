"""The daemon's jobs, on APScheduler: keep the lease, run the cycle, fetch forecasts, let go of old data."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Self

from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler

from sectord.errors import SectordError
from sectord.service.adoption import adopt_airspace
from sectord.service.alarms import Alarm
from sectord.service.backoff import Backoff
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle import run_cycle
from sectord.service.feed import Feed
from sectord.service.inbox import Inbox
from sectord.service.ingest import warm_up
from sectord.service.logs import log
from sectord.service.problem import Solve
from sectord.service.status import read_status
from sectord.store.lease import Lease
from sectord.store.retention import present_of, prune_inputs, prune_plans
from sectord.store.rows import count_changes
from sectord.windows import DAY, MINUTE

_BEAT_SECONDS = 0.5
_TIDY_SECONDS = 10 * MINUTE


class Daemon:
    """Runs the jobs from `with` until the block ends."""

    def __init__(self, centre: Centre, clock: Clock, solve: Solve) -> None:
        self._centre, self._clock, self._solve = centre, clock, solve
        self._scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        self._lease: Lease | None = None
        self._stopping = False
        self._last_cycle: tuple[int, int] | None = None
        self._retry = Backoff(1, MINUTE)
        self._alarms: set[Alarm] = set()
        self._failures: dict[str, str] = {}

        service = centre.settings.service
        self._inbox = Inbox(centre, service.inbox) if service.inbox else None
        self._feed = Feed(centre, service.feed_url.get_secret_value()) if service.feed_url else None
        self.every(service.lease_seconds / 8, "lease", self._keep_lease)
        self.every(_BEAT_SECONDS, "cycle", self._plan)
        self.every(_BEAT_SECONDS, "inbox", self._collect)
        self.every(_BEAT_SECONDS, "feed", self._poll)
        self.every(min(max(_TIDY_SECONDS / service.speed, 1), _TIDY_SECONDS), "retention", self._tidy)

    def __enter__(self) -> Self:
        # Before anyone can ask, so that sectors of another airspace are not served.
        self._run("lease", self._keep_lease)
        if (lease := self._lease) is not None:
            self._run("cycle", lambda: adopt_airspace(self._centre, lease, self._clock()))
        self._centre.on_change = self._wake
        self._scheduler.add_job(self._run, args=("warm_up", lambda: warm_up(self._centre)))
        self._scheduler.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping = True
        self._scheduler.shutdown(wait=False)
        with suppress(SectordError):
            self._centre.resign()

    def every(self, seconds: float, name: str, job: Callable[[], None]) -> None:
        """Add a job. It never runs twice at once, and a failure does not end it."""
        soon = datetime.now(UTC)
        self._scheduler.add_job(
            self._run, "interval", (name, job), id=name, seconds=seconds, next_run_time=soon
        )

    def _run(self, name: str, job: Callable[[], None]) -> None:
        """Run a job, and log a failure that lasts only when it begins and ends."""
        if self._stopping:
            return
        try:
            job()
        except Exception as error:
            if not self._stopping and self._failures.get(name) != str(error):
                explained = isinstance(error, SectordError | OSError) and not hasattr(error, "__notes__")
                log.error("job_failed", job=name, cause=str(error), exc_info=not explained)
            self._failures[name] = str(error)
        else:
            if not self._is_retrying(name) and self._failures.pop(name, None) is not None:
                log.info("job_recovered", job=name)

    def _is_retrying(self, name: str) -> bool:
        return name == "cycle" and self._last_cycle is None

    def _wake(self) -> None:
        self._retry.reset()
        with suppress(JobLookupError):
            self._scheduler.modify_job("cycle", next_run_time=datetime.now(UTC))

    def _keep_lease(self) -> None:
        held, self._lease = self._lease, self._centre.take_lease()
        if self._lease != held:
            log.info("lease_taken" if self._lease else "lease_lost", daemon=self._centre.name)
            self._last_cycle = None
            self._wake()

    def _plan(self) -> None:
        """Run a cycle in each minute, and at once when any daemon has stored a forecast or an order."""
        if self._lease is None or self._retry.is_waiting(time.monotonic()):
            return
        with self._centre.database.reading() as connection:
            changes = count_changes(connection)
        now = self._clock()
        occasion = (changes, math.floor(now / MINUTE))
        if occasion == self._last_cycle:
            return
        self._last_cycle = None
        try:
            run_cycle(self._centre, now, self._solve, self._clock)
        except Exception:
            self._retry.fail(time.monotonic())
            raise
        self._retry.reset()
        self._last_cycle = occasion
        self._sound_alarms()

    def _sound_alarms(self) -> None:
        alarms = set(read_status(self._centre, self._clock()).alarms)
        for alarm in alarms - self._alarms:
            log.warning("alarm", kind=alarm.kind, window=str(alarm.window), message=alarm.message)
        self._alarms = alarms

    def _collect(self) -> None:
        if self._inbox is not None:
            self._inbox.collect(self._clock)

    def _poll(self) -> None:
        if self._feed is not None and self._lease is not None:
            self._feed.poll(self._clock())

    def _tidy(self) -> None:
        if self._inbox is not None:
            self._inbox.tidy()
        if (lease := self._lease) is None:
            return
        database, kept = self._centre.database, self._centre.settings.service.retention_days * DAY
        with database.writing() as connection:
            cutoff = present_of(connection, self._clock()) - kept
            prune_plans(connection, lease, cutoff)
        more = True
        while more and not self._stopping:
            with database.writing() as connection:
                more = prune_inputs(connection, cutoff)
