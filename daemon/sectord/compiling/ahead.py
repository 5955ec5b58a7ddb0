"""Compile the planner's kernels before it needs them, side by side.

numba compiles one function at a time, so this takes processes. Each reads the number of its next kernel from
one pipe that all share, and leaves the code in the cache. What they fail at is compiled at its first call.
"""

import gc
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from functools import cache

from sectord.compiling.cache import has_room
from sectord.compiling.clock import compiling
from sectord.compiling.kernel_list import listed_kernels

_MOST_PROCESSES = 3
"""More would not help: the largest kernel alone takes as long as the rest then do."""
_NUMBER_BYTES = 2
# Not multiprocessing, which would run a script with no `__main__` guard again.
_PROCESS = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import work; work(int(sys.argv[1]))"


@cache
def compile_ahead() -> None:
    """Return once the listed kernels are in the cache, or at once if it can take none."""
    missing = [number for number, kernel in enumerate(listed_kernels()) if kernel.needs_compiling()]
    if missing and sys.executable and has_room():
        with compiling(), suppress(OSError):
            _share_out(missing)


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _share_out(numbers: Sequence[int]) -> None:
    with ExitStack() as stack:
        queue, inlet = os.pipe()
        stack.callback(os.close, queue)
        os.write(inlet, b"".join(number.to_bytes(_NUMBER_BYTES) for number in numbers))
        os.close(inlet)
        processes = []
        for _ in range(min(count_cores(), len(numbers), _MOST_PROCESSES)):
            process = subprocess.Popen(
                [sys.executable, "-c", _PROCESS, str(os.getpid()), *map(str, sys.path)],
                stdin=queue,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            processes.append(process)
            stack.callback(process.wait)
            stack.callback(process.kill)
        for process in processes:
            process.wait()


def work(parent: int) -> None:
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    gc.disable()  # Collecting garbage would take a tenth of the time, and free little.
    kernels = listed_kernels()
    while number := os.read(sys.stdin.fileno(), _NUMBER_BYTES):
        with suppress(Exception):
            kernels[int.from_bytes(number)].compile()
    os._exit(0)


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its children."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(0)
