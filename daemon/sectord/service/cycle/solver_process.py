"""The solver in a process of its own, so that nothing that it does can take the daemon down."""

import math
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any

from sectord.service.cycle.problem import CycleProblem, GivenUpError, SolverError
from sectord.service.logs import log
from sectord.store.plans import WindowPlan

# -P keeps the working folder, which may be the inbox, off the import path.
WORKER = (sys.executable, "-P", "-m", "sectord.service.cycle.worker")
_WARM_UP_SECONDS = 900.0
_GRACE = 1.5
_ASK_SECONDS = 0.5
_GIVE_UP_SECONDS = 5.0


class SolverProcess:
    """Solves one problem at a time. The process is kept between problems, and replaced if it is lost."""

    def __init__(self, command: Sequence[str] = WORKER) -> None:
        self._command = command
        self._turn = threading.Lock()
        self._closed = False
        self._worker = _Worker(command)

    def __call__(
        self, problem: CycleProblem, give_up: Callable[[], bool] = lambda: False
    ) -> list[WindowPlan]:
        with self._turn:
            self._replace_if_dead()
            try:
                return self._worker.solve(problem, give_up)
            finally:
                self._replace_if_dead()

    def since_compiling(self) -> float:
        """Seconds since it last compiled the planner: 0 while it does, and infinite if it never has."""
        return max(time.monotonic() - self._worker.compiles_until, 0.0)

    def close(self) -> None:
        self._closed = True
        self._worker.kill()
        with self._turn:
            self._worker.close()

    def _replace_if_dead(self) -> None:
        if not self._closed and not self._worker.is_alive():
            self._worker.close()
            self._worker = _Worker(self._command)


class _Worker:
    def __init__(self, command: Sequence[str]) -> None:
        self._connection, theirs = Pipe()
        self.compiles_until = -math.inf
        self._overdue = False
        with theirs:
            # In a group of its own it is spared the Ctrl-C that is meant for the daemon.
            self._process = subprocess.Popen(
                [*command, str(theirs.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                process_group=0,
            )
        log.info("solver_started", pid=self._process.pid)
        self._warm_up = threading.Thread(target=self._follow_warm_up, name="warm-up", daemon=True)
        self._warm_up.start()

    def solve(self, problem: CycleProblem, give_up: Callable[[], bool]) -> list[WindowPlan]:
        self._warm_up.join(_WARM_UP_SECONDS)
        if self._warm_up.is_alive():
            self.kill()
            raise SolverError(f"the solver was not ready within {_WARM_UP_SECONDS:g} s, and was killed")
        reply = self._exchange(problem, _GRACE * problem.settings.service.deadline_seconds, give_up)
        if isinstance(reply, SolverError):
            raise reply
        return list(reply)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        with self._process, self._connection:
            self.kill()
            self._warm_up.join()

    def _follow_warm_up(self) -> None:
        """The worker says so if it has to compile, and sends None once it is ready."""
        with suppress(EOFError, OSError):
            while self._connection.recv():
                self.compiles_until = math.inf
                log.info("compiling")
        self.compiles_until = min(self.compiles_until, time.monotonic())

    def _exchange(self, problem: CycleProblem, seconds: float, give_up: Callable[[], bool]) -> Any:
        # Killing the process ends a wait to send just as it ends a wait for the answer.
        timer = threading.Timer(seconds, self._kill_as_overdue)
        timer.daemon = True
        timer.start()
        try:
            self._connection.send(problem)
            while not self._connection.poll(_ASK_SECONDS):
                if give_up():
                    self._interrupt()
                    raise GivenUpError("the input was replaced while the solver worked")
            return self._connection.recv()
        except (EOFError, OSError):
            self.kill()
            if self._overdue:
                raise SolverError(f"the solver gave no answer within {seconds:g} s, and was killed") from None
            raise SolverError(f"the solver's process died, with status {self._process.returncode}") from None
        except GivenUpError:
            raise
        except Exception:
            self.kill()  # Otherwise its late answer would be taken for the answer to the next problem.
            raise
        finally:
            timer.cancel()

    def _interrupt(self) -> None:
        """Ask it to stop, and throw its answer away. That is quicker than starting a new process."""
        self._connection.send(None)
        if self._connection.poll(_GIVE_UP_SECONDS):
            self._connection.recv()
        else:
            self.kill()

    def _kill_as_overdue(self) -> None:
        self._overdue = True
        self._process.kill()
