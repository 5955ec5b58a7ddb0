"""SimPy's clock here is the package's: seconds since 1970."""

from collections.abc import Generator

import simpy

Process = Generator[simpy.Event, object, None]


def until(env: simpy.Environment, moment: float) -> simpy.Event:
    """Happens at a moment, or at once if that has passed."""
    return env.timeout(max(moment - env.now, 0))
