"""Traffic together with the account of how it was read."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from sectord.traffic.flights import Traffic

WARNING_SHARE = 0.02


@dataclass(frozen=True)
class Understood:
    """What one file was taken to be."""

    name: str
    format: str
    encoding: str | None
    columns: Mapping[str, str]
    """The file's name for each column that was used."""
    altitude_unit: str
    times: str


@dataclass
class Tally:
    """What happened to the points on their way in, counted by reason."""

    dropped: Counter[str] = field(default_factory=Counter)
    repaired: Counter[str] = field(default_factory=Counter)
    doubtful: Counter[str] = field(default_factory=Counter)
    """Points that look wrong and were kept."""
    unreadable: list[str] = field(default_factory=list)
    """The first cell of each column that could not be read, with its place."""

    def explain_dropped(self) -> str:
        reasons = ", ".join(f"{describe(reason)}: {n:,}" for reason, n in (+self.dropped).most_common())
        return "; ".join([reasons, *self.unreadable[:1]])


@dataclass(frozen=True)
class Reading:
    """Traffic, and what was understood, repaired and dropped."""

    traffic: Traffic
    files: tuple[Understood, ...]
    tally: Tally

    @property
    def dropped(self) -> dict[str, int]:
        return counts(self.tally.dropped)

    @property
    def warning(self) -> str | None:
        """What the user should hear without asking: that much was dropped, or that a cell was unreadable."""
        dropped = self.tally.dropped.total()
        total = dropped + len(self.traffic.time)
        if dropped <= WARNING_SHARE * total and not self.tally.unreadable:
            return None
        return f"{dropped:,} of the traffic's {total:,} points were dropped ({self.tally.explain_dropped()})"


def counts(counter: Counter[str]) -> dict[str, int]:
    """The reasons that occurred, the most frequent first."""
    return {reason: int(count) for reason, count in (+counter).most_common()}


def describe(reason: str) -> str:
    return reason.replace("_", " ")
