"""A day to simulate: what really happens, and where."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from sectord.airspace.orders import Lowering
from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.graph.crossings import planned_period
from sectord.settings import Settings
from sectord.traffic.flights import MAX_GAP_SECONDS, Traffic
from sectord.windows import DAY, HOUR, Window, windows_covering
from sectord.workload.demand import Demand
from sectord.workload.passages import find_demand
from sectord_sim.forecaster import Forecast, Forecaster
from sectord_sim.movements import Movements
from sectord_sim.scenario import Scenario, read_scenario

_SURGES, _FORECASTS = range(2)


@dataclass(frozen=True, eq=False)
class Day:
    traffic: Traffic
    airspace: Airspace
    period: Window
    settings: Settings
    scenario: Scenario = field(default_factory=Scenario)

    @classmethod
    def of(
        cls,
        traffic: Traffic,
        airspace: Airspace,
        period: Window | None,
        settings: Settings,
        scenario: Path | None,
    ) -> "Day":
        """With no period, the windows in which there is traffic."""
        busy = planned_period(traffic, airspace, period)
        if period is None:
            windows = windows_covering(busy.start, busy.end, settings.planner.window_minutes)
            period = Window(windows[0].start, windows[-1].end)
        elif period.seconds > settings.input.max_days * DAY:
            raise InputError(
                f"the period {period} is longer than input.max_days ({settings.input.max_days:g})"
            )
        disruptions = read_scenario(scenario, period, airspace) if scenario else Scenario()
        return cls(traffic, airspace, period, settings, disruptions)

    @property
    def dawn(self) -> float:
        """When the forecaster and the daemon start."""
        return self.period.start - self.settings.simulation.lead_hours * HOUR

    @property
    def windows(self) -> list[Window]:
        """The daemon's windows, which lie on the clock's grid."""
        return windows_covering(self.period.start, self.period.end, self.settings.planner.window_minutes)

    @cached_property
    def movements(self) -> Movements:
        """What really flies: the traffic, and the scenario's surges."""
        movements, random = Movements.of(self.traffic, self.airspace), self._random(_SURGES)
        for surge in self.scenario.surge:
            movements = movements.with_surge(surge, random)
        return movements

    @cached_property
    def demand(self) -> Demand:
        return find_demand(self.movements.traffic, self.airspace, self.settings.workload)

    @cached_property
    def lowerings(self) -> tuple[Lowering, ...]:
        return tuple(loss.lowering(self.airspace) for loss in self.scenario.capacity_lost)

    def forecaster(self) -> Forecaster:
        """Each one issues the same forecasts, so that policies are compared on equal terms."""
        return Forecaster(self.movements, self.settings, self._random(_FORECASTS))

    def as_flown(self) -> Forecast:
        """The record of the day, as a last forecast. A review of the database rests on it."""
        around = Window(self.period.start - MAX_GAP_SECONDS, self.period.end + MAX_GAP_SECONDS)
        return Forecast(self.movements.traffic.during(around.start, around.end), self.period.end, around)

    def with_setting(self, table: str, **values: object) -> "Day":
        return replace(self, settings=with_values(self.settings, table, **values))

    def _random(self, stream: int) -> np.random.Generator:
        return np.random.default_rng([self.settings.planner.seed, stream])


def with_values(settings: Settings, table: str, **values: object) -> Settings:
    return settings.model_copy(update={table: getattr(settings, table).model_copy(update=values)})
