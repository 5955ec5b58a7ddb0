"""The time that goes into compiling: who is told of it, and a clock that leaves it out."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _Stopwatch:
    """Runs for as long as any thread compiles."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compilers = 0
        self._seconds = self._since = 0.0

    def count(self, change: int) -> float:
        """Note that a thread begins or ends compiling. Returns the time so far in which none compiled."""
        with self._lock:
            now = time.monotonic()
            if self._compilers:
                self._seconds += now - self._since
            self._compilers, self._since = self._compilers + change, now
            return now - self._seconds


_stopwatch = _Stopwatch()
_listeners: list[Callable[[], None]] = []


def working_time() -> float:
    """As `time.monotonic`, but it stands still during compiling. Deadlines go by it."""
    return _stopwatch.count(0)


@contextmanager
def compiling() -> Iterator[None]:
    _stopwatch.count(1)
    try:
        for listener in tuple(_listeners):
            listener()
        yield
    finally:
        _stopwatch.count(-1)


@contextmanager
def on_compiling(listener: Callable[[], None]) -> Iterator[None]:
    """Call it the first time that compiling begins within the block, on whichever thread."""
    untold = threading.Lock()

    def tell() -> None:
        if untold.acquire(blocking=False):
            listener()

    _listeners.append(tell)
    try:
        yield
    finally:
        _listeners.remove(tell)
