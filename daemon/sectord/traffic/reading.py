"""Traffic together with the account of how it was read."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from sectord.arrays import Ints
from sectord.formats.text import quote
from sectord.traffic.flights import Traffic
from sectord.traffic.points import Points
from sectord.windows import MINUTE, Window, format_time

WARNING_SHARE = 0.02

# By the default weights, a visit of two minutes is a point of load, as are twelve minutes of monitoring.
_MISSED_VISIT_SECONDS, _MISSED_FLYING_SECONDS = 2 * MINUTE, 12 * MINUTE
_ASSUMPTIONS_LISTED = 3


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
class PointTally:
    """What happened to the points on their way in, counted by reason."""

    dropped: Counter[str] = field(default_factory=Counter)
    repaired: Counter[str] = field(default_factory=Counter)
    doubtful: Counter[str] = field(default_factory=Counter)
    """Stretches of track that look wrong and were kept."""
    examples: dict[str, str] = field(default_factory=dict)
    """For each doubt, a flight and a time at which to look."""
    lost_seconds: dict[str, float] = field(default_factory=dict)
    """For each id, the flying that went with its dropped points."""
    unreadable: list[str] = field(default_factory=list)
    """The first cell of each column that could not be read, with its place."""
    assumed: list[str] = field(default_factory=list)
    """Units and zones that a file leaves open, and what they were taken to be."""

    def doubt(self, reason: str, points: Points, rows: Ints) -> None:
        """Count what begins at these rows."""
        if len(rows):
            self.doubtful[reason] += len(rows)
            name, time = points.ids[points.flight[rows[0]]], points.time[rows[0]]
            self.examples[reason] = f"{quote(name)} at {format_time(time)}"

    def explain_dropped(self) -> str:
        reasons = ", ".join(f"{describe(reason)}: {n:,}" for reason, n in (+self.dropped).most_common())
        return "; ".join([reasons, *self.unreadable[:1]])


@dataclass(frozen=True)
class Reading:
    """Traffic, and what was understood, repaired and dropped."""

    traffic: Traffic
    files: tuple[Understood, ...]
    tally: PointTally
    issued: float | None = None
    """When it was issued, and what it covers, if it is one reply that says so."""
    period: Window | None = None

    @property
    def dropped(self) -> dict[str, int]:
        return counts(self.tally.dropped)

    @property
    def incomplete(self) -> bool:
        """Whether much was dropped, or a cell was unreadable. Reports from the ground are not missed."""
        dropped = self.tally.dropped.total() - self.tally.dropped["on_ground"]
        return dropped > WARNING_SHARE * (dropped + len(self.traffic.time)) or bool(self.tally.unreadable)

    @property
    def warning(self) -> str | None:
        """What the user should hear without asking: all that could move a load by a point."""
        assumed = self.tally.assumed[:_ASSUMPTIONS_LISTED]
        if more := len(self.tally.assumed) - len(assumed):
            assumed.append(f"{more:,} more files are in doubt too")
        return "; ".join(filter(None, (self._losses(), self._doubts(), *assumed))) or None

    def _losses(self) -> str | None:
        lost, dropped = self.tally.lost_seconds, self.tally.dropped.total()
        rows = sum(map(len, self.traffic.crossings))
        total = f"{dropped + (rows or len(self.traffic.time)):,} {'rows' if rows else 'points'}"
        text = f"{dropped:,} of the traffic's {total} were dropped ({self.tally.explain_dropped()})"
        worst, seconds = max(lost, key=lost.__getitem__, default=""), sum(lost.values())
        if lost.get(worst, 0) >= _MISSED_VISIT_SECONDS or seconds >= _MISSED_FLYING_SECONDS:
            return (
                f"{text}, and with them {seconds / MINUTE:,.0f} minutes of flight, most from {quote(worst)}"
            )
        return text if self.incomplete else None

    def _doubts(self) -> str | None:
        if not self.tally.doubtful.total():
            return None
        doubts = (
            f"{describe(reason)}: {count:,}, as in {self.tally.examples[reason]}"
            for reason, count in counts(self.tally.doubtful).items()
        )
        return f"doubtful stretches of track were kept, and may move loads ({'; '.join(doubts)})"


def counts(counter: Counter[str]) -> dict[str, int]:
    """The reasons that occurred, the most frequent first."""
    return {reason: int(count) for reason, count in (+counter).most_common()}


def describe(reason: str) -> str:
    return reason.replace("_", " ")
