"""All that a plan is made from, and what comes of it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from sectord.airspace.orders import Order, Orders
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.errors import NoAnswerError
from sectord.forecast.uncertainty import Uncertainty
from sectord.planning.graph_figures import GraphFigures
from sectord.planning.statistics import Statistics
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import Window
from sectord.workload.figures import ScheduleScore


@dataclass(frozen=True, eq=False, kw_only=True)
class PlanInput:
    """`plan_windows` says what these mean."""

    traffic: Traffic
    airspace: Airspace
    windows: Sequence[Window]
    settings: Settings
    before: Schedule
    published: Schedule
    drafts: Collection[Window]
    repertoire: Sequence[Sectors]
    makeshift: Collection[str]
    first_day: bool
    orders: Orders
    uncertainty: Uncertainty | None
    cold: bool
    budget: float | None
    yielding: bool
    seed: int

    def order(self, window: Window) -> Order:
        return self.orders.get(window, Order())

    def lead_up(self, seconds: float) -> Schedule:
        """What was open without a break in so many seconds before the first window."""
        start = self.windows[0].start
        run, oldest = [], start - seconds
        for each in reversed(self.before.configurations):
            if each.window.start < start <= each.window.end and start >= oldest:
                run.append(each)
                start = each.window.start
        return Schedule(tuple(reversed(run)))


@dataclass(frozen=True)
class Plan:
    schedule: Schedule
    score: ScheduleScore
    stopped: bool = False
    """Whether the stopping rule cut the search short. Only then can the same arguments give another plan."""
    revisions: Mapping[Window, str] = field(default_factory=dict)
    """For each published window that was redrawn: what changes against the published sectors, and why."""
    graph_figures: Mapping[Window, GraphFigures] = field(default_factory=dict)
    statistics: Statistics = field(default_factory=Statistics, compare=False)


class UnplannedError(NoAnswerError):
    """Some windows have no configuration. It tells of the first."""

    def __init__(self, causes: Mapping[Window, str]) -> None:
        super().__init__(next(iter(causes.values())))
        self.causes = causes

    def __reduce__(self) -> tuple[type, tuple[object]]:
        return type(self), (self.causes,)
