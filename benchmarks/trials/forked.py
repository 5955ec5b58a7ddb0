"""A daemon that is forked from a process which has loaded everything, the planner included.

It runs the real command, but calls the planner in its own process. A start thus costs a fraction of a second
instead of several, which lets a trial afford hundreds, and lands each kill on a daemon that is at work.
It also obeys the `Controls` in its folder.
"""

import math
import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.trials.controls import Controls
from sectord.cli.main import app
from sectord.service import clock
from sectord.service.cycle.problem import CycleProblem, SolverError
from sectord.service.cycle.worker import answer, warm_up
from sectord.store.plans import WindowPlan
from sectord.web import server

warm_up()


class _SolverInThisProcess:
    """Nothing can kill it, and it gives up no problem."""

    def __init__(self, controls: Controls) -> None:
        self._controls = controls

    def __call__(self, problem: CycleProblem, _: Callable[[], bool] | None = None) -> list[WindowPlan]:
        while self._controls.is_stalled():
            time.sleep(0.05)
        if isinstance(reply := answer(problem), SolverError):
            raise reply
        return reply

    def since_compiling(self) -> float:
        return math.inf

    def close(self) -> None:
        pass


def run(words: list[str], variables: dict[str, str], log_file: Path) -> None:
    log = os.open(log_file, os.O_WRONLY | os.O_APPEND)
    os.dup2(log, 1)
    os.dup2(log, 2)
    os.environ.update(variables)
    controls = Controls(log_file.parent)
    vars(server)["SolverProcess"] = partial(_SolverInThisProcess, controls)
    if controls.has_clock():
        vars(clock)["replay_clock"] = lambda *_: controls.now
    app(words, prog_name="sectord")
