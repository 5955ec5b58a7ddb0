"""The price of any schedule: its figures, each times its weight.

It does not depend on how the schedule was planned, so it compares any two on the same traffic and settings.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

from sectord.airspace.schedule import Schedule
from sectord.airspace.steadiness import Steadiness
from sectord.settings import Settings
from sectord.settings.model import LimitSettings
from sectord.windows import HOUR, MINUTE
from sectord.workload.figures import ScheduleScore, WindowScore
from sectord.workload.summary import summarize

PART = "price_"
"""Begins the key of each part."""
Parts = dict[str, float]
"""By the names of the weights."""


def summarize_with_price(schedule: Schedule, score: ScheduleScore, settings: Settings) -> dict[str, Any]:
    summary, prices = summarize(score), _price_windows(schedule, score, settings)
    return {
        "windows": [each | _summarize([own]) for each, own in zip(summary["windows"], prices, strict=True)],
        "total": summary["total"] | _summarize(prices),
    }


def _price_windows(schedule: Schedule, score: ScheduleScore, settings: Settings) -> list[Parts]:
    windows, limits = score.windows, settings.limits
    prices = []
    for number, (window, configuration) in enumerate(zip(windows, schedule, strict=True)):
        steadiness = score.steadiness_by_window[number]
        amounts = {"sector_hour": len(window.sectors) * window.window.hours}
        if window.excess is None:
            amounts["brief_sector"] = _brief_hours(windows, number, limits)
            amounts |= _by_loads(window, limits) | _by_shapes(steadiness, configuration.new is not None)
            first, end = (bisect_left(score.reentry_times, moment) for moment in astuple(window.window))
            amounts["flown_reentry"] = end - first
        else:
            crowded = sum(each.crowded_seconds for each in window.declared.values()) / MINUTE
            amounts |= {"excess": window.excess, "crowded_minute": crowded, "change": steadiness.changes}
        prices.append({name: getattr(settings.weights, name) * amount for name, amount in amounts.items()})
    return prices


def _summarize(windows: Sequence[Parts]) -> dict[str, float]:
    """Of some windows together. Each part is a key of its own, so that a total stays one row of a table."""
    parts = Counter[str]()
    for each in windows:
        parts.update(each)
    named = {"price": parts.total()} | {PART + name: part for name, part in parts.items()}
    return {name: round(float(price), 2) for name, price in named.items()}


def _by_loads(score: WindowScore, limits: LimitSettings) -> Parts:
    hours, loads = score.window.hours, [sector.load for sector in score.sectors.values()]
    mean, is_quiet = sum(loads) / len(loads), max(loads) <= limits.quiet_load
    uneven = 0.0 if is_quiet else sum(max(abs(load / mean - 1) - limits.imbalance, 0) for load in loads)
    return {
        "overload": len(score.overloaded) * hours,
        "imbalance": uneven * hours,
        "handoff": score.handoffs,
        "violation": len(score.violations),
        "narrow": score.narrow * hours,
        "volume": (score.volumes - len(score.sectors)) * hours,
        "corner": score.corners * hours,
        "moved_hour": score.moved * score.aircraft_hours,
    }


def _by_shapes(steadiness: Steadiness, has_repertoire: bool) -> Parts:
    return {
        "new_shape": steadiness.new_shapes,
        "beyond_repertoire": steadiness.new_shapes * has_repertoire,
        "known_shape": steadiness.shapes - steadiness.new_shapes,
        "opening": steadiness.openings,
        "change": steadiness.changes,
    }


def _brief_hours(windows: Sequence[WindowScore], number: int, limits: LimitSettings) -> float:
    """The least time open, for each sector that opens in this window and closes before that has passed."""
    least, count = limits.min_open_minutes * MINUTE, len(windows[number].sectors)
    matures = windows[number].window.start + least
    end = bisect_left(windows, matures, number + 1, key=lambda each: each.window.start)
    fewest = min(len(each.sectors) for each in windows[number:end])
    before = len(windows[number - 1].sectors) if number else count
    return max(count - max(fewest, before), 0) * least / HOUR
