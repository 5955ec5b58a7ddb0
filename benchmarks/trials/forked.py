"""A daemon that is forked from a process which has loaded everything, the planner included.

It runs the real command, but calls the planner in its own process. A start thus costs a fraction of a second
instead of several, which lets a trial afford hundreds, and lands each kill on a daemon that is at work.
"""

import os
from pathlib import Path

from sectord.cli.main import app
from sectord.service.problem import Problem, SolverError
from sectord.service.worker import answer, warm_up
from sectord.store.plans import WindowPlan
from sectord.web import server

warm_up()


class _SolverInThisProcess:
    def __call__(self, problem: Problem) -> list[WindowPlan]:
        if isinstance(reply := answer(problem), SolverError):
            raise reply
        return reply

    def close(self) -> None:
        pass


def run(words: list[str], variables: dict[str, str], log_file: Path) -> None:
    log = os.open(log_file, os.O_WRONLY | os.O_APPEND)
    os.dup2(log, 1)
    os.dup2(log, 2)
    os.environ.update(variables)
    vars(server)["SolverProcess"] = _SolverInThisProcess
    app(words, prog_name="sectord")
