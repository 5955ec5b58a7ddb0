"""The report of a simulated day, for people. It shows the figures of `report.json`, and the maps."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import numpy as np

from sectord.airspace.rules import Rules
from sectord.airspace.schedule_file import write_schedule
from sectord.files import write_atomically
from sectord.views.parts import Axis, Chart, Figures, Heading, Series, Table, Text
from sectord.views.report import Part, render_report
from sectord.views.scene import build_scene
from sectord.views.schemes import Scheme, scheme_parts
from sectord.workload.summary import loads_of
from sectord_sim.day import Day
from sectord_sim.figures import Assessment, Json, describe
from sectord_sim.wording import POLICIES, comparison_rows, day_rows, disruption_words, headlines, percent

FILES = ("schedule.geojson", "report.json", "report.html")

_TIME = Axis("UTC", "time")


def write_report(folder: Path, day: Day, ours: Assessment, others: dict[str, Assessment]) -> Json:
    """Write all of `FILES`, and return the figures."""
    figures = describe(day, ours, others)
    page = render_report(f"A simulated day in {day.airspace.name}", *_parts(day, ours, others, figures))
    schedule_file, json_file, html_file = (folder / name for name in FILES)
    write_schedule(schedule_file, ours.schedule, loads_of(ours.score))
    write_atomically(json_file, json.dumps(figures, indent=1, allow_nan=False) + "\n")
    write_atomically(html_file, page)
    return figures


def _parts(day: Day, ours: Assessment, others: dict[str, Assessment], figures: Json) -> Iterator[Part]:
    yield Text(
        f"From {day.period}, with seed {figures['seed']}. "
        "All figures are for the traffic that really came, unless they say that they are planned or forecast."
    )
    yield from (Text(disruption_words(disruption)) for disruption in figures["disruptions"])
    yield Figures(headlines(ours.total))
    if len(ours.days) > 1:
        yield Table(
            "Day by day", *day_rows(ours.days), "A new shape counts on the day on which it first opens."
        )
    if day.airspace.rules.count_minutes:
        yield from _scheme_parts(ours, others, day.airspace.rules, figures)
    else:
        yield from _load_parts(day, ours, others, figures)
    yield Heading("The sectors in force")
    yield build_scene(ours.flows, ours.schedule, day.lowerings)


def _scheme_parts(
    ours: Assessment, others: dict[str, Assessment], rules: Rules, figures: Json
) -> Iterator[Part]:
    if others:
        yield _comparison_table(figures)
    shown = {"ours": ours} | {policy: own for policy, own in others.items() if policy == "schedule"}
    yield from scheme_parts(
        [Scheme(POLICIES[p], own.schedule, own.score, own.flows.episodes) for p, own in shown.items()], rules
    )
    yield Heading("How well the plans held")
    yield _excess_chart(ours)
    yield _planned_chart(ours, "entries", "number")
    yield _waiting_chart(ours)
    yield _revisions_chart(ours)
    if ours.chances:
        yield _chances_chart(ours)


def _load_parts(day: Day, ours: Assessment, others: dict[str, Assessment], figures: Json) -> Iterator[Part]:
    yield Heading("Over the day")
    yield _sectors_chart(ours)
    yield _load_chart(ours, day.settings.limits.load)
    yield _waiting_chart(ours)
    yield Heading("How well the plans held")
    yield _revisions_chart(ours)
    yield _planned_chart(ours, "load", "percent")
    if ours.chances:
        yield _chances_chart(ours)
        yield _chances_table(ours)
    if others:
        yield Heading("Comparison")
        yield _comparison_table(figures)
        yield from _comparison_charts({"ours": ours, **others})


def _comparison_table(figures: Json) -> Table:
    return Table("The same day and forecasts under each policy", *comparison_rows(figures["comparison"]))


def _steps(name: str, assessed: Assessment, key: str) -> Series:
    return Series(name, _edges(assessed), [window[key] for window in assessed.windows], "steps")


def _edges(assessed: Assessment) -> list[float]:
    windows = [configuration.window for configuration in assessed.schedule]
    return [*(window.start for window in windows), windows[-1].end]


def _sectors_chart(ours: Assessment) -> Chart:
    series = [_steps("Open", ours, "sectors"), _steps("Demand", ours, "demand")]
    note = "Demand is the workload of the undivided airspace, over what one sector may carry."
    return Chart("Sectors against demand", _TIME, Axis("Sectors"), series, note)


def _load_chart(ours: Assessment, limit: float) -> Chart:
    edges = _edges(ours)
    planned = [max(window["planned_load"].values(), default=np.nan) for window in ours.windows]
    series = [
        _steps("Real", ours, "peak_load"),
        Series("Planned", edges, planned, "steps"),
        Series("Limit", [edges[0], edges[-1]], [limit, limit], "dashed"),
    ]
    note = "The planned load is what was expected when the window could last be changed."
    return Chart("Load of the busiest sector", _TIME, Axis("Load", "percent"), series, note)


def _waiting_chart(ours: Assessment) -> Chart:
    keys = {
        "Mean": "mean_wait_seconds",
        "95th percentile": "p95_wait_seconds",
        "Longest": "longest_wait_seconds",
    }
    series = [_steps(name, ours, key) for name, key in keys.items()]
    note = (
        "From when a task arises until its controller turns to it. Conflicts go first, and monitoring last."
    )
    return Chart("Waiting time", _TIME, Axis("Seconds"), series, note)


def _revisions_chart(ours: Assessment) -> Chart:
    note = "How often a window got other sectors in the two hours before it began."
    return Chart("Late revisions", _TIME, Axis("Revisions"), [_steps("Revisions", ours, "revisions")], note)


def _excess_chart(ours: Assessment) -> Chart:
    series = [_steps("Real", ours, "excess"), _steps("Planned", ours, "planned_excess")]
    note = "The planned excess is that of the forecast when the window could last be changed."
    return Chart("Planned against real excess", _TIME, Axis("Entries"), series, note)


def _planned_chart(ours: Assessment, key: str, kind: Literal["number", "percent"]) -> Chart:
    pairs = [(said, w[key][name]) for w in ours.windows for name, said in w[f"planned_{key}"].items()]
    planned, real = np.array(pairs).reshape(-1, 2).T
    series = [
        Series("A sector in a window", planned, real, "points"),
        _diagonal("As planned", [*planned, *real]),
    ]
    return Chart(f"Planned against real {key}", Axis("Planned", kind), Axis("Real", kind), series)


def _chances_chart(ours: Assessment) -> Chart:
    stated, happened = ([band[key] for band in ours.chances] for key in ("stated", "happened"))
    series = [
        Series("A range of chances", stated, happened, "points"),
        _diagonal("As stated", stated + happened),
    ]
    axes = Axis("Stated chance", "percent"), Axis("Happened", "percent")
    return Chart("Chances of overload", *axes, series)


def _chances_table(ours: Assessment) -> Table:
    rows = [
        [
            f"{100 * b['low']:g} to {100 * b['high']:g} %",
            b["statements"],
            percent(b["stated"]),
            percent(b["happened"]),
        ]
        for b in ours.chances
    ]
    note = (
        "Each cycle states a chance for every sector of every coming window, so an overload counts often. "
        "A single day has too few of them to confirm a small chance; a study runs many."
    )
    return Table(
        "Stated chances against what happened", ["Range", "Statements", "Mean", "Happened"], rows, note
    )


def _comparison_charts(policies: dict[str, Assessment]) -> Iterator[Chart]:
    for title, key, axis in (
        ("Open sectors", "sectors", Axis("Sectors")),
        ("Load of the busiest sector", "peak_load", Axis("Load", "percent")),
    ):
        yield Chart(title, _TIME, axis, [_steps(POLICIES[policy], o, key) for policy, o in policies.items()])


def _diagonal(name: str, values: list[float]) -> Series:
    ends = [min(values, default=0.0), max(values, default=1.0)]
    return Series(name, ends, ends, "dashed")
