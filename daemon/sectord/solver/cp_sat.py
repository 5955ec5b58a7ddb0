"""Running CP-SAT so that it gives the same answer every time, and can be stopped."""

import threading
from collections.abc import Callable

from ortools.sat.python import cp_model as sat

_WATCH_SECONDS = 0.05

Stop = Callable[[], bool]


def never() -> bool:
    return False


def repeatable(seed: int) -> sat.SatParameters:
    """Parameters under which CP-SAT gives the same answer on any machine, and leaves signals alone."""
    parameters = sat.SatParameters()
    parameters.num_workers = 1
    parameters.random_seed = seed % 2**31
    parameters.catch_sigint_signal = False
    parameters.presolve_inclusion_work_limit = 0  # It can lead to a false optimum: or-tools #5293.
    return parameters


def solve(
    model: sat.CpModel, effort: float, parameters: sat.SatParameters, stop: Stop = never
) -> sat.CpSolverResponse:
    """`effort` is in CP-SAT's deterministic seconds."""
    parameters.max_deterministic_time = effort
    solver, done = sat.CpSolver(), threading.Event()
    solver.parameters = parameters

    def watch() -> None:
        while not done.wait(_WATCH_SECONDS):
            if stop():
                solver.stop_search()

    if stop is not never:
        threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(model)
    finally:
        done.set()
    if status == sat.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {solver.solution_info()}")
    return solver.response_proto
