"""Files by which a trial sets the clock of the forked daemons in a folder, and makes their solver hang."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sectord.files import write_atomically


class Controls:
    def __init__(self, folder: Path) -> None:
        self._clock, self._stall = folder / "clock", folder / "stall"

    def set_clock(self, moment: float) -> None:
        """It stands until it is set again. A daemon goes by it if it was first set before its start."""
        write_atomically(self._clock, repr(moment))

    def has_clock(self) -> bool:
        return self._clock.exists()

    def now(self) -> float:
        return float(self._clock.read_text())

    @contextmanager
    def stalled(self) -> Iterator[None]:
        self._stall.touch()
        try:
            yield
        finally:
            self._stall.unlink()

    def is_stalled(self) -> bool:
        return self._stall.exists()
