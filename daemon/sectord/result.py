"""What `plan`, `evaluate` and `simulate` give back."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from sectord.airspace.orders import Lowering
from sectord.airspace.rules import Rules
from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.airspace.steadiness import shape_ids
from sectord.best_prices import best_prices
from sectord.centre.schedules import save_schedule
from sectord.errors import InputError
from sectord.files import path_of
from sectord.flow.advice import Advice
from sectord.flow.flows import Flows
from sectord.flow.summary import summarize_episode
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.statistics import Statistics
from sectord.windows import Window, format_time, parse_time
from sectord.workload.figures import ScheduleScore
from sectord.workload.price import summarize_with_price
from sectord.workload.summary import (
    for_reading,
    loads_of,
    summarize_hotspot,
    summarize_loads,
    summarize_shortage,
)

if TYPE_CHECKING:
    from sectord.views.picture import Picture
    from sectord_sim.figures import Assessment


@dataclass(frozen=True, repr=False)
class Result:
    """A schedule with its figures. Of its fields, only `stopped` is offered."""

    schedule: Schedule
    score: ScheduleScore
    flows: Flows = field(compare=False)
    stopped: bool = False
    """Whether the deadline cut the search short."""
    graph_figures: Mapping[Window, GraphFigures] = field(default_factory=dict)
    search: Statistics | None = field(default=None, compare=False)
    rules: Rules = field(default_factory=Rules)
    simulated: "Assessment | None" = None
    lowerings: Sequence[Lowering] = ()
    advice: Advice | None = None
    """The measures that it was scored with."""
    caveats: Sequence[str] = ()
    """What to know before reading any figure."""

    @cached_property
    def windows(self) -> list[dict[str, Any]]:
        """The figures of each window, as `--json` prints them."""
        if self.simulated:
            return self.simulated.windows
        return [
            figures
            | {
                "optimal": configuration.optimal,
                "reason": configuration.reason,
                "misses": list(configuration.misses),
            }
            | ({"configuration": configuration.name or None} if self.rules.sectors else {})
            | (self.graph_figures[configuration.window].as_json() if self.graph_figures else {})
            for figures, configuration in zip(self._summary["windows"], self.schedule, strict=True)
        ]

    @cached_property
    def total(self) -> dict[str, Any]:
        """The figures of the whole period, as `--json` prints them."""
        if self.simulated:
            return self.simulated.total
        near = [each.near_vertices for each in self.graph_figures.values() if each.near_vertices is not None]
        total = dict(self._summary["total"]) | ({"near_vertices": sum(near)} if near else {})
        return total | (self.advice.total if self.advice else {})

    @cached_property
    def statistics(self) -> dict[str, dict[str, Any]]:
        """Of a plan: what each kind of step cost and gained, and the best price against time."""
        if self.search is None:
            return {}
        prices = best_prices(self.search, self.flows, self.total["price"])
        return self.search.as_json() | {"best price": prices}

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return summarize_with_price(self.schedule, self.score, self.flows.settings)

    @cached_property
    def episodes(self) -> list[dict[str, Any]]:
        """Each stretch of trouble in one sector, worst first, with its flights."""
        return [summarize_episode(episode, self.flows) for episode in self.flows.episodes]

    @cached_property
    def hotspots(self) -> list[dict[str, Any]]:
        """With a centre's file: each count of a sector that is above its capacity, with the flights."""
        return [summarize_hotspot(count) for count in self.score.counts if count.over]

    @cached_property
    def shortages(self) -> list[dict[str, Any]]:
        """Of a proved opening scheme: each stretch that is short of staff, and what one more would remove."""
        return [summarize_shortage(shortage) for shortage in self.score.shortages]

    def sectors(self) -> pd.DataFrame:
        """A row for each window and sector."""
        rows = [
            {
                "start": pd.Timestamp(score.window.start, unit="s", tz="UTC"),
                "end": pd.Timestamp(score.window.end, unit="s", tz="UTC"),
                "sector": name,
                "shape": shapes[name],
                "lower": min(volume.lower for volume in configuration.sectors[name]),
                "upper": max(volume.upper for volume in configuration.sectors[name]),
                **figures,
            }
            for configuration, shapes, score in zip(
                self.schedule, shape_ids(self.schedule), self.score.windows, strict=True
            )
            for name, figures in summarize_loads(score).items()
        ]
        return pd.DataFrame(rows)

    def to_geojson(self) -> dict[str, Any]:
        """The schedule as a GeoJSON feature collection."""
        return schedule_to_geojson(self.schedule, loads_of(self.score))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the schedule as GeoJSON, or as `.cos`. An earlier file is replaced whole or not at all."""
        save_schedule(path_of("path", path), self.schedule, self.rules, loads_of(self.score))

    def picture(self, at: str | datetime | None = None) -> "Picture":
        """The window that holds a moment, or else the busiest. It has `svg` and `save(path)`."""
        from sectord.views.picture import Picture, draw_window  # most commands do without the views

        return Picture(draw_window(self.flows, self._busiest if at is None else self._number_at(at)).svg)

    @property
    def _busiest(self) -> int:
        return max(range(len(self.schedule)), key=lambda number: self.score.windows[number].aircraft_hours)

    def _number_at(self, at: str | datetime) -> int:
        moment = parse_time(str(at))
        if configuration := self.schedule.at(moment):
            return self.schedule.configurations.index(configuration)
        raise InputError(
            f"no window holds {format_time(moment)}: the schedule reaches from {self.schedule.span}"
        )

    def _repr_html_(self) -> str:
        from sectord.views.notebook import draw_schedule

        return draw_schedule(self.flows, self._busiest)

    def __repr__(self) -> str:
        hours = for_reading(self.total)["sector_hours"]
        count = len(self.schedule)
        return f"<Result: {count} window{'s' * (count != 1)}, {hours:g} sector-hour{'s' * (hours != 1)}>"
