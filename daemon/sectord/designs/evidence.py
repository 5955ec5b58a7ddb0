"""What a design does on some days: the planner plans each of them with it, as the daemon would."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from sectord.airspace.schedule import Configuration
from sectord.graph.blocked import BlockedAirspace
from sectord.planning.designer import Season, find_workloads
from sectord.planning.planner import Plan, plan_windows
from sectord.settings import Settings
from sectord.windows import Window
from sectord.workload.summary import summarize, summarize_period

_MEANS = "sector_hours", "overloaded", "handoffs", "violations", "openings", "changes", "narrow", "faults"


class FirstOverload(NamedTuple):
    growth: float
    """In per cent more flights than were given. It is below 0 if those overload already."""
    sector: str
    window: Window

    def as_json(self) -> dict[str, Any]:
        return {"growth": self.growth, "sector": self.sector, **summarize_period(self.window)}


@dataclass(frozen=True, eq=False)
class Evidence:
    airspace: BlockedAirspace
    plans: Sequence[Plan]
    """One for each day."""

    @cached_property
    def total(self) -> dict[str, Any]:
        """For a mean day."""
        totals = [summarize(each.score)["total"] for each in self.plans]
        windows = [window for each in self.plans for window in each.score.windows]
        sums = {key: sum(total[key] for total in totals) for key in _MEANS}
        sums["single_changes"] = sum(
            _is_one_step(*pair) for each in self.plans for pair in pairwise(each.schedule)
        )
        sums["expected_overloads"] = sum(
            sector.is_overloaded if sector.overload_chance is None else sector.overload_chance
            for window in windows
            for sector in window.sectors.values()
        )
        size = len(self.airspace.catalogue) if self.airspace.catalogue else None
        means = {key: round(value / len(self.plans), 2) for key, value in sums.items()}
        unknown = {} if all(each.get("violations_known", True) for each in totals) else {"violations": None}
        return {"sectors": size, "blocks": len(self.airspace.blocks), **means, **unknown}

    def configurations(self) -> Iterator[Configuration]:
        return (configuration for each in self.plans for configuration in each.schedule)

    def hours_open(self, *sectors: str) -> float:
        """On a mean day, for all of these at once."""
        hours = (each.window.hours for each in self.configurations() if each.sectors.keys() >= set(sectors))
        return round(sum(hours) / len(self.plans), 2)


def gather_evidence(
    season: Season, airspace: BlockedAirspace, settings: Settings, done: Callable[[], None]
) -> Evidence:
    """With a catalogue, each plan is a choice and no search. `done` is called after each day."""
    plans = []
    for windows in season.days:
        plans.append(
            plan_windows(season.traffic, airspace, windows, settings, uncertainty=season.uncertainty)
        )
        done()
    return Evidence(airspace, plans)


def find_first_overload(season: Season, airspace: BlockedAirspace, settings: Settings) -> FirstOverload:
    times, sector, window = find_workloads(season, airspace, settings).first_overload(settings.limits.load)
    return FirstOverload(
        round(100 * (times - 1)), [*(airspace.catalogue or airspace.blocks.names)][sector], window
    )


def _is_one_step(before: Configuration, after: Configuration) -> bool:
    """Whether one sector is split, or some are merged into one."""
    old, new = ({*each.blocks.values()} for each in (before, after))
    return 1 in (len(old - new), len(new - old))
