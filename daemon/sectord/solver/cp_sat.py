"""Running CP-SAT so that it gives the same answer every time, and can be stopped."""

import threading
from collections.abc import Callable

from ortools.sat.python import cp_model_helper as sat

from sectord.solver.formula import Formula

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
    return parameters


def solve(
    formula: Formula, effort: float, parameters: sat.SatParameters, stop: Stop = never
) -> sat.CpSolverResponse:
    parameters.max_deterministic_time = effort
    solver = sat.SolveWrapper()
    solver.set_parameters(parameters)
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_WATCH_SECONDS):
            if stop():
                solver.stop_search()

    if stop is not never:
        threading.Thread(target=watch, daemon=True).start()
    try:
        response: sat.CpSolverResponse = solver.solve(formula.proto)  # type: ignore[no-untyped-call]
    finally:
        done.set()
    if response.status == sat.CpSolverStatus.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {response.solution_info}")
    return response
