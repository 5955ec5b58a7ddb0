"""Jobs that repeat, on APScheduler, whichever way the wall clock is set."""

import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.base import BaseTrigger

from sectord.errors import SectordError
from sectord.service.logs import log

_WATCH_SECONDS = 0.5

Job = Callable[[], bool | None]
"""A job returns False if it did not try. An earlier failure then still counts as ongoing."""


class _Every(BaseTrigger):  # type: ignore[misc]
    """Counts from now, not from the last run, or a clock that is set forward would list all missed runs."""

    def __init__(self, seconds: float) -> None:
        self.interval = timedelta(seconds=seconds)

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        return now if previous_fire_time is None else now + self.interval


class Jobs:
    def __init__(self) -> None:
        self._scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        self._intervals: dict[str, timedelta] = {}
        self._failures: dict[str, str] = {}
        self.stopping = threading.Event()

    def start(self) -> None:
        self._scheduler.start()
        threading.Thread(target=self._watch_the_clock, name="clock", daemon=True).start()

    def stop(self) -> None:
        self.stopping.set()
        self._scheduler.shutdown(wait=False)

    def every(self, seconds: float, name: str, job: Job) -> None:
        """Add a job. It never runs twice at once, and a failure does not end it."""
        trigger = _Every(seconds)
        self._scheduler.add_job(self.run, trigger, (name, job), id=name)
        self._intervals[name] = trigger.interval

    def once(self, name: str, job: Job) -> None:
        self._scheduler.add_job(self.run, args=(name, job))

    def wake(self, name: str) -> None:
        with suppress(JobLookupError):
            self._scheduler.modify_job(name, next_run_time=datetime.now(UTC))

    def run(self, name: str, job: Job) -> None:
        """Run a job. A lasting failure is logged only when it begins and when it ends."""
        if self.stopping.is_set():
            return
        try:
            tried = job() is not False
        except Exception as error:
            if not self.stopping.is_set() and self._failures.get(name) != str(error):
                explained = isinstance(error, SectordError | OSError) and not hasattr(error, "__notes__")
                log.error("job_failed", job=name, cause=str(error), exc_info=not explained)
            self._failures[name] = str(error)
        else:
            if tried and self._failures.pop(name, None) is not None:
                log.info("job_recovered", job=name)

    def _watch_the_clock(self) -> None:
        """APScheduler sleeps until a time of day, so a clock that is set back puts off every job."""
        while not self.stopping.wait(_WATCH_SECONDS):
            for job in self._scheduler.get_jobs():
                interval = self._intervals.get(job.id)
                if interval and job.next_run_time > datetime.now(UTC) + interval:
                    self.wake(job.id)
