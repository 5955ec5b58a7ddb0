"""What a centre may open, and when. Without a centre's file, there are no such rules."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from sectord.windows import DAY, MINUTE, Window

STEP_SECONDS = 20 * MINUTE
"""A count of entries begins whenever the clock shows a multiple of this."""


@dataclass(frozen=True)
class Rules:
    code: str = ""
    """The centre's, as NEST's files have it."""
    sectors: tuple[str, ...] = ()
    """Those that have a capacity of their own."""
    configurations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """With none, any sectors that hold each block once will do."""
    roster: tuple[tuple[float, int], ...] = ()
    """The positions from each second of the day on, in order. The last holds past midnight."""
    count_minutes: int = 0
    """Over how long entries are counted, if they are."""
    min_configuration_minutes: float = 0.0
    min_sector_minutes: float = 0.0

    @property
    def longest_minimum(self) -> float:
        """In seconds."""
        return max(self.min_configuration_minutes, self.min_sector_minutes) * MINUTE

    @property
    def memory(self) -> float:
        """For how many seconds the open sectors restrict later windows. With 0, windows are independent."""
        longest = max(self.longest_minimum, self.count_minutes * MINUTE)
        return longest and longest + STEP_SECONDS

    def name_of(self, sectors: Iterable[str]) -> str:
        """That of the first configuration with these sectors, or ""."""
        wanted = set(sectors)
        return next((name for name, own in self.configurations.items() if set(own) == wanted), "")

    def staffing(self, window: Window) -> list[tuple[Window, int]]:
        """The parts of a window between the changes of the roster, each with its positions."""
        days = range(math.floor(window.start / DAY) - 1, math.floor(window.end / DAY) + 2)
        changes = [(day * DAY + second, count) for day in days for second, count in self.roster]
        return [
            (window.within(Window(start, end)), count)
            for (start, count), (end, _) in pairwise(changes)
            if window.overlaps(Window(start, end))
        ]

    def positions(self, window: Window) -> int | None:
        """The fewest at any moment."""
        return min((count for _, count in self.staffing(window)), default=None)

    def periods(self, scheme: Window) -> list[Window]:
        """Those over which the entries of a scheme are counted."""
        steps = range(math.floor(scheme.start / STEP_SECONDS), math.ceil(scheme.end / STEP_SECONDS))
        return [Window(n * STEP_SECONDS, n * STEP_SECONDS + self.count_minutes * MINUTE) for n in steps]

    def excess(self, entries_over: float) -> float:
        """Scale entries above capacity, so that overlapping counts do not charge an entry several times."""
        return entries_over * STEP_SECONDS / (self.count_minutes * MINUTE)
