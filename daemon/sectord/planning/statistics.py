"""What each kind of step has cost and gained."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum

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


@dataclass
class Statistics:
    steps: dict[StepKind, Tally] = field(default_factory=lambda: {kind: Tally() for kind in StepKind})

    def as_json(self) -> dict[str, dict[str, float]]:
        return {
            str(kind): {name: round(value, 2) for name, value in asdict(tally).items()}
            for kind, tally in self.steps.items()
        }
