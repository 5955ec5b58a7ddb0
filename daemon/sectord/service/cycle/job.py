"""When the daemon runs a cycle, when it gives one up, and when one has hung."""

import math
import time
from collections.abc import Callable

from sectord.service.backoff import Backoff
from sectord.service.centre import Centre
from sectord.service.clock import Clock
from sectord.service.cycle.problem import CycleProblem, GivenUpError, Solver
from sectord.service.cycle.run import run_cycle
from sectord.service.cycle.survey import is_replaced
from sectord.service.logs import log
from sectord.service.watch.alarms import Alarm
from sectord.service.watch.status import read_status
from sectord.store.database import UnavailableError
from sectord.store.inputs import count_changes, find_unplanned_age
from sectord.store.plans import WindowPlan
from sectord.windows import MINUTE

# The solver is killed after 1.5 deadlines. So a step that takes this many hangs somewhere else.
_DEADLINES_TO_A_STEP = 2


class CycleJob:
    def __init__(self, centre: Centre, clock: Clock, solver: Solver) -> None:
        self._centre, self._clock, self._solver = centre, clock, solver
        self._retry = Backoff(1, MINUTE)
        self._last_minute: int | None = None
        self._gave_up = False
        self._step_began: float | None = None
        self._alarms: set[object] = set()

    def run_if_due(self) -> bool:
        """Run a cycle in each minute, and at once when any daemon has stored a forecast or an order."""
        if self._retry.is_waiting(time.monotonic()):
            return False
        self._step_began = time.monotonic()
        try:
            with self._centre.database.reading() as connection:
                has_news = find_unplanned_age(connection) is not None
            now = self._clock()
            if not has_news and math.floor(now / MINUTE) == self._last_minute:
                return False
            return self._run(now)
        finally:
            self._step_began = None

    def hurry(self) -> None:
        """Have the next beat run a cycle, whatever came before."""
        self._last_minute = None
        self._retry.reset()

    def is_stuck(self) -> bool:
        began, service = self._step_began, self._centre.settings.service
        patience = _DEADLINES_TO_A_STEP * service.deadline_seconds + service.lease_seconds
        return began is not None and min(time.monotonic() - began, self._centre.since_compiling()) > patience

    def _run(self, now: float) -> bool:
        self._last_minute = None
        try:
            run_cycle(self._centre, now, self._solve, self._clock)
        except GivenUpError:
            log.info("cycle_given_up")
            self._gave_up = True
            return False
        except Exception:
            self._retry.fail(time.monotonic())
            raise
        self._retry.reset()
        self._last_minute, self._gave_up = math.floor(now / MINUTE), False
        self._log_alarms()
        return True

    def _solve(self, problem: CycleProblem) -> list[WindowPlan]:
        self._step_began = time.monotonic()
        try:
            # Never give up twice in a row, or steady input would keep any plan from being published.
            return self._solver(problem, (lambda: False) if self._gave_up else self._watch_input(problem))
        finally:
            self._step_began = time.monotonic()

    def _watch_input(self, problem: CycleProblem) -> Callable[[], bool]:
        seen = None

        def has_been_replaced() -> bool:
            nonlocal seen
            try:
                with self._centre.database.reading() as connection:
                    before, seen = seen, count_changes(connection)
                    return seen != before and is_replaced(connection, self._centre, problem)
            except UnavailableError:
                return False

        return has_been_replaced

    def _log_alarms(self) -> None:
        alarms = {_identity(alarm): alarm for alarm in read_status(self._centre, self._clock()).alarms}
        for identity, alarm in alarms.items():
            if identity not in self._alarms:
                log.warning("alarm", kind=alarm.kind, window=str(alarm.window), message=alarm.message)
        self._alarms = set(alarms)


def _identity(alarm: Alarm) -> object:
    """What identifies an alarm. Its message does not, since the figures in it may change."""
    return alarm.kind, alarm.window, alarm.sector, alarm.forecast, alarm.order
