"""A schedule's score as the JSON that `evaluate` and `plan` print. Its keys are kept for good."""

from typing import Any

from sectord.airspace.places import fold_longitude
from sectord.windows import MINUTE, Window, format_time
from sectord.workload.figures import Count, ScheduleScore, Shortage, Violation, WindowScore

CHANCES = ("overload_chance", "crowding_chance")
_SUMMED = (
    "overloaded",
    "visits",
    "handoffs",
    "reentries",
    "short_visits",
    "near_boundary",
    "violations",
    "transfers",
    "narrow",
)


def summarize(score: ScheduleScore) -> dict[str, Any]:
    windows = [summarize_window(window) for window in score.windows]

    def column(key: str) -> list[Any]:
        return [window[key] for window in windows]

    sectors = max(sum(column("sectors")), 1)
    total = {
        "windows": len(windows),
        "sector_hours": round(sum(window["sectors"] * window["hours"] for window in windows), 6),
        "floor_hours": round(sum(window["floor"] * window["hours"] for window in windows), 6),
        **{key: sum(column(key)) for key in _SUMMED},
        "peak_load": max(column("peak_load"), default=0.0),
        "peak_occupancy": max(column("peak_occupancy"), default=0),
        "worst_imbalance": max(column("imbalance"), default=0.0),
        "mean_moved": round(sum(column("moved")[1:]) / max(len(windows) - 1, 1), 4),
        "volumes_per_sector": round(sum(column("volumes")) / sectors, 2),
        "corners_per_sector": round(sum(column("corners")) / sectors, 2),
        "faults": sum(map(len, column("faults"))),
        **score.steadiness._asdict(),
        "flown_reentries": score.flown_reentries,
        "flown_short_visits": score.flown_short_visits,
    }
    if any(window.excess is not None for window in score.windows):
        crowded = (each.crowded_seconds for window in score.windows for each in window.declared.values())
        total["excess"] = round(sum(window.excess or 0.0 for window in score.windows), 2)
        total["crowded_minutes"] = round(sum(crowded) / MINUTE, 2)
    if gaps := [window.gap for window in score.windows if window.gap is not None]:
        total["excess_gap"] = round(max(gaps), 2)
    if any(window.is_listed for window in score.windows):
        total["violations_known"] = False
    if score.revised is not None:
        total["revised"] = round(score.revised, 4)
    return {"windows": windows, "total": total}


def for_reading(total: dict[str, Any]) -> dict[str, Any]:
    """With its hours to two places, since short windows leave thirds of an hour."""
    return {key: round(value, 2) if key.endswith("_hours") else value for key, value in total.items()}


def summarize_window(score: WindowScore) -> dict[str, Any]:
    summary = {
        "start": format_time(score.window.start),
        "end": format_time(score.window.end),
        "hours": score.window.hours,
        "flights": score.flights,
        "conflicts": score.conflicts,
        "sectors": len(score.sectors),
        "floor": score.floor,
        "peak_load": round(score.peak_load, 4),
        "overloaded": len(score.overloaded),
        "imbalance": round(score.imbalance, 4),
        "peak_occupancy": score.peak_occupancy,
        "visits": score.visits,
        "handoffs": score.handoffs,
        "reentries": score.count("reentry"),
        "short_visits": score.count("short_visit"),
        "near_boundary": score.count("near_boundary"),
        "violations": len(score.violations),
        "narrow": score.narrow,
        "volumes": score.volumes,
        "corners": score.corners,
        "moved": round(score.moved, 4),
        "transfers": score.transfers,
        "workload": {name: round(sector.workload, 1) for name, sector in score.sectors.items()},
        "faults": list(score.faults),
        "violation_list": [_summarize_violation(violation) for violation in score.violations],
    }
    summary |= {key: chances for key in CHANCES if (chances := stated_chances(score, key))}
    if limits := lowered_limits(score):
        summary["load_limit"] = limits
    if score.excess is not None:
        summary |= {
            "excess": round(score.excess, 4),
            "entries": {name: sector.entries for name, sector in score.declared.items()},
            "capacity": {name: round(sector.capacity, 2) for name, sector in score.declared.items()},
        }
    return summary


def summarize_loads(score: WindowScore) -> dict[str, dict[str, float]]:
    """Each sector's own figures, as far as they are known."""
    loads = {name: {"load": round(s.load, 4), "occupancy": s.occupancy} for name, s in score.sectors.items()}
    for key in CHANCES:
        for name, chance in stated_chances(score, key).items():
            loads[name][key] = chance
    for name, limit in lowered_limits(score).items():
        loads[name]["load_limit"] = limit
    for name, declared in score.declared.items():
        count = declared.tightest
        loads[name] |= {
            "entries": count.entries,
            "capacity": count.allowed,
            "excess": round(declared.excess, 4),
        }
    return loads


def lowered_limits(score: WindowScore) -> dict[str, float]:
    """The load limit of each sector for which an order lowers it."""
    lowered = {name: s for name, s in score.sectors.items() if s.share < 1}
    return {name: round(sector.limit / score.window.seconds, 4) for name, sector in lowered.items()}


def loads_of(score: ScheduleScore) -> dict[Window, dict[str, dict[str, float]]]:
    return {each.window: summarize_loads(each) for each in score.windows}


def stated_chances(score: WindowScore, key: str) -> dict[str, float]:
    """By sector. `key` is one of `CHANCES`."""
    chances = {name: getattr(sector, key) for name, sector in score.sectors.items()}
    return {name: round(chance, 4) for name, chance in chances.items() if chance is not None}


def summarize_hotspot(count: Count) -> dict[str, Any]:
    figures = {"entries": count.entries, "capacity": count.allowed, "flights": list(count.flights)}
    return {"sector": count.sector} | summarize_period(count.period) | figures


def summarize_shortage(shortage: Shortage) -> dict[str, Any]:
    return summarize_period(shortage.period) | {
        "positions": shortage.positions,
        "excess": round(shortage.excess, 2),
        "removable": round(shortage.removable, 2),
    }


def summarize_period(period: Window) -> dict[str, Any]:
    return {"start": format_time(period.start), "end": format_time(period.end)}


def _summarize_violation(violation: Violation) -> dict[str, Any]:
    return {
        "kind": violation.kind,
        "flights": list(violation.flights),
        "sector": violation.sector,
        "time": format_time(violation.time),
        "longitude": round(fold_longitude(violation.longitude), 4),
        "latitude": round(violation.latitude, 4),
        "level": round(violation.level, 1),
    }
