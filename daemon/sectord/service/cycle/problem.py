"""What a cycle asks of the solver. It holds all that is needed, so it can be sent to another process."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.arrays import Floats
from sectord.errors import SectordError
from sectord.forecast.uncertainty import Uncertainty
from sectord.settings import Settings
from sectord.store.plans import Coverage, WindowPlan
from sectord.traffic.flights import Traffic
from sectord.windows import Window

STOPPED, SCORED, OVERTAKEN = "stopped", "scored", "overtaken"
"""Why a plan is unfinished: the deadline came first; only its loads are new; or it counted on a change to a
window that froze while the solver worked."""


class SolverError(SectordError):
    """The solver hung, died, failed, or gave a configuration that cannot be published."""


class GivenUpError(SectordError):
    """The input was replaced while the solver worked, so its answer is not worth waiting for."""


class Inputs(NamedTuple):
    """Digests of all that a window is planned on."""

    settings: str
    order: str
    traffic: str
    stage: str = ""
    """Why the plan is unfinished, if it is. One that was stopped and then scored again has both words."""

    def __str__(self) -> str:
        return " ".join(self).rstrip()


@dataclass(frozen=True)
class Slot:
    """One coming window, with all that is known of it."""

    window: Window
    coverage: Coverage
    order: Order
    published: WindowPlan | None
    frozen: bool
    inputs: Inputs
    carried: Sectors | None = None
    """The sectors of a new lock just before this frozen window, which must stay open for their minimum."""
    earlier: WindowPlan | None = None
    """The plan that the window had when its input was last the same. It replaces `published` as the start."""
    withdrawals: str = ""
    """Those that have not reached the plan yet, in words."""
    is_doubted: bool = False
    """Whether some forecast has taken most flights away, and nobody has said that it is right."""
    is_over: bool = False
    """Whether it is the part of a window that had passed when a lock came. No order changes that."""
    is_far_ahead: bool = False
    """Whether it is so far ahead that nobody relies on its sectors. On a forecast, it is then a draft."""

    @property
    def is_settled(self) -> bool:
        """Whether it is published, and nothing has changed for it since."""
        return self.planned_on == self.inputs and self.earlier is None

    @property
    def planned_on(self) -> Inputs | None:
        return Inputs(*self.published.inputs.split()) if self.published and self.published.inputs else None

    @property
    def was_stopped(self) -> bool:
        return self.planned_on is not None and STOPPED in self.planned_on.stage

    @property
    def fixed(self) -> Sectors | None:
        """The sectors that it must have, if there is no choice."""
        if self.locked is None and self.frozen and self.published is not None:
            return self.published.configuration.sectors
        return self.locked

    @property
    def locked(self) -> Sectors | None:
        return None if self.is_over else self.order.locked or self.carried


@dataclass(frozen=True, eq=False)
class CycleProblem:
    airspace: Airspace
    settings: Settings
    traffic: Traffic
    issued: Floats
    """When the forecast of each flight was issued."""
    before: Schedule
    slots: tuple[Slot, ...]
    """Consecutive windows. If the first is unknown, it is fixed or has a configuration before it."""
    served: Sequence[Sectors] = ()
    """Configurations with the shapes of the daemon's own repertoire, the latest last."""
    makeshift: frozenset[str] = frozenset()
    """Those of its shapes that have served only under lowered capacity."""
    past_orders: Mapping[Window, Order] = field(default_factory=dict)
    """Those of the windows before, since a count of entries may begin in one."""
    changed_late: Mapping[Window, float] = field(default_factory=dict)
    """When windows that were under way got other sectors, or get them now."""
    is_first_day: bool = False
    """Whether the daemon has yet to run through a whole day, so that its own repertoire is incomplete."""

    @property
    def uncertainty(self) -> Uncertainty | None:
        model = self.settings.uncertainty
        return None if model.enabled is False else Uncertainty(model, self.issued)


Solved = list[tuple[Slot, WindowPlan]]
Solve = Callable[[CycleProblem], list[WindowPlan]]
"""Gives a plan for each slot."""
Solver = Callable[[CycleProblem, Callable[[], bool]], list[WindowPlan]]
"""The same, but it asks now and then whether to give up, and then raises `GivenUpError`."""
