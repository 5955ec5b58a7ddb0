"""What the supervisor has decided about an episode. It is a record, and moves no flight."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sectord.explain.steps import counted
from sectord.windows import Window


@dataclass(frozen=True)
class Decision:
    """A regulation if it has a rate, picked flights if it has delays, and otherwise to take no measure."""

    sector: str
    period: Window
    rate: int | None = None
    delays: Sequence[Mapping[str, Any]] | None = None
    """As a file of measures has them."""
    delay_minutes: int = 0
    delayed_flights: int = 0
    """This and the delay are as estimated when the decision was recorded."""
    note: str | None = None
    by: str | None = None
    given: float = 0.0

    @property
    def words(self) -> str:
        cost = f"an estimated {self.delay_minutes:,} min on {counted(self.delayed_flights, 'flight')}"
        if self.rate:
            return f"regulate {self.sector} at {self.rate} an hour, for {cost}"
        return (
            f"hold picked flights of {self.sector}, for {cost}"
            if self.delays
            else f"no measure for {self.sector}"
        )
