"""A review as tables, for its report, its spreadsheet and the terminal."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sectord.explain.comparison import comparison_rows, key_figures
from sectord.flow.decisions import Decision
from sectord.orders.instructions import Instruction, as_held
from sectord.orders.words import order_words
from sectord.service.cycle.changes import FIRST_PLAN
from sectord.service.review.past import Review
from sectord.store.plans import WindowPlan
from sectord.views.parts import Table
from sectord.windows import Window, format_clock, format_period, format_time, joined
from sectord.workload.figures import SectorScore


def figures_of(review: Review) -> dict[str, dict[str, float]]:
    in_force = review.flown.schedule
    return {
        "planned": key_figures(review.unchanged.schedule, review.unchanged.scores),
        "in_force_as_forecast": key_figures(in_force, [plan.score for plan in review.in_force]),
        "in_force": key_figures(in_force, review.flown.scores),
    }


def figures_table(review: Review) -> Table:
    titles = [f"Planned {review.hours_before:g} h before", "As forecast", "As flown"]
    note = "The first column scores the earlier plan on what flew. The other two are of the sectors in force."
    return Table(
        "Planned, in force and flown",
        ["Figure", *titles],
        comparison_rows(*figures_of(review).values()),
        note,
    )


def openings_of(review: Review) -> list[dict[str, Any]]:
    """For each sector, the longest open first. A declared one that stayed closed is there too."""
    windows: dict[str, list[Window]] = defaultdict(
        list, {name: [] for name in review.flown.airspace.rules.sectors}
    )
    for configuration in review.flown.schedule:
        for name in configuration.sectors:
            windows[name].append(configuration.window)
    rows = [
        {
            "sector": name,
            "openings": len(joined(own)),
            "hours": round(sum(window.hours for window in own), 2),
            "episodes": sum(episode.sector == name for episode in review.flown.episodes),
        }
        for name, own in windows.items()
    ]
    return sorted(rows, key=lambda row: -row["hours"])


def openings_table(review: Review) -> Table:
    rows = [
        [
            row["sector"],
            row["openings"],
            row["hours"],
            f"{row['hours'] / review.period.hours:.0%}",
            row["episodes"],
        ]
        for row in openings_of(review)
    ]
    return Table("How often each sector was open", ["Sector", "Times", "Hours", "Share", "Episodes"], rows)


def log_tables(review: Review) -> list[Table]:
    rules = review.flown.airspace.rules
    decisions = [
        [_day(d.given), format_period(d.period), d.words, d.by, d.note] for d in review.decisions.values()
    ]
    orders = [
        [
            _day(o.given),
            ", ".join(format_period(p.period) for p in as_held(o, review.period)),
            order_words(o, rules),
            o.by,
            o.note,
        ]
        for o in review.orders.values()
    ]
    runs = review.flown.schedule.runs().configurations
    changes = [[_day(run.window.start), run.name or " ".join(run.sectors), run.reason] for run in runs[1:]]
    revisions = [
        [_day(p.changed), format_period(p.window), p.change] for p in review.history if p.change != FIRST_PLAN
    ]
    return [
        Table("Decisions", ["Given", "For", "Decision", "By", "Note"], decisions),
        Table("Orders", ["Given", "Held", "Order", "By", "Note"], orders),
        Table("Changes", ["UTC", "To", "Why"], changes),
        Table("Revisions of the plan", ["Published", "Window", "Why"], revisions),
    ]


def sector_rows(review: Review) -> Iterator[dict[str, Any]]:
    """A row for each window and sector in force. Its demand is a load, or its fullest count."""
    flown = review.flown
    windows = zip(flown.schedule, flown.scores, review.planned, review.in_force, strict=True)
    for configuration, score, planned, in_force in windows:
        window = configuration.window
        orders = [each for each in review.held if each.period.overlaps(window)]
        for name, sector in score.sectors.items():
            about = [d for d in review.decisions.values() if d.sector == name and d.period.overlaps(window)]
            ranks = (
                n for n, e in enumerate(flown.episodes, 1) if e.sector == name and e.period.overlaps(window)
            )
            was_planned = planned.configuration.sectors.get(name) == configuration.sectors[name]
            yield {
                "start": format_time(window.start),
                "end": format_time(window.end),
                "configuration": configuration.name,
                "planned_configuration": planned.configuration.name
                or " ".join(planned.configuration.sectors),
                "sector": name,
                "unit": "entries" if sector.declared else "load",
                "planned": _forecast(planned, name) if was_planned else None,
                "forecast": _forecast(in_force, name),
                "flown": _demand(sector),
                "limit": sector.limit if sector.declared else round(sector.limit / window.seconds, 4),
                "aircraft": sector.occupancy,
                "episode": next(ranks, None),
                "orders": "; ".join(_signed(order_words(o, flown.airspace.rules), o) for o in orders),
                "decisions": "; ".join(_signed(decision.words, decision) for decision in about),
            }


def _forecast(plan: WindowPlan, sector: str) -> float | None:
    return None if plan.coverage == "none" else _demand(plan.score.sectors[sector])


def _demand(sector: SectorScore) -> float:
    return sector.demand if sector.declared else round(sector.load, 4)


def _signed(words: str, given: Instruction | Decision) -> str:
    return words + f", by {given.by}" * bool(given.by) + f": {given.note}" * bool(given.note)


def _day(moment: float) -> str:
    return f"{format_time(moment)[5:10]} {format_clock(moment)}"
