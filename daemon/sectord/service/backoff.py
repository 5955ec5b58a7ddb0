"""Waiting longer after each failure."""

import math


class Backoff:
    def __init__(self, shortest: float, longest: float) -> None:
        self._shortest, self._longest = shortest, longest
        self._pause = 0.0
        self._until = -math.inf

    def is_waiting(self, now: float) -> bool:
        return now < self._until

    def fail(self, now: float) -> float:
        """Begin the next pause, and return its length."""
        self._pause = min(max(2 * self._pause, self._shortest), self._longest)
        self._until = now + self._pause
        return self._pause

    def reset(self) -> None:
        self._pause, self._until = 0.0, -math.inf
