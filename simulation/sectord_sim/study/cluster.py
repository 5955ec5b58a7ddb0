"""Runs on a Dask cluster. Each carries its data, so workers need no shared disk, and any may be lost."""

import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress

import dask
from dask.system import CPU_COUNT
from distributed import Client, Future, KilledWorker, LocalCluster, wait

from sectord.errors import InputError, NoAnswerError, SectordError
from sectord_sim.figures import Json
from sectord_sim.study.ledger import Result
from sectord_sim.study.run import Loader, Run, simulate

_CONNECT_SECONDS = 10
_LOOK_FOR_WORKERS_SECONDS = 5
_RUNS_PER_THREAD = 2  # the scheduler holds the day of each run that it has been given


@contextmanager
def connect(address: str | None, runs: int, warn: Callable[[str], None]) -> Iterator[Client]:
    """To a scheduler, or else to a new cluster on loopback with a worker for each core."""
    with ExitStack() as stack:
        stack.enter_context(dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 GB"}))
        if address is None:
            address = stack.enter_context(_local_cluster(min(runs, CPU_COUNT))).scheduler_address
        try:
            client = stack.enter_context(Client(address, timeout=_CONNECT_SECONDS))
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: no Dask scheduler answers there: {error}") from None
        if not client.nthreads():
            warn(f"the scheduler at {address} has no workers yet; the study waits for some")
        yield client


def run_all(client: Client, runs: Sequence[Run], warn: Callable[[str], None]) -> Iterator[tuple[Run, Result]]:
    """Each run with its result, as they finish."""
    loader, waiting = Loader(warn), list(reversed(runs))
    running: dict[Future[Json], Run] = {}
    while waiting or running:
        room = _RUNS_PER_THREAD * max(_count_threads(client), 1)
        while waiting and len(running) < room:
            run = waiting.pop()
            try:
                running[client.submit(simulate, loader.load(run), pure=False)] = run
            except SectordError as error:
                yield run, str(error)
        for future in _finished(running):
            yield running.pop(future), _result_of(future)


def _local_cluster(workers: int) -> LocalCluster:
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )


def _count_threads(client: Client) -> int:
    try:
        if client.status == "running":
            return sum(client.nthreads().values())
    except OSError:
        pass
    raise NoAnswerError("the scheduler was lost; the same command resumes the study")


def _finished(running: dict[Future[Json], Run]) -> list[Future[Json]]:
    """Wait for finished runs. It sometimes returns none, so that workers that have just joined get runs."""
    if running:
        with suppress(TimeoutError, CancelledError):
            wait(list(running), _LOOK_FOR_WORKERS_SECONDS, "FIRST_COMPLETED")
    return [future for future in running if future.done()]


def _result_of(future: Future[Json]) -> Result:
    try:
        return dict(future.result())
    except SectordError as error:
        return str(error)
    except KilledWorker:
        return "each worker that took it died"
    except Exception as error:
        return f"{type(error).__name__}: {error}"
