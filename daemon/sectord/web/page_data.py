"""The daemon's plan and traffic, in the form that the drawing code takes."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache

from sectord.airspace.schedule import Schedule
from sectord.airspace.schedule_file import schedule_to_geojson
from sectord.airspace.volumes import Airspace
from sectord.planning.orders import Order
from sectord.service.centre import Centre
from sectord.service.instructions import binding, is_suspended, order_for
from sectord.service.orders import NotFoundError
from sectord.service.status import Status
from sectord.store.orders import Instruction
from sectord.store.plans import WindowPlan, schedule_of
from sectord.views.projection import Json, Projection
from sectord.views.scene import describe_airspace, describe_window
from sectord.views.tracks import describe_traffic
from sectord.web.fields import ALL_TIME
from sectord.windows import HOUR, Window, format_time
from sectord.workload.passages import find_demand

_HOURS_BACK = 18


def version_of(status: Status) -> tuple[int, int, int]:
    """While this stays the same, so does the plan that the page shows."""
    return int(status.now // HOUR), status.revision, status.changes


class PageData:
    """It remembers its last answers, so that many screens cost no more than one."""

    def __init__(self, centre: Centre) -> None:
        self._centre = centre
        self._projection = Projection(centre.airspace)
        self._plan = lru_cache(1)(self._render_plan)
        self._traffic = lru_cache(32)(self._render_traffic)

    def plan(self, status: Status) -> str:
        return self._plan(version_of(status))

    def traffic(self, status: Status, moment: float) -> str:
        """Of the published window that holds a moment."""
        if not (plans := self._centre.plans(Window(moment, moment + 1))):
            raise NotFoundError(f"no window is published for {format_time(moment)}")
        return self._traffic(plans[0].window, status.changes)

    def what_if(self, plans: Sequence[WindowPlan], status: Status) -> str:
        """Each window that differs from the published one, with the GeoJSON that would lock it."""
        published = schedule_of(self._centre.plans(_on_show(version_of(status))))
        by_window = {c.window: c for c in published} | {plan.window: plan.configuration for plan in plans}
        tried = Schedule(tuple(by_window[window] for window in sorted(by_window)))
        return _render(
            [
                self._describe(plan, tried) | {"geojson": schedule_to_geojson(schedule_of([plan]))}
                for plan in plans
                if (old := published.of(plan.window)) and old.sectors != plan.configuration.sectors
            ]
        )

    def _render_plan(self, version: tuple[int, int, int]) -> str:
        centre, period = self._centre, _on_show(version)
        plans, standing = centre.plans(period), centre.instructions(period.start)
        schedule = schedule_of(plans)
        windows = [
            self._describe(plan, schedule) | _describe_orders(plan.window, standing, centre.airspace)
            for plan in plans
        ]
        return _render(
            {
                "airspace": describe_airspace(centre.airspace, self._projection),
                "limits": centre.settings.limits.model_dump(),
                "speed": centre.settings.service.speed,
                "windows": windows,
            }
        )

    def _render_traffic(self, window: Window, _changes: int) -> str:
        centre = self._centre
        demand = find_demand(centre.traffic(window), centre.airspace, centre.settings.workload)
        return _render(describe_traffic(demand, window, self._projection))

    def _describe(self, plan: WindowPlan, schedule: Schedule) -> Json:
        score = None if plan.coverage == "none" else plan.score
        return describe_window(
            plan.configuration, score, schedule, self._centre.settings, self._projection
        ) | {
            "isPartlyCovered": plan.coverage == "partial",
            "revision": {"time": plan.changed, "reason": plan.change} if plan.change else None,
        }


def _on_show(version: tuple[int, int, int]) -> Window:
    hour, *_ = version
    return Window((hour - _HOURS_BACK) * HOUR, ALL_TIME.end)


def _describe_orders(window: Window, standing: Mapping[int, Instruction], airspace: Airspace) -> Json:
    """Each instruction that touches a window, and what they add up to."""
    order = order_for(window, binding(standing.values(), airspace))
    return {
        "ordered": {
            "lock": order.locked is not None,
            "pin": order.pinned,
            "positions": order.positions,
            "capacity": min((share for _, share in order.capacities), default=None),
        },
        "orders": [
            {
                "id": key,
                "kind": given.kind,
                "count": given.count,
                "share": given.share,
                "sector": given.sector,
                "daily": given.daily,
                "isSuspended": is_suspended(given, airspace),
                **vars(given.period),
            }
            for key, given in standing.items()
            if order_for(window, [given]) != Order()
        ],
    }


def _render(document: object) -> str:
    return json.dumps(document, separators=(",", ":"))
