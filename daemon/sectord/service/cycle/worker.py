"""The solver's process, which is given a socket. It answers problems until it is killed."""

import os
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule
from sectord.compiling.ahead import compile_ahead
from sectord.compiling.clock import on_compiling, working_time
from sectord.errors import SectordError
from sectord.forecast.demo import demo_airspace, demo_traffic
from sectord.planning.planner import plan_windows
from sectord.service.cycle.problem import CycleProblem, Inputs, Slot, SolverError
from sectord.service.cycle.rolling import roll
from sectord.service.cycle.urgency import deadline_of
from sectord.settings import Settings
from sectord.store.plans import WindowPlan
from sectord.windows import HOUR, windows_between

_NICENESS = 5


def answer(
    problem: CycleProblem, is_unwanted: Callable[[], bool] = lambda: False
) -> list[WindowPlan] | SolverError:
    deadline = working_time() + deadline_of(problem)
    try:
        return roll(problem, partial(plan_windows, stop=lambda: working_time() > deadline or is_unwanted()))
    except SectordError as error:
        return SolverError(f"the solver found no plan: {error}")
    except Exception as error:
        failure = SolverError(f"the solver failed with a {type(error).__name__}: see the log")
        failure.add_note(traceback.format_exc())
        return failure


def warm_up() -> None:
    """Compile, and plan something small, so that the first problem finds the kernels loaded."""
    compile_ahead()
    windows = windows_between(6 * HOUR, 8 * HOUR, 60)
    traffic = demo_traffic(0).during(windows[0].start, windows[-1].end)
    slots = tuple(Slot(window, "full", Order(), None, False, Inputs("", "", "")) for window in windows)
    settings = Settings.model_validate({"planner": {"effort": 0.08}})
    answer(CycleProblem(demo_airspace(), settings, traffic, np.zeros(len(traffic)), Schedule(), slots))


def _end_with_the_daemon() -> None:
    """The daemon holds the other end of standard input, which closes however it dies."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    threading.Thread(target=_end_with_the_daemon, daemon=True).start()
    # Lower the solver's priority, so that the API stays quick.
    os.nice(_NICENESS)
    with Connection(int(sys.argv[1])) as daemon, suppress(EOFError, ConnectionError):
        with on_compiling(lambda: daemon.send("compiling")):
            warm_up()
        daemon.send(None)
        while True:
            # Any message during the work means stop. It is a None, which this loop then skips.
            if problem := daemon.recv():
                daemon.send(answer(problem, daemon.poll))


if __name__ == "__main__":
    main()
