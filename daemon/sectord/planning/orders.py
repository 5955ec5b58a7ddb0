"""The supervisor's word."""

from dataclasses import dataclass

from sectord.airspace.schedule import Sectors
from sectord.errors import InputError


@dataclass(frozen=True)
class Order:
    """All that the supervisor has said of one window. An order that contradicts itself is refused."""

    positions: int | None = None
    """How many sectors can be staffed."""
    pinned: int | None = None
    """How many sectors to open."""
    locked: Sectors | None = None
    """The very sectors to open."""

    def __post_init__(self) -> None:
        for name, count in (("positions", self.positions), ("pinned sectors", self.pinned)):
            if count is not None and count < 1:
                raise InputError(f"the number of {name} must be at least 1, not {count}")
        if self.locked is not None and self.pinned not in (None, len(self.locked)):
            raise InputError(f"{len(self.locked)} sectors are locked, but {self.pinned} are pinned")
        wanted = self.pinned if self.locked is None else len(self.locked)
        if wanted is not None and self.positions is not None and wanted > self.positions:
            raise InputError(
                f"{wanted} sectors are ordered, but only {self.positions} positions are available"
            )

    def counts_within(self, fewest: int, most: int) -> tuple[int, int]:
        """The fewest and the most sectors to open. The supervisor's word outranks the settings."""
        if self.locked is not None:
            return len(self.locked), len(self.locked)
        if self.pinned is not None:
            return self.pinned, self.pinned
        most = min(most, self.positions or most)
        return min(fewest, most), most

    def cause_of_misses(self, count: int, most: int) -> str:
        """Why so many sectors are not better ones. `most` is the most that the settings allow."""
        if self.locked is not None:
            return "these sectors may no longer change"
        if self.pinned is not None:
            return f"the number of sectors is pinned at {count}"
        if count == self.positions:
            return f"all {count} positions are in use" if count > 1 else "there is only one position"
        return f"limits.max_sectors is {count}" if count == most else "no better configuration was found"
