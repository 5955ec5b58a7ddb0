"""Waiting longer after each failure."""


class Backoff:
    def __init__(self, shortest: float, longest: float) -> None:
        self._shortest, self._longest = shortest, longest
        self._pause = 0.0
        self._since = 0.0

    def is_waiting(self, now: float) -> bool:
        """A clock that is set back ends the pause."""
        return self._since <= now < self._since + self._pause

    def fail(self, now: float) -> float:
        """Begin the next pause, and return its length."""
        self._pause = min(max(2 * self._pause, self._shortest), self._longest)
        self._since = now
        return self._pause

    def reset(self) -> None:
        self._pause = 0.0
