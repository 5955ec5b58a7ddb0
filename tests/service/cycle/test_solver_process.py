import math
import os
import signal
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from benchmarks.trials.rig import wait_for
from sectord.service.cycle.problem import GivenUpError, SolverError
from sectord.service.cycle.solver_process import SolverProcess

pytestmark = pytest.mark.slow

# It speaks as the worker does, and does what each problem tells it to.
PUPPET = """
import os, sys, time
from multiprocessing.connection import Connection
daemon = Connection(int(sys.argv[1]))
time.sleep(0.6)
daemon.send(None)
while True:
    if problem := daemon.recv():
        daemon.send([eval(problem.code)])
"""


def problem(code, padding=0):
    settings = SimpleNamespace(
        service=SimpleNamespace(deadline_seconds=0.3 if padding or "sleep" in code else 60)
    )
    return SimpleNamespace(code=code, settings=settings, padding=bytes(padding))


@pytest.fixture
def solver():
    with closing(SolverProcess([sys.executable, "-c", PUPPET])) as solver:
        yield solver


def test_the_process_is_kept_between_problems(solver):
    assert solver(problem("os.getpid()")) == solver(problem("os.getpid()")) != [os.getpid()]


@pytest.mark.parametrize(
    ("code", "words"),
    [("time.sleep(999)", r"no answer within 0\.45 s"), ("os.kill(os.getpid(), 9)", "status -9")],
)
def test_one_that_hangs_or_dies_is_replaced(solver, code, words):
    (first,) = solver(problem("os.getpid()"))
    with pytest.raises(SolverError, match=words):
        solver(problem(code))
    assert not psutil.pid_exists(first)
    assert solver(problem("1 + 1")) == [2]


def test_one_that_does_not_even_listen_is_killed(solver):
    os.kill(solver(problem("os.getpid()"))[0], signal.SIGSTOP)
    with pytest.raises(SolverError, match="no answer"):
        solver(problem("1", padding=10_000_000))


@pytest.mark.parametrize(("code", "is_kept"), [("daemon.poll(999)", True), ("os.read(0, 1)", False)])
def test_a_problem_can_be_given_up_whether_the_solver_listens_or_not(solver, code, is_kept, monkeypatch):
    monkeypatch.setattr("sectord.service.cycle.solver_process._GIVE_UP_SECONDS", 60 if is_kept else 0.1)
    first = solver(problem("os.getpid()"))
    with pytest.raises(GivenUpError):
        solver(problem(code), lambda: True)
    assert (solver(problem("os.getpid()")) == first) == is_kept


def test_the_web_process_does_not_load_the_planner():
    script = "import sys, sectord.web.server; assert 'sectord.planning.planner' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_it_is_known_while_the_solver_compiles(tmp_path):
    done = tmp_path / "done"
    compiles = f"daemon.send('compiling')\nwhile not os.path.exists({str(done)!r}): time.sleep(0.01)"
    with closing(
        SolverProcess([sys.executable, "-c", PUPPET.replace("time.sleep(0.6)", compiles)])
    ) as solver:
        wait_for(lambda: solver.since_compiling() == 0, "the word that it compiles", 60)
        done.touch()
        assert solver(problem("1 + 1")) == [2]
        assert 0 < solver.since_compiling() < math.inf
