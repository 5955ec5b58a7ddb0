"""The daemon's jobs: keep the lease, run the cycle, fetch forecasts, look back, let go of old data."""

from contextlib import suppress
from typing import Self

from sectord.errors import SectordError
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle.adoption import adopt_airspace
from sectord.service.cycle.job import CycleJob
from sectord.service.cycle.problem import Solver
from sectord.service.intake.feed import Feed
from sectord.service.intake.inbox import Inbox
from sectord.service.intake.ingest import warm_up
from sectord.service.jobs import Jobs
from sectord.service.logs import log
from sectord.service.watch.hindsight import judge_past_windows
from sectord.store.lease import Lease
from sectord.store.retention import present_of, prune_inputs, prune_plans, prune_shapes
from sectord.windows import DAY, MINUTE

_BEAT_SECONDS = 0.5
_TIDY_SECONDS = 10 * MINUTE


class Daemon:
    """Runs the jobs from `with` until the block ends."""

    def __init__(self, centre: Centre, clock: Clock, solver: Solver) -> None:
        self._centre, self._clock = centre, clock
        self._lease: Lease | None = None
        self._cycle = CycleJob(centre, clock, solver)
        self._jobs = Jobs()
        self.every = self._jobs.every

        service = centre.settings.service
        self._inbox = Inbox(centre, service.inbox) if service.inbox else None
        self._feed = Feed(centre, service.feed_url.get_secret_value()) if service.feed_url else None
        self.every(service.lease_seconds / 8, "lease", self._keep_lease)
        self.every(_BEAT_SECONDS, "cycle", self._plan)
        self.every(_BEAT_SECONDS, "inbox", self._collect)
        self.every(_BEAT_SECONDS, "feed", self._poll)
        now_and_then = min(max(_TIDY_SECONDS / service.speed, 1), _TIDY_SECONDS)
        self.every(now_and_then, "hindsight", self._look_back)
        self.every(now_and_then, "retention", self._tidy)

    def __enter__(self) -> Self:
        # Before anyone can ask, so that sectors of another airspace are not served.
        self._jobs.run("lease", self._keep_lease)
        if (lease := self._lease) is not None:
            self._jobs.run("cycle", lambda: adopt_airspace(self._centre, lease, self._clock()))
        self._centre.on_change = self._wake
        self._jobs.once("warm_up", lambda: warm_up(self._centre))
        self._jobs.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._jobs.stop()
        with suppress(SectordError):
            self._centre.resign()

    def _wake(self) -> None:
        self._cycle.hurry()
        self._jobs.wake("cycle")

    def _keep_lease(self) -> None:
        centre = self._centre
        was_stuck, centre.is_stuck = centre.is_stuck, self._cycle.is_stuck()
        if centre.is_stuck and not was_stuck:
            log.error("cycle_stuck", daemon=centre.name)
        held, self._lease = self._lease, centre.take_lease()
        if self._lease != held:
            log.info("lease_taken" if self._lease else "lease_lost", daemon=centre.name)
            self._wake()

    def _plan(self) -> bool:
        return self._lease is not None and self._cycle.run_if_due()

    def _collect(self) -> None:
        if self._inbox is not None:
            self._inbox.collect(self._clock)

    def _poll(self) -> bool:
        return self._feed is not None and self._lease is not None and self._feed.poll(self._clock())

    def _look_back(self) -> None:
        if (lease := self._lease) is not None:
            judge_past_windows(self._centre, lease, self._clock())

    def _tidy(self) -> None:
        if self._inbox is not None:
            self._inbox.tidy()
        if (lease := self._lease) is None:
            return
        database, service = self._centre.database, self._centre.settings.service
        with database.writing() as connection:
            present = present_of(connection, self._clock())
            cutoff = present - service.retention_days * DAY
            prune_shapes(connection, lease, present - service.repertoire_days * DAY)
            prune_plans(connection, lease, cutoff)
        more = True
        while more and not self._jobs.stopping.is_set():
            with database.writing() as connection:
                more = prune_inputs(connection, cutoff)
