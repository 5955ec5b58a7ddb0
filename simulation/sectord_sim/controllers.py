"""The controllers: one for each open sector, who does one task at a time while the others wait."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

import simpy

from sectord_sim.processes import Process


class Task(IntEnum):
    """The kinds of work, most urgent first. A task that has begun is finished."""

    CONFLICT = 0
    COORDINATION = 1
    MONITORING = 2


@dataclass(frozen=True, slots=True)
class Wait:
    task: Task
    sector: str
    arose: float
    seconds: float


class ControlRoom:
    def __init__(self, env: simpy.Environment) -> None:
        self.waits: list[Wait] = []
        self._env = env
        self._own: dict[str, simpy.PriorityResource] = {}
        self._working: dict[str, simpy.PriorityResource] = {}

    def staff(self, sectors: Iterable[str], positions: int | None) -> None:
        """Open these sectors. With too few positions some controllers work two, or more.

        A controller whose sector closes still finishes the tasks that wait.
        """
        names = list(sectors)
        staffed = [
            self._own.setdefault(name, simpy.PriorityResource(self._env)) for name in names[:positions]
        ]
        self._working |= {name: staffed[place % len(staffed)] for place, name in enumerate(names)}

    def assign(self, task: Task, sector: str, seconds: float) -> None:
        if seconds > 0:
            self._env.process(self._work(self._working[sector], task, sector, seconds))

    def _work(self, controller: simpy.PriorityResource, task: Task, sector: str, seconds: float) -> Process:
        arose = self._env.now
        with controller.request(priority=task) as turn:
            yield turn
            self.waits.append(Wait(task, sector, arose, self._env.now - arose))
            yield self._env.timeout(seconds)
