"""A simulated day's figures, as `report.json` has them. Its keys are kept for good."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from sectord.airspace.orders import Order
from sectord.airspace.schedule import Schedule
from sectord.airspace.steadiness import shape_ids
from sectord.explain.reasons import as_forecast
from sectord.flow.flows import Flows
from sectord.flow.summary import summarize_episode
from sectord.graph.blocked import labelled
from sectord.scoring import score_schedule
from sectord.windows import HOUR, Window, format_time
from sectord.workload.figures import ScheduleScore, WindowScore
from sectord.workload.price import summarize_with_price
from sectord.workload.summary import CHANCES, stated_chances
from sectord_sim.controllers import Task, Wait
from sectord_sim.day import Day
from sectord_sim.hindsight import as_planned, check_chances, count_revisions, in_bands
from sectord_sim.shift import Record

Json = dict[str, Any]


@dataclass(frozen=True)
class Assessment:
    """How a day went under one policy, on the traffic that really came."""

    schedule: Schedule
    score: ScheduleScore
    flows: Flows
    total: Json
    windows: list[Json]
    days: list[Json]
    chances: list[Json]


def assess(day: Day, record: Record) -> Assessment:
    # The daemon learns shapes as they serve. Here, what is new is judged by the given repertoire alone.
    schedule = labelled(Schedule(tuple(replace(each, new=None) for each in record.schedule)), day.airspace)
    schedule = as_forecast(schedule) if record.statements else schedule
    orders = {day.period: Order(capacities=day.lowerings)} if day.lowerings else {}
    score = score_schedule(day.demand, day.airspace, schedule, day.settings, orders=orders, period=day.period)
    summary = summarize_with_price(schedule, score, day.settings)
    revisions = count_revisions(record.statements)
    windows = [
        figures
        | _loads(real, as_planned(configuration, record.statements, day), day)
        | {"revisions": sum(count for window, count in revisions.items() if real.window.start in window)}
        | _waiting([wait for wait in record.waits if wait.arose in real.window])
        for figures, real, configuration in zip(
            summary["windows"], score.windows, record.schedule, strict=True
        )
    ]
    sector_windows = sum(window["sectors"] for window in windows)
    overloads = _stated_and_happened(windows, "overload_chance", "overloaded_sectors")
    total = summary["total"] | {
        "sector_windows": sector_windows,
        "overloaded_share": round(summary["total"]["overloaded"] / sector_windows, 4),
        "expected_overloaded": _expected(overloads),
        "crowded": sum(len(window["crowded_sectors"]) for window in windows),
        "expected_crowded": _expected(_stated_and_happened(windows, "crowding_chance", "crowded_sectors")),
        "handovers": record.handovers,
        "mean_revisions": round(revisions.total() / len(day.windows), 2),
        "unstaffed_hours": round(record.unstaffed_seconds / HOUR, 2),
        **_waiting(record.waits),
    }
    # A count spans several windows, so only the scheme that was in force has real ones.
    checked = (
        in_bands(overloads) if day.airspace.rules.count_minutes else check_chances(record.statements, day)
    )
    bands = [_rounded(asdict(band)) for band in checked]
    flows = Flows(day.movements.traffic, day.airspace, day.settings, schedule, score.windows, orders)
    return Assessment(schedule, score, flows, total, windows, _by_day(schedule, score), bands)


def describe(day: Day, ours: Assessment, others: dict[str, Assessment]) -> Json:
    compared = {"ours": ours, **others} if others else {}
    return {
        "airspace": day.airspace.name,
        **_period(day.period),
        "seed": day.settings.planner.seed,
        "disruptions": [
            {"kind": kind, **_period(disruption.period), **disruption.model_dump(exclude={"start", "end"})}
            for kind, disruption in day.scenario.disruptions()
        ],
        "total": ours.total,
        "windows": ours.windows,
        "days": ours.days,
        "chances": ours.chances,
        "episodes": [summarize_episode(episode, ours.flows) for episode in ours.flows.episodes],
        "comparison": {policy: own.total for policy, own in compared.items()},
    }


def _by_day(schedule: Schedule, score: ScheduleScore) -> list[Json]:
    """For each date in UTC. A shape outside the repertoire is new only on the day on which it first opens."""
    days: list[Json] = []
    seen: set[str] = set()
    windows = zip(schedule, shape_ids(schedule), score.windows, strict=True)
    for date, group in groupby(windows, lambda each: format_time(each[0].window.start)[:10]):
        own = list(group)
        shapes = {shape for _, ids, _ in own for shape in ids.values()}
        outside = {ids[name] for each, ids, _ in own for name in (ids if each.new is None else each.new)}
        days.append(
            {
                "date": date,
                "sector_hours": round(sum(len(ids) * each.window.hours for each, ids, _ in own), 6),
                "overloaded": sum(len(real.overloaded) for _, _, real in own),
                "shapes": len(shapes),
                "new_shapes": len(outside - seen),
            }
        )
        seen |= shapes
    return days


def _loads(real: WindowScore, planned: WindowScore | None, day: Day) -> Json:
    said = planned.sectors if planned else {}
    coordination = 2 * day.settings.workload.coordination_seconds * real.handoffs
    undivided = sum(sector.workload for sector in real.sectors.values()) - coordination
    return {
        "demand": round(undivided / (day.settings.limits.load * real.window.seconds), 2),
        "load": _rounded({name: sector.load for name, sector in real.sectors.items()}),
        "planned_load": _rounded({name: sector.load for name, sector in said.items()}),
        **_planned_counts(real, planned),
        **{key: stated_chances(planned, key) if planned else {} for key in CHANCES},
        "overloaded_sectors": sorted(real.overloaded),
        "crowded_sectors": sorted(real.crowded),
    }


def _planned_counts(real: WindowScore, planned: WindowScore | None) -> Json:
    if real.excess is None:
        return {}
    declared = planned.declared if planned and planned.window == real.window else {}
    return {
        "planned_entries": {name: sector.entries for name, sector in declared.items()},
        "planned_excess": round(sum(sector.excess for sector in declared.values()), 4) if declared else None,
    }


def _stated_and_happened(windows: Sequence[Json], chances: str, sectors: str) -> list[tuple[float, bool]]:
    return [(chance, name in own[sectors]) for own in windows for name, chance in own[chances].items()]


def _expected(statements: Sequence[tuple[float, bool]]) -> float | None:
    return round(sum(chance for chance, _ in statements), 2) if statements else None


def _waiting(waits: Sequence[Wait]) -> Json:
    seconds = [wait.seconds for wait in waits] or [0.0]
    conflicts = [wait.seconds for wait in waits if wait.task is Task.CONFLICT] or [0.0]
    return {
        "mean_wait_seconds": round(float(np.mean(seconds)), 1),
        "p95_wait_seconds": round(float(np.quantile(seconds, 0.95)), 1),
        "longest_wait_seconds": round(max(seconds), 1),
        "longest_conflict_wait_seconds": round(max(conflicts), 1),
    }


def _period(period: Window) -> Json:
    return {"from": format_time(period.start), "to": format_time(period.end)}


def _rounded(values: Json) -> Json:
    return {name: round(value, 4) for name, value in values.items()}
