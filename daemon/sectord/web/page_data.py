"""The daemon's plan and traffic, in the form that the drawing code takes."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from sectord.airspace.orders import lowerings_within
from sectord.airspace.schedule import Schedule, Sectors
from sectord.airspace.volumes import Airspace
from sectord.explain.briefing import brief
from sectord.explain.changes import changed_sectors
from sectord.explain.comparison import comparison_rows
from sectord.flow.words import ESTIMATE
from sectord.orders.file import order_to_json
from sectord.orders.instructions import Instruction, binding, lowerings_of, order_for, touches
from sectord.service.centre import Centre
from sectord.service.cycle.briefings import briefing_at
from sectord.service.cycle.orders import NotFoundError, compare_with_published, standing_with
from sectord.service.watch.flows import PublishedFlows, recent_and_coming
from sectord.service.watch.status import Status
from sectord.store.decisions import find_decisions
from sectord.store.plans import WindowPlan, find_drawings, find_last_plans, schedule_of
from sectord.views.briefings import describe_briefing
from sectord.views.episodes import describe_episode, measures_hint
from sectord.views.profiles import Profiles, reach_of_profile
from sectord.views.projection import Json, Projection
from sectord.views.scene import describe_airspace, describe_lowerings, describe_places, describe_window
from sectord.views.tracks import describe_traffic
from sectord.web.page_orders import describe_order, orders_that_lock
from sectord.web.turns import render
from sectord.windows import ALL_TIME, HOUR, Window, format_time
from sectord.workload.passages import find_demand


def version_of(status: Status) -> tuple[float, int, int, int]:
    """While this stays the same, so does the plan that the page shows."""
    return status.now // HOUR * HOUR, status.revision, status.changes, status.last_decision


class PageData:
    """It remembers its last answers, so that many screens cost no more than one."""

    def __init__(self, centre: Centre, flows: PublishedFlows) -> None:
        self._centre, self._flows = centre, flows
        self._projection = Projection(centre.airspace)
        self._plan = lru_cache(1)(self._render_plan)
        self._traffic = lru_cache(32)(self._render_traffic)
        self._profile = lru_cache(32)(self._render_profile)
        self._briefing = lru_cache(32)(self._render_briefing)

    def plan(self, status: Status) -> str:
        return self._plan(version_of(status))

    def traffic(self, status: Status, moment: float) -> str:
        """Of the published window that holds a moment."""
        return self._traffic(self._plan_at(moment).window, status.changes)

    def profile(self, status: Status, moment: float) -> str:
        return self._profile(moment, version_of(status))

    def briefing(self, status: Status, moment: float) -> str:
        return self._briefing(moment, version_of(status))

    def comparison(self, moment: float, seen: float | None) -> str:
        """How and why a window differs from the plan that it had at `seen`, or else from its first plan."""
        plan = self._plan_at(moment)
        history = self._centre.history(Window(moment, moment + 1)) or [plan]
        was, *since = history[next((n for n, old in enumerate(history) if old.changed == seen), 0) :]
        briefing = brief(was.configuration, plan.configuration)
        steps = [{"time": each.changed, "reason": each.change} for each in since]
        described = describe_briefing(briefing, self._centre.airspace, self._projection)
        return render(described | {"since": was.changed, "steps": steps})

    def positions(self, points: Sequence[tuple[float, float]]) -> str:
        """The longitude and latitude of some points of the map."""
        positions = self._projection.positions(points).round(4)
        return render(np.nan_to_num(positions).tolist())

    def what_if(self, tried: Sequence[Instruction], plans: Sequence[WindowPlan], status: Status) -> Json:
        """Its figures, the orders that would lock it, and their windows."""
        centre, airspace = self._centre, self._centre.airspace
        published = centre.schedule(recent_and_coming(status.now))
        by_window = {c.window: c for c in published} | {plan.window: plan.configuration for plan in plans}
        outcome = Schedule(tuple(by_window[window] for window in sorted(by_window)))
        locks = orders_that_lock(centre, tried, schedule_of(plans), published, status.now)
        lowerings = lowerings_of(binding(standing_with(centre, tried, status.now), airspace))
        figures = compare_with_published(centre, plans)
        return {
            "changes": status.changes,
            "until": min(
                (each.period.end for each in (*tried, *locks) if not each.daily), default=ALL_TIME.end
            ),
            # Spell out the sectors of a lock, since the published ones may change before it is given.
            **(
                {"orders": [order_to_json(tried[0], airspace.rules)]}
                if tried[0].sectors and not tried[1:]
                else {}
            ),
            "described": [describe_order(each, airspace) for each in tried],
            "figures": comparison_rows(figures["before"], figures["after"]),
            "locks": [order_to_json(each, airspace.rules) for each in locks],
            "describedLocks": [describe_order(each, airspace) for each in locks],
            "windows": [
                self._describe(plan, outcome)
                | {
                    "lowered": describe_lowerings(
                        lowerings_within(plan.window, lowerings), airspace, self._projection
                    )
                }
                | {"revision": None}
                for plan in plans
                # Include the window after the last lock, since the change with which it begins differs too.
                if any(touches(each, plan.window) or each.period.end == plan.window.start for each in locks)
            ],
        }

    def _render_plan(self, version: tuple[float, int, int, int]) -> str:
        hour, *_ = version
        centre, period, flows = self._centre, recent_and_coming(hour), self._flows.at(hour)
        plans, standing = centre.plans(period), centre.instructions(period.start)
        with centre.database.reading() as connection:
            # The oldest window on show needs the one before it, to describe its change.
            earlier = find_last_plans(connection, centre.setup.airspace, period.start, 1)
            drawings, decisions = find_drawings(connection, hour), find_decisions(connection, period).values()
        schedule = schedule_of([*earlier, *plans])
        windows = [
            self._describe(plan, schedule)
            | {"alikeAt": _times_alike(plan, drawings)}
            | _describe_orders(plan.window, standing, centre.airspace, self._projection)
            for plan in plans
        ]
        return render(
            {
                "airspace": describe_airspace(centre.airspace, self._projection),
                "places": describe_places(centre.airspace, self._projection),
                "limits": centre.settings.limits.model_dump(),
                "speed": centre.settings.service.speed,
                "windows": windows,
                "episodes": [describe_episode(episode, decisions) for episode in flows.episodes],
                "hint": measures_hint(flows),
                "estimate": ESTIMATE,
            }
        )

    def _render_traffic(self, window: Window, _changes: int) -> str:
        centre = self._centre
        demand = find_demand(centre.traffic(window), centre.airspace, centre.settings.workload)
        return render(describe_traffic(demand, window, self._projection))

    def _render_profile(self, moment: float, _version: object) -> str:
        centre, plan = self._centre, self._plan_at(moment)
        traffic = centre.traffic(reach_of_profile(plan.window))
        demand = find_demand(traffic, centre.airspace, centre.settings.workload)
        profiles = Profiles(demand, centre.airspace)
        return render(profiles.describe(plan.configuration, plan.score))

    def _render_briefing(self, moment: float, _version: object) -> str:
        briefing = briefing_at(self._centre, moment)
        return render(briefing and describe_briefing(briefing, self._centre.airspace, self._projection))

    def _plan_at(self, moment: float) -> WindowPlan:
        if not (plans := self._centre.plans(Window(moment, moment + 1))):
            raise NotFoundError(f"no window is published for {format_time(moment)}")
        return plans[0]

    def _describe(self, plan: WindowPlan, schedule: Schedule) -> Json:
        score = None if plan.coverage == "none" else plan.score
        return describe_window(
            plan.configuration, score, schedule, self._centre.settings, self._projection
        ) | {
            "isPartlyCovered": plan.coverage == "partial",
            "revision": {"time": plan.changed, "reason": plan.change} if plan.change else None,
        }


def _times_alike(
    plan: WindowPlan, drawings: Sequence[tuple[Window, float, Sectors]]
) -> list[tuple[float, bool]]:
    """When a window got each of its plans, and whether that had the sectors that it has now."""
    own = ((time, sectors) for window, time, sectors in drawings if plan.window.start in window)
    return [(time, not changed_sectors(sectors, plan.configuration.sectors)) for time, sectors in own]


def _describe_orders(
    window: Window, standing: Mapping[int, Instruction], airspace: Airspace, projection: Projection
) -> Json:
    """Each instruction that touches a window, and what they add up to."""
    standing = {key: given for key, given in standing.items() if given.given < window.end}
    order = order_for(window, binding(standing.values(), airspace))
    return {
        "lowered": describe_lowerings(order.capacities, airspace, projection),
        "ordered": {
            "lock": order.locked is not None,
            "pin": order.pinned,
            "positions": order.positions,
            "capacity": min((each.share for each in order.capacities), default=None),
        },
        "orders": [
            {"id": key, **describe_order(given, airspace)}
            for key, given in standing.items()
            if touches(given, window)
        ],
    }
