"""What each kind of step has cost and gained, and which day was the best at what time."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from sectord.airspace.volumes import Volume
from sectord.compiling.clock import working_time
from sectord.objective.prices import IMBALANCE_PRICE


class StepKind(StrEnum):
    """By the names that the statistics give them."""

    CHOICE = "choice"
    FIRST_PLAN = "first plan"
    POLISHING = "polishing"
    REDRAWING = "redrawing"
    CP_LOOP = "CP loop"
    RKL = "RKL"


@dataclass
class Tally:
    seconds: float = 0.0
    """Of one core."""
    tries: int = 0
    wins: int = 0
    mended: int = 0
    """The wins that lessened a miss."""
    gain: float = 0.0
    """What the other wins took off the price."""
    lost: int = 0
    """Wins that the true geometry took away again."""

    def count_try(self, seconds: float) -> None:
        self.tries += 1
        self.seconds += seconds

    def count_win(self, gain: float) -> None:
        self.wins += 1
        if gain < IMBALANCE_PRICE / 100:
            self.gain += gain
        else:
            self.mended += 1

    def as_json(self) -> dict[str, Any]:
        return {name: round(value, 2) for name, value in asdict(self).items()}


class BestDay(NamedTuple):
    seconds: float
    """Since the planner began."""
    sectors: Sequence[Sequence[tuple[Volume, ...]]]
    """By window. They have no names yet."""


@dataclass
class Statistics:
    steps: dict[StepKind, Tally] = field(default_factory=lambda: {kind: Tally() for kind in StepKind})
    superseded: Sequence[BestDay] = ()
    """The days that were the best for a while, before the one that became the plan."""
    seconds: float = 0.0
    """That the whole plan took."""
    _began: float = field(default_factory=working_time)

    def elapsed(self) -> float:
        return working_time() - self._began

    def as_json(self) -> dict[str, dict[str, Any]]:
        return {str(kind): tally.as_json() for kind, tally in self.steps.items()}
