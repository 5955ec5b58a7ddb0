"""What the daemon said beforehand, set against what came."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from sectord.airspace.orders import lowerings_within
from sectord.airspace.schedule import Configuration
from sectord.airspace.volumes import Volume
from sectord.store.statements import CHANCE_EDGES
from sectord.windows import HOUR, MINUTE, Window
from sectord.workload.figures import WindowScore
from sectord.workload.score import score_window
from sectord_sim.daemon import Statement
from sectord_sim.day import Day

LATE_REVISION = 2 * HOUR


@dataclass(frozen=True)
class ChanceBand:
    """The stated chances of overload that lie in some range: their mean, and how often it happened."""

    low: float
    high: float
    statements: int
    stated: float
    happened: float


def count_revisions(statements: Sequence[Statement]) -> Counter[Window]:
    """How often each window got other sectors shortly before it began."""
    revisions: Counter[Window] = Counter()
    for old, new in pairwise(sorted(statements, key=lambda statement: statement.plan.window)):
        window = new.plan.window
        if old.plan.window == window and window.start - LATE_REVISION <= new.made <= window.start:
            revisions[window] += old.plan.configuration.sectors != new.plan.configuration.sectors
    return revisions


def as_planned(configuration: Configuration, statements: Sequence[Statement], day: Day) -> WindowScore | None:
    """The score that a configuration had when the daemon could last have changed it."""
    start = configuration.window.start
    about = [
        s
        for s in statements
        if start in s.plan.window and s.plan.configuration.sectors == configuration.sectors
    ]
    in_time = [s for s in about if s.made <= start - day.settings.service.freeze_minutes * MINUTE]
    return next((statement.plan.score for statement in [*in_time[::-1], *about]), None)


def check_chances(statements: Sequence[Statement], day: Day) -> list[ChanceBand]:
    """Every chance that was stated for a coming window, also for sectors that were later redrawn."""
    return in_bands(_stated_and_happened(statements, day))


def in_bands(stated_and_happened: Iterable[tuple[float, bool]]) -> list[ChanceBand]:
    stated, happened = np.array(list(stated_and_happened), float).reshape(-1, 2).T
    band = np.digitize(stated, CHANCE_EDGES[1:-1], right=True)
    return [
        ChanceBand(low, high, int(rows.sum()), float(stated[rows].mean()), float(happened[rows].mean()))
        for number, (low, high) in enumerate(pairwise(CHANCE_EDGES))
        if (rows := band == number).any()
    ]


def _stated_and_happened(statements: Sequence[Statement], day: Day) -> Iterator[tuple[float, bool]]:
    @cache
    def overloaded(window: Window, sectors: tuple[tuple[str, tuple[Volume, ...]], ...]) -> list[str]:
        configuration, lowerings = (
            Configuration(window, dict(sectors)),
            lowerings_within(window, day.lowerings),
        )
        return score_window(day.demand, day.airspace, configuration, day.settings, lowerings).overloaded

    for statement in statements:
        plan = statement.plan
        if statement.made < plan.window.start and plan.coverage == "full":
            sectors = plan.configuration.sectors
            for name in sectors:
                if (chance := plan.score.sectors[name].overload_chance) is not None:
                    yield chance, name in overloaded(plan.window, tuple(sectors.items()))
