"""The files of a review."""

import csv
import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sectord.centre.schedules import save_schedule
from sectord.errors import InputError
from sectord.files import write_atomically
from sectord.flow.flows import Flows
from sectord.flow.summary import summarize_episode
from sectord.formats.cells import escape_cell
from sectord.orders.file import order_to_json
from sectord.orders.instructions import lowerings_of
from sectord.service.review.past import Review
from sectord.service.review.tables import (
    figures_of,
    figures_table,
    log_tables,
    openings_of,
    openings_table,
    sector_rows,
)
from sectord.views.episodes import episodes_table
from sectord.views.parts import Axis, Caveat, Chart, Heading, Series, Text
from sectord.views.report import Part, render_report
from sectord.views.scene import build_scene
from sectord.windows import format_time
from sectord.workload.summary import loads_of, summarize, summarize_period

FILES = ("report.html", "review.csv", "orders.json", "schedule.geojson", "schedule.cos")


def write_review(folder: Path, review: Review) -> list[str]:
    """Returns what could not be written, and why."""
    report, table, orders, geojson, cos = (folder / name for name in FILES)
    airspace, schedule = review.flown.airspace, review.flown.schedule
    write_atomically(report, render_report(f"{airspace.name} in review", *_parts(review)))
    write_atomically(table, _as_csv(list(sector_rows(review))))
    written = [order_to_json(each, airspace.rules) for each in review.held]
    write_atomically(orders, json.dumps(written, indent=1) + "\n")
    save_schedule(geojson, schedule, airspace.rules, loads_of(review.score))
    cos.unlink(missing_ok=True)  # A file from an earlier review must not be mistaken for part of this one.
    try:
        if airspace.rules.sectors:
            save_schedule(cos, schedule, airspace.rules, {})
    except InputError as error:
        return [f"{error}; so it was not written"]
    return []


def summarize_review(review: Review) -> dict[str, Any]:
    decisions = [
        {**vars(each), **summarize_period(each.period), "given": format_time(each.given)}
        for each in review.decisions.values()
    ]
    return {
        **summarize_period(review.period),
        **summarize(review.score),
        "comparison": figures_of(review),
        "episodes": [summarize_episode(episode, review.flown) for episode in review.flown.episodes],
        "decisions": [{key: value for key, value in each.items() if key != "period"} for each in decisions],
        "sectors": openings_of(review),
    }


def _parts(review: Review) -> Iterator[Part]:
    flown, time = review.flown, Axis("UTC", "time")
    yield from map(Caveat, review.caveats)
    yield Text(f"From {review.period}. What flew is the last version that the daemon had of each flight.")
    yield figures_table(review)
    yield Heading("The sectors in force, on what flew")
    yield build_scene(flown, flown.schedule, lowerings_of(review.held))
    plans = {"In force": flown, f"Planned {review.hours_before:g} h before": review.unchanged}
    opened = [_steps(name, own, [len(each.sectors) for each in own.schedule]) for name, own in plans.items()]
    yield Chart("Sectors open", time, Axis("Sectors"), opened)
    scores = {"As flown": flown.scores, "As forecast": [plan.score for plan in review.in_force]}
    peaks = [
        _steps(name, flown, [max(s.use for s in w.sectors.values()) for w in own])
        for name, own in scores.items()
    ]
    yield Chart("The busiest sector in force", time, Axis("Share of its limit", "percent"), peaks)
    yield Heading("The log")
    for table in (episodes_table(flown.episodes), *log_tables(review), openings_table(review)):
        yield table if table.rows else Text(f"{table.title}: none.")


def _steps(name: str, flows: Flows, values: list[float]) -> Series:
    edges = [*(each.window.start for each in flows.schedule), flows.schedule.span.end]
    return Series(name, edges, values, "steps")


def _as_csv(rows: list[dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows([escape_cell(c) if isinstance(c, str) else c for c in row.values()] for row in rows)
    return text.getvalue()
