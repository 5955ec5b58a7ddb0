"""Cost and time of each solver on route networks of four sizes, as Markdown.

    python -m benchmarks.solver [--vertices 25 100]

Exact CP gets ten times the time that RKL with the loop took on the same network.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from statistics import mean
from typing import NamedTuple

import numpy as np

from benchmarks.solver.networks import Case, Size, case_of
from sectord.graph.block_graph import Partition
from sectord.solver.exact.columns import MOST_BLOCKS
from sectord.solver.exact.cost import PartitionCost, cost_of
from sectord.solver.exact.cp_loop import cp_loop
from sectord.solver.exact.problem import PartitionProblem
from sectord.solver.exact.proof import solve_exactly
from sectord.solver.rkl import rkl
from sectord.solver.starts import grow

SIZES = (Size(25, 3, 20), Size(100, 5, 3), Size(400, 12, 1), Size(1600, 30, 1))
LOOP = "RKL and the CP loop"

_STARTS, _BLOCKS_IN_ALL_STARTS = 8, 3500
"""Large networks get fewer starts."""
_ROUNDS_PER_SECTOR = 8
_UNLIMITED = 1e9


class Run(NamedTuple):
    cost: PartitionCost
    seconds: float
    proved: bool


def starts_for(problem: PartitionProblem) -> list[Partition]:
    starts = min(_STARTS, _BLOCKS_IN_ALL_STARTS // len(problem))
    random, graph = np.random.default_rng(0), problem.graph
    return [
        grow(graph.edges, graph.workload, np.arange(len(graph)), problem.sectors, random)
        for _ in range(starts)
    ]


def rkl_alone(case: Case) -> tuple[Partition, bool]:
    random = np.random.default_rng(0)
    found = [rkl(case.run, start, random, tries=4, patience=30)[1] for start in starts_for(case.problem)]
    return min(found, key=partial(cost_of, case.problem)), False


def rkl_and_loop(case: Case) -> tuple[Partition, bool]:
    return cp_loop(case.problem, rkl_alone(case)[0], 0, _ROUNDS_PER_SECTOR * case.problem.sectors), False


def exact(case: Case, seconds: float, by_gain: bool, by_columns: bool = False) -> tuple[Partition, bool]:
    """From the best of the starts that RKL gets."""
    problem = case.problem
    deadline, start = time.perf_counter() + seconds, min(starts_for(problem), key=partial(cost_of, problem))
    found = solve_exactly(
        problem,
        start,
        0,
        _UNLIMITED,
        by_gain=by_gain,
        by_columns=by_columns,
        stop=lambda: time.perf_counter() > deadline,
    )
    return found.partition, found.optimal


def timed(case: Case, method: Callable[[Case], tuple[Partition, bool]]) -> Run:
    began = time.perf_counter()
    partition, proved = method(case)
    return Run(cost_of(case.problem, partition), time.perf_counter() - began, proved)


def contest(case: Case) -> dict[str, Run]:
    runs = {"RKL alone": timed(case, rkl_alone), LOOP: timed(case, rkl_and_loop)}
    limit = 10 * runs[LOOP].seconds
    runs["exact CP, ordered by gain"] = timed(case, partial(exact, seconds=limit, by_gain=True))
    runs["exact CP, its own order"] = timed(case, partial(exact, seconds=limit, by_gain=False))
    if len(case.problem) <= MOST_BLOCKS:
        runs["exact CP, selecting sectors"] = timed(
            case, partial(exact, seconds=limit, by_gain=True, by_columns=True)
        )
    return runs


def row(method: str, results: list[dict[str, Run]]) -> list[str]:
    runs = [result[method] for result in results]
    optima = [next((run.cost for run in result.values() if run.proved), None) for result in results]
    above = [
        run.cost.price / best.price - 1 if run.cost[:3] == best[:3] else np.inf
        for run, best in zip(runs, optima, strict=True)
        if best is not None
    ]
    return [
        method,
        f"{sum(run.cost.feasible for run in runs)} of {len(runs)}",
        f"{mean(run.cost.price for run in runs):.1f}",
        f"{100 * mean(above):.1f} % ({len(above)})" if above else "",
        f"{sum(run.proved for run in runs)}",
        f"{mean(run.seconds for run in runs):.2f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    known = [size.vertices for size in SIZES]
    parser.add_argument("--vertices", type=int, nargs="+", choices=known, default=known)
    wanted = parser.parse_args().vertices
    contest(case_of(Size(16, 3, 1), 0))  # compiling is not timed
    print("| Vertices, sectors | Method | Within limits | Cost | Above optimum (known) | Proved | Seconds |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for size in (size for size in SIZES if size.vertices in wanted):
        cases = [case_of(size, seed) for seed in range(size.networks)]
        results, label = (
            [*map(contest, cases)],
            f"{mean(len(case.problem) for case in cases):.0f}, {size.sectors}",
        )
        for method in results[0]:
            print(f"| {' | '.join([label, *row(method, results)])} |", flush=True)
            label = ""


if __name__ == "__main__":
    main()
