"""What the daemon tells of its own work."""

from typing import Literal

Source = Literal["api", "inbox", "feed"]


class Observer:
    """Hears of each event in this process, from any thread. This one does nothing with them."""

    def cycle_finished(self, seconds: float) -> None:
        """A cycle ended well, with or without anything to solve."""

    def cycle_failed(self) -> None:
        """A cycle ended in an error, and published nothing."""

    def solver_finished(self, seconds: float) -> None:
        """The solver answered a cycle."""

    def forecast_accepted(self) -> None:
        """A forecast was stored."""

    def forecast_rejected(self, source: Source) -> None:
        """A forecast was refused."""

    def feed_failed(self) -> None:
        """The feed could not be reached, or answered with an error."""
