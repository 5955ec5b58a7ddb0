"""Episodes: stretches of trouble in one sector."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sectord.windows import Window
from sectord.workload.figures import WindowScore

TroubleKind = Literal["hour", "count", "load", "occupancy"]
"""An overloaded hour, a count above capacity, an overloaded window, or minutes above the occupancy."""
_GRAVEST_FIRST: tuple[TroubleKind, ...] = ("hour", "count", "load", "occupancy")


class Trouble(NamedTuple):
    sector: str
    period: Window
    kind: TroubleKind
    demand: float
    limit: float
    """Both are entries, a load, or aircraft at once."""
    is_beyond_tolerance: bool = False

    @property
    def use(self) -> float:
        """The demand as a share of the limit. A capacity of 0 counts as half an entry."""
        return self.demand / (self.limit or 0.5)


@dataclass(frozen=True)
class Episode:
    troubles: tuple[Trouble, ...]
    """They overlap or touch, and are in order of time."""

    @property
    def sector(self) -> str:
        return self.troubles[0].sector

    @property
    def period(self) -> Window:
        return Window(self.troubles[0].period.start, max(each.period.end for each in self.troubles))

    @property
    def peak(self) -> Trouble:
        """The worst trouble of the most serious kind."""
        return max(
            self.troubles,
            key=lambda t: (-_GRAVEST_FIRST.index(t.kind), t.is_beyond_tolerance, t.demand - t.limit),
        )

    @property
    def is_beyond_tolerance(self) -> bool:
        return any(each.is_beyond_tolerance for each in self.troubles)


def episodes_of(troubles: Iterable[Trouble]) -> list[Episode]:
    """Worst first: those beyond the tolerance, and then by their peak."""
    runs: list[list[Trouble]] = []
    until = 0.0
    for trouble in sorted(troubles):
        if not runs or runs[-1][0].sector != trouble.sector or until < trouble.period.start:
            runs.append([])
            until = trouble.period.end
        runs[-1].append(trouble)
        until = max(until, trouble.period.end)
    episodes = (Episode(tuple(run)) for run in runs)
    return sorted(
        episodes, key=lambda e: (not e.is_beyond_tolerance, -e.peak.use, -e.period.seconds, e.period)
    )


def scored_troubles(scores: Sequence[WindowScore], tolerance: float) -> Iterator[Trouble]:
    """The troubles that can be read off the scores, without counting flights again."""
    for count in {count for score in scores for count in score.counts if count.over}:
        yield Trouble(count.sector, count.span, "count", count.entries, count.allowed)
    for score in scores:
        for name, sector in score.sectors.items():
            if sector.is_overloaded and not sector.declared:
                limit = sector.limit / score.window.seconds
                yield Trouble(name, score.window, "load", sector.load, limit, sector.use > 1 + tolerance)
