"""The daemon's clock."""

import time
from collections.abc import Callable

Clock = Callable[[], float]


def replay_clock(start: float, speed: float) -> Clock:
    """A clock that is set to some moment now, and runs so many times faster than life."""
    began = time.monotonic()
    return lambda: start + (time.monotonic() - began) * speed
